package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/mwtcg/mwtcg/cmd/mwtcg/internal/say"
	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/internal/study/integrality"
)

// verdictLine is a finding, with what the command did about it.
type verdictLine struct {
	integrality.Finding
	notes, written []string
	interrupted    bool
}

func trialName(t integrality.Trial) string {
	if t.Family == "" {
		return say.Printable(source(t.File).String())
	}
	return fmt.Sprintf("%s -n %d --seed %d", t.Family, t.N, *t.Seed)
}

func (l *verdictLine) word() string {
	if l.Integral == nil {
		return "undecided"
	}
	return either(*l.Integral, "integral", "fractional")
}

func (l *verdictLine) brief() string {
	return fmt.Sprintf("%s: %s; LP %s, weight %s, ratio %.10f%s%s\n", trialName(l.Trial), l.word(), say.Decimal(l.LPValue),
		say.Decimal(l.Weight), l.Ratio, either(l.Reduce == colgen.ReduceNone, "", "; assumes --reduce "+l.Reduce.String()),
		either(l.Saved == "", "", "; saved as "+l.Saved))
}

func (l *verdictLine) full() string {
	name, all, rest := "Triangle", "empty triangle", "triangles"
	if l.Formulation == "segment" {
		name, all, rest = "Segment", "segment", "segments"
	}
	text := say.NewSheet("%s LP of %s%s: %s", name, trialName(l.Trial), either(l.Maximize, ", maximized", ""), l.word())
	if l.Integral == nil {
		text.Row("stopped", "%s", either(l.Status == colgen.TimeLimit, "at the time limit", "by a signal"))
	}
	text.Row(either(l.Solved(), "LP value", "LP bound"), "%s", say.Decimal(l.LPValue))
	text.Row(either(l.Integral == nil, "best so far", "optimum"), "%s (a triangulation's weight)", say.Decimal(l.Weight))
	text.Row("ratio", "%.10f", l.Ratio)
	text.Row("reduction", "%v (%s)", l.Reduce, either(l.Reduce == colgen.ReduceNone,
		"the LP has every "+all, "the verdict is for the LP over the "+rest+" that it leaves"))
	text.Row("points", "%s", say.Comma(l.Result.NumDistinct))
	if l.Saved != "" {
		text.Row("saved as", "%s", l.Saved)
	}
	if len(l.written) > 0 {
		text.Row("written to", "%s", strings.Join(l.written, ", "))
	}
	if len(l.Triangles) > 0 {
		fmt.Fprintf(text, "%s, by rows counted from 0:\n", say.Count(len(l.Triangles), "fractional triangle"))
		for _, t := range l.Triangles {
			text.Row(strings.Trim(fmt.Sprint(t.Triangle), "[]"), "%.9g", t.Value)
		}
	}
	if len(l.Edges) > 0 || len(l.Triangles) > 0 {
		fmt.Fprintf(text, "%s%s:\n", say.Count(len(l.Edges), "fractional edge"),
			either(len(l.Triangles) == 0, ", by rows counted from 0", ""))
		for _, e := range l.Edges {
			text.Row(strings.Trim(fmt.Sprint(e.Edge), "[]"), "%.9g", e.Value)
		}
	}
	return text.String()
}

// verdictReport prints the lines as they come, and tallies them.
type verdictReport struct {
	stdout, stderr io.Writer
	json, brief    bool
	tally          integrality.Tally
	cut            bool // a signal ended the run
}

func (r *verdictReport) add(l verdictLine) (err error) {
	if r.tally.Add(&l.Finding); l.Error != "" {
		fmt.Fprintln(r.stderr, "mwtcg:", say.Printable(l.Error))
	}
	switch {
	case r.json:
		err = say.JSON(r.stdout, l)
	case l.Error != "":
	case r.brief:
		_, err = io.WriteString(r.stdout, l.brief())
	default:
		_, err = io.WriteString(r.stdout, l.full())
	}
	return err
}

func (r *verdictReport) finish() error {
	t := r.tally
	if r.brief {
		tally := fmt.Sprintf("%s: %d integral, %d fractional, %d undecided, %d failed",
			say.Count(t.Inputs, "input"), t.Integral, t.Fractional, t.Undecided, t.Failed)
		if t.Fractional > 0 {
			tally += fmt.Sprintf("\nwidest ratio: %.10f, for %s", t.Ratio, trialName(t.Widest))
		}
		if r.json {
			fmt.Fprintln(chatter(r.stderr), tally)
		} else if _, err := fmt.Fprintln(r.stdout, tally); err != nil {
			return err
		}
	}
	switch {
	case t.Failed > 0:
		return fmt.Errorf("%d of %s failed", t.Failed, say.Count(t.Inputs, "input"))
	case r.cut || t.Undecided > 0:
		return errStopped
	}
	return nil
}

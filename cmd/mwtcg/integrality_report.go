package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/mwtcg/mwtcg/colgen"
)

// verdictLine is what integrality found for one input, and its line of JSON.
type verdictLine struct {
	trial
	*colgen.Verdict
	Formulation string           `json:"formulation,omitempty"` // only for segment
	NumPoints   int              `json:"num_points,omitempty"`
	Triangles   []valuedTriangle `json:"fractional_triangles,omitempty"`
	Edges       []valuedEdge     `json:"fractional_edges,omitempty"`
	Error       string           `json:"error,omitempty"`

	solved      bool // the LP is
	written     []string
	interrupted bool
}

func (l *verdictLine) set(v *colgen.Verdict, s *solutionParts) {
	l.Verdict, l.NumPoints = v, v.Result.NumPoints
	l.Formulation, l.solved = v.Result.Stats.Formulation, s != nil
	if l.solved && !isIntegral(v) {
		l.Triangles, l.Edges = s.triangles, s.edges
	}
}

func (l *verdictLine) word() string {
	if l.Integral == nil {
		return "undecided"
	}
	return either(*l.Integral, "integral", "fractional")
}

func (l *verdictLine) brief() string {
	return fmt.Sprintf("%s: %s; LP %s, weight %s, ratio %.10f%s\n", l.trial, l.word(), decimal(l.LPValue),
		decimal(l.Weight), l.Ratio, either(l.Reduce == colgen.ReduceNone, "", "; assumes --reduce "+l.Reduce.String()))
}

func (l *verdictLine) full() string {
	name, all, rest := "Triangle", "empty triangle", "triangles"
	if l.Formulation == "segment" {
		name, all, rest = "Segment", "segment", "segments"
	}
	text := newFactSheet("%s LP of %s%s: %s", name, l.trial, either(l.Maximize, ", maximized", ""), l.word())
	if l.Integral == nil {
		text.row("stopped", "%s", either(l.Status == colgen.TimeLimit, "at the time limit", "by a signal"))
	}
	text.row(either(l.Integral == nil && !l.solved, "LP bound", "LP value"), "%s", decimal(l.LPValue))
	text.row(either(l.Integral == nil, "best so far", "optimum"), "%s (a triangulation's weight)", decimal(l.Weight))
	text.row("ratio", "%.10f", l.Ratio)
	text.row("reduction", "%v (%s)", l.Reduce, either(l.Reduce == colgen.ReduceNone,
		"the LP has every "+all, "the verdict is for the LP over the "+rest+" that it leaves"))
	text.row("points", "%s", comma(l.Result.NumDistinct))
	if len(l.written) > 0 {
		text.row("written to", "%s", strings.Join(l.written, ", "))
	}
	if len(l.Triangles) > 0 {
		fmt.Fprintf(text, "%s, by rows counted from 0:\n", count(len(l.Triangles), "fractional triangle"))
		for _, t := range l.Triangles {
			text.row(strings.Trim(fmt.Sprint(t.Triangle), "[]"), "%.9g", t.Value)
		}
	}
	if len(l.Edges) > 0 || len(l.Triangles) > 0 {
		fmt.Fprintf(text, "%s%s:\n", count(len(l.Edges), "fractional edge"),
			either(len(l.Triangles) == 0, ", by rows counted from 0", ""))
		for _, e := range l.Edges {
			text.row(strings.Trim(fmt.Sprint(e.Edge), "[]"), "%.9g", e.Value)
		}
	}
	return text.String()
}

// verdictReport prints the lines as they come, and tallies them.
type verdictReport struct {
	stdout, stderr io.Writer
	json, brief    bool

	inputs, failed int
	words          map[string]int
	widest         *verdictLine // the fractional input whose ratio is furthest from 1
	cut            bool         // a signal ended the run
}

func (r *verdictReport) add(l verdictLine) (err error) {
	if r.inputs++; r.words == nil {
		r.words = map[string]int{}
	}
	if l.Error != "" {
		r.failed++
		fmt.Fprintln(r.stderr, "mwtcg:", l.Error)
	} else {
		r.words[l.word()]++
		if l.word() == "fractional" && (r.widest == nil || (l.Ratio > r.widest.Ratio) != l.Maximize) {
			r.widest = &verdictLine{trial: l.trial, Verdict: &colgen.Verdict{Ratio: l.Ratio}}
		}
	}
	switch {
	case r.json:
		err = json.NewEncoder(r.stdout).Encode(l)
	case l.Error != "":
	case r.brief:
		_, err = io.WriteString(r.stdout, l.brief())
	default:
		_, err = io.WriteString(r.stdout, l.full())
	}
	return err
}

func (r *verdictReport) finish() error {
	if r.brief {
		tally := fmt.Sprintf("%s: %d integral, %d fractional, %d undecided, %d failed",
			count(r.inputs, "input"), r.words["integral"], r.words["fractional"], r.words["undecided"], r.failed)
		if r.widest != nil {
			tally += fmt.Sprintf("\nwidest ratio: %.10f, for %s", r.widest.Ratio, r.widest.trial)
		}
		if r.json {
			fmt.Fprintln(chatter(r.stderr), tally)
		} else if _, err := fmt.Fprintln(r.stdout, tally); err != nil {
			return err
		}
	}
	switch {
	case r.failed > 0:
		return fmt.Errorf("%d of %s failed", r.failed, count(r.inputs, "input"))
	case r.cut || r.words["undecided"] > 0:
		return errStopped
	}
	return nil
}

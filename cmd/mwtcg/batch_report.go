package main

import (
	"cmp"
	"fmt"
	"io"

	"github.com/mwtcg/mwtcg/cmd/mwtcg/internal/say"
	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/internal/output"
	"github.com/mwtcg/mwtcg/internal/study/batch"
)

// batchReport prints a line for each input, and counts them.
type batchReport struct {
	stdout, stderr io.Writer
	json           bool
	err            error // the first failure to print, which is no reason to stop solving

	total, solved, skipped, stopped, failed int
}

// batchLine is what --json prints: the summary of solve, and what tells the inputs apart.
type batchLine struct {
	File   string `json:"file"`
	Status string `json:"status"`
	*colgen.Summary
	Result  string `json:"result,omitempty"`
	Skipped bool   `json:"skipped"`
	Error   string `json:"error,omitempty"`
}

func (r *batchReport) add(in *batch.Input, result string, outcome batch.Outcome, skipped bool) {
	s := outcome.Summary
	line := batchLine{File: in.Path, Status: batch.Failed, Summary: s, Skipped: skipped, Error: outcome.Error}
	var detail string
	if s != nil {
		line.Status, line.Result = string(s.Status), result
		detail = fmt.Sprintf(" -> %s, weight %s", result, output.AppendNumber(nil, s.Weight))
	}
	switch {
	case s == nil:
		r.failed++
		fmt.Fprintln(r.stderr, "mwtcg:", say.Printable(outcome.Error))
	case skipped:
		r.skipped++
		detail += " (skipped: unchanged)"
	case s.Status == colgen.Optimal:
		r.solved++
	default:
		r.stopped++
		detail += fmt.Sprintf(", gap %.2g", s.Gap)
	}
	var err error
	if r.json {
		err = say.JSON(r.stdout, line)
	} else {
		_, err = fmt.Fprintf(r.stdout, "%-11s %s%s\n", line.Status, say.Printable(in.Path), say.Printable(detail))
	}
	r.err = cmp.Or(r.err, err)
}

// finish prints the totals, and returns the error that sets the exit code.
func (r *batchReport) finish(summaryPath string) error {
	unstarted := r.total - r.solved - r.skipped - r.stopped - r.failed
	totals := fmt.Sprintf("%s: %s solved, %s skipped, %s stopped early, %s failed",
		say.Count(r.total, "input"), say.Comma(r.solved), say.Comma(r.skipped), say.Comma(r.stopped), say.Comma(r.failed))
	if unstarted > 0 {
		totals += ", " + say.Comma(unstarted) + " not started"
	}
	fmt.Fprintf(chatter(r.stderr), "%s; see %s\n", totals, say.Printable(summaryPath))
	switch {
	case r.failed > 0:
		return fmt.Errorf("%s failed", say.Count(r.failed, "input"))
	case r.err != nil:
		return r.err
	case r.stopped+unstarted > 0:
		return errStopped
	}
	return nil
}

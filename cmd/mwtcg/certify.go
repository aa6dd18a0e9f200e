package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/mwtcg/mwtcg/cmd/mwtcg/internal/say"
	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/internal/base/atomicfile"
	"github.com/mwtcg/mwtcg/internal/input"
	"github.com/mwtcg/mwtcg/internal/output"
	"github.com/mwtcg/mwtcg/internal/output/progress"
	"github.com/mwtcg/mwtcg/internal/proof"
)

var errConstrained = badUsage(errors.New("--certificate does not cover a boundary or breaklines; " +
	"--constraints ignore takes the input's own as plain points"))

var errCertificateToStdout = badUsage(
	errors.New("--certificate takes a file, since the summary goes to standard output"))

// certifier is solve's --certificate. Without a path it does nothing.
type certifier struct {
	path    string
	plan    *proof.Plan
	written []string
}

// checkCertificatePath makes sure, before any work is spent, that a certificate can have a file to itself.
func checkCertificatePath(path string, outputs, inputs []string) error {
	existing, _ := os.Stat(path) // checkWritable reports any trouble
	stdout, _ := os.Stdout.Stat()
	if path != os.DevNull && os.SameFile(existing, stdout) {
		return errCertificateToStdout
	}
	for _, other := range outputs {
		if output.SamePlace(other, path) {
			return badUsage(fmt.Errorf("%s is both an output and the certificate", other))
		}
	}
	return checkWritable(path, inputs...)
}

func (c *certifier) check(outputs, inputs []string) error {
	switch c.path {
	case "":
		return nil
	case "-": // integrality has always taken that for the name of a file
		return errCertificateToStdout
	}
	return checkCertificatePath(c.path, outputs, inputs)
}

// prepare refuses what cannot be certified, and returns the options for the solver.
func (c *certifier) prepare(
	ctx context.Context, set *input.Set, options colgen.Options, meter *progress.Meter, stderr io.Writer,
) (_ colgen.Options, err error) {
	if c.path == "" {
		return options, nil
	}
	if !set.Constraints.Empty() {
		return options, errConstrained
	}
	meter.Begin(progress.Surveying)
	switch c.plan, err = proof.NewPlan(ctx, set.Points, options); {
	case err != nil && errors.Is(err, ctx.Err()): // the solver will stop too, with a valid triangulation
		return options, nil
	case err != nil:
		return options, fmt.Errorf("with --certificate: %w", err)
	}
	if edges := c.plan.Crowded(); edges > 0 {
		printNotes(stderr, []string{fmt.Sprintf("%s edges pass the diamond test, where evenly spread points leave 12 each; "+
			"the certificate will be large, and slow to make and to check", say.Comma(edges))})
	}
	return c.plan.Options, nil
}

// write proves a result. An early stop, of the solver or here, leaves the file as it was.
func (c *certifier) write(ctx context.Context, result *colgen.Result, meter *progress.Meter) error {
	if c.path == "" {
		return nil
	}
	stopped := exitError{exitStopped, errors.New("stopped early, so no certificate was written")}
	if c.plan == nil || result.Status != colgen.Optimal {
		return stopped
	}
	meter.Begin(progress.Proving)
	made, err := c.plan.Prove(ctx, result)
	if err != nil && errors.Is(err, ctx.Err()) {
		return stopped
	} else if err != nil { // not bad usage, whatever the cause, since the other files are written
		return exitError{exitFailed, fmt.Errorf("no certificate was written: %w", err)}
	}
	if err = atomicfile.Write(context.WithoutCancel(ctx), c.path, made.Write); err == nil {
		c.written = []string{c.path}
	}
	return err
}

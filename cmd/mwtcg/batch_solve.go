package main

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"time"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/internal/output"
	"github.com/mwtcg/mwtcg/internal/study/batch"
)

// batchSolver takes the inputs of a batch one at a time, since the memory ceiling holds for one solve.
type batchSolver struct {
	flags  *solverFlags
	folder *batch.Folder
	stderr io.Writer
}

// take solves in, unless that is done, and records the outcome. Its only error is ctx's, before there is an outcome.
func (b batchSolver) take(ctx context.Context, in *batch.Input) (outcome batch.Outcome, skipped bool, err error) {
	start := time.Now()
	reading := b.flags.input
	outcome.Problem = batch.Problem{
		Columns: reading.Columns, Decimal: reading.Decimal, Separator: reading.Separator, Skip: reading.Skip,
		Maximize: b.flags.options.Maximize,
	}
	if err = in.Err; err == nil {
		outcome.Digest, err = batch.Digest(ctx, in.Path)
	}
	if err == nil {
		if earlier, ok := b.folder.Finished(ctx, in, outcome.Problem); ok {
			return earlier, true, nil
		}
		outcome.Summary, err = b.solve(ctx, in, outcome.Problem)
		b.flags.meter.Rest()
		debug.FreeOSMemory() // the next file needs the whole budget
	}
	if errors.Is(err, context.Canceled) {
		return outcome, false, err
	}
	outcome.Elapsed = time.Since(start)
	if err == nil {
		if err = b.folder.Record(in, outcome); err == nil {
			return outcome, false, nil
		}
	}
	outcome.Summary, outcome.Error = nil, err.Error()
	if !strings.HasPrefix(outcome.Error, in.Path+":") {
		outcome.Error = in.Path + ": " + outcome.Error
	}
	if err := b.folder.Record(in, outcome); err != nil {
		outcome.Error += "; the summary misses this failure: " + err.Error()
	}
	return outcome, false, nil
}

func (b batchSolver) solve(ctx context.Context, in *batch.Input, problem batch.Problem) (*colgen.Summary, error) {
	if err := errors.Join(ctx.Err(), b.folder.Protect(in.Name)); err != nil {
		return nil, err
	}
	target, err := output.NewTarget(b.folder.Path(in.Name))
	if err != nil {
		return nil, err
	}
	limited, cancel := b.flags.limit(ctx)
	defer cancel()
	src := source(in.Path)
	set, err := b.flags.read(src)
	if err != nil {
		return nil, err
	}
	b.note(in, set.Notes)

	options := b.flags.options
	if options.WorkDir != "" {
		if err := os.MkdirAll(options.WorkDir, 0o777); err != nil {
			return nil, err
		}
		// A work folder serves one problem, so a changed one gets another.
		id := sha256.Sum256(fmt.Appendln(nil, in.Name, problem, options.Reduce))
		options.WorkDir = filepath.Join(options.WorkDir, fmt.Sprintf("%x", id[:8]))
	}
	result, err := colgen.Solve(limited, set.Points, options)
	if err != nil {
		return nil, err
	}
	b.note(in, resultNotes(result.Summary))
	summary := result.Summary // a copy, so as not to keep the triangles alive
	return &summary, target.Write(context.WithoutCancel(ctx), output.Document{Points: set.Points, Result: result})
}

func (b batchSolver) note(in *batch.Input, notes []string) {
	for _, note := range notes {
		printNotes(b.stderr, []string{in.Path + ": " + note})
	}
}

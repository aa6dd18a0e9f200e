package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/atomicfile"
	"github.com/mwtcg/mwtcg/internal/output"
	"github.com/mwtcg/mwtcg/internal/output/draw"
)

// integralityFlags holds the flags of integrality.
type integralityFlags struct {
	solverFlags
	formulation formulationFlags
	trials      trials
	pictures    []string
	certificate string
	json        bool
}

func init() { commands = append(commands, newIntegrality) }

func newIntegrality() *cobra.Command {
	var f integralityFlags
	f.options.Reduce = colgen.ReduceNone
	cmd := &cobra.Command{
		Use:   "integrality FILE... | --family NAME -n N",
		Short: "Decide whether the LP of a point set is integral",
		Long: `Solve the linear program over all empty triangles, find the best triangulation, and say whether the
two have the same value. If not, list the fractional triangles and edges, by the input's rows counted
from 0. Several inputs are taken in turn and tallied; --time-limit applies to each.
With --formulation segment the program is the one over segments, without cuts.

Exit status: 0 a verdict, either one; 1 an I/O error, or one of several inputs failed; 2 bad usage or
bad input; 3 stopped before a verdict.`,
		Example: `  mwtcg integrality points.txt --certificate proof.cert
  mwtcg integrality --family wheel -n 14 -o wheel.svg
  mwtcg integrality --family uniform -n 30 --seeds 1-100 --maximize`,
		Args: func(cmd *cobra.Command, args []string) error { return f.trials.parse(cmd, args) },
		RunE: action(func(cmd *cobra.Command, _ []string) error {
			if err := f.formulation.check(cmd); err != nil {
				return err
			}
			if err := f.start(cmd); err != nil {
				return err
			}
			if err := f.checkOutputs(); err != nil {
				return err
			}
			return f.run(cmd)
		}),
	}
	flags := cmd.Flags()
	flags.StringArrayVarP(&f.pictures, "output", "o", nil, "draw the LP's solution in `OUT` (.svg, .png); repeatable")
	flags.StringVar(&f.certificate, "certificate", "", "write a proof for 'mwtcg verify --certificate' to `FILE`")
	flags.BoolVar(&f.json, "json", false, "print one line of JSON for each input")
	f.trials.declare(flags)
	f.declare(cmd)
	f.formulation.declare(cmd)
	return cmd
}

func (f *integralityFlags) checkOutputs() error {
	paths := f.pictures
	for _, path := range paths {
		if draw.Renderer(path) == nil {
			return fmt.Errorf("%s: %w; use .svg, .png", path, output.ErrEnding)
		}
		if filepath.Clean(path) == filepath.Clean(f.certificate) {
			return badUsage(fmt.Errorf("%s is both a picture and the certificate", path))
		}
	}
	if f.certificate != "" {
		if f.options.Reduce != colgen.ReduceNone {
			return badUsage(errors.New("--certificate needs --reduce none, since it covers every empty triangle"))
		}
		paths = append([]string{f.certificate}, paths...)
	}
	if f.trials.several() && (len(paths) > 0 || f.options.WorkDir != "") {
		return badUsage(errors.New("-o, --certificate and --work-dir each take one input, not several"))
	}
	for _, path := range paths {
		if err := checkWritable(path, f.trials.files...); err != nil {
			return err
		}
	}
	return nil
}

func (f *integralityFlags) run(cmd *cobra.Command) error {
	report := &verdictReport{stdout: cmd.OutOrStdout(), stderr: cmd.ErrOrStderr(), json: f.json, brief: f.trials.several()}
	for t := range f.trials.all {
		line, err := f.decide(cmd.Context(), t, cmd.ErrOrStderr())
		f.meter.Rest()
		if err != nil {
			// Bad options would fail every input alike.
			if !f.trials.several() || errors.Is(err, colgen.ErrOptions) {
				return err
			}
			line.Error = err.Error()
		}
		if err := report.add(line); err != nil {
			return err
		}
		if line.interrupted {
			report.cut = f.trials.several()
			break
		}
	}
	return report.finish()
}

// decide solves one input, and writes its files.
func (f *integralityFlags) decide(ctx context.Context, t trial, stderr io.Writer) (line verdictLine, err error) {
	line.trial = t
	points, notes, err := t.load(&f.solverFlags)
	if err != nil {
		return line, err
	}
	options := f.options
	if f.certificate != "" {
		if options.Memory, err = memoryBesideCertificate(options.Memory, len(points)); err != nil {
			return line, err
		}
	}
	// Until here a signal simply ends the process, even one that waits for input.
	signalled, stop := interruptible(ctx)
	defer stop()
	limited, cancel := f.limit(signalled)
	defer cancel()
	verdict, solution, err := f.formulation.integrality(limited, points, options)
	line.interrupted = signalled.Err() != nil
	if err != nil {
		return line, fmt.Errorf("%s: %w", t, err)
	}
	for _, note := range append(notes, resultNotes(verdict.Result.Summary)...) {
		fmt.Fprintf(chatter(stderr), "note: %s: %s\n", t, note)
	}
	line.set(verdict, solution)
	line.written, err = f.write(ctx, points, verdict, solution, stderr)
	return line, err
}

func (f *integralityFlags) write(
	ctx context.Context, points []geom.Point, v *colgen.Verdict, solution *solutionParts, stderr io.Writer,
) (written []string, err error) {
	if solution == nil && v.Integral == nil {
		if f.certificate != "" || len(f.pictures) > 0 {
			printNotes(stderr, []string{"no file was written, since the LP was not solved"})
		}
		return nil, nil
	}
	for _, path := range f.pictures {
		scene := drawVerdict(points, v, solution)
		if err := atomicfile.Write(ctx, path, func(w io.Writer) error { return draw.Renderer(path)(scene, w) }); err != nil {
			return nil, err
		}
		written = append(written, path)
	}
	if f.certificate == "" {
		return written, nil
	}
	c, err := certify(ctx, points, v, f.options.Workers)
	if err != nil {
		return nil, err
	}
	return append(written, f.certificate), atomicfile.Write(ctx, f.certificate, c.Write)
}

package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/mwtcg/mwtcg/internal/solve/memory"
	"github.com/mwtcg/mwtcg/internal/verify"
	"github.com/mwtcg/mwtcg/internal/verify/certificate"
)

// verifyFlags holds the flags of verify.
type verifyFlags struct {
	certificate string
	json        bool
	workers     int
	memory      size
}

// finding is the line that verify --json prints.
type finding struct {
	File  string `json:"file"`
	Holds bool   `json:"holds"`
	Fault string `json:"fault,omitempty"`
}

func newVerify() *cobra.Command {
	var f verifyFlags
	cmd := &cobra.Command{
		Use:   "verify RESULT.json | --certificate FILE",
		Short: "Check a result or a certificate, without trusting the solver",
		Long: `Check with exact arithmetic that RESULT.json triangulates its points and has the weight that it
states. With constraints, the triangles must cover exactly its region, and its segments must be
edges. That does not check optimality. Any JSON object with "points" and "edges" will do.

With --certificate, prove the bound in a file from 'mwtcg integrality --certificate', and say what
else follows from it. Give - to read standard input.

Exit status: 0 the check holds; 1 it fails, and the first fault is named; 2 the file is unreadable.`,
		Example: `  mwtcg verify result.json
  mwtcg verify --certificate proof.cert --json`,
		Args: func(cmd *cobra.Command, args []string) error {
			switch {
			case f.workers < 0:
				return fmt.Errorf("cannot use %d workers", f.workers)
			case f.certificate == "":
				return oneArg("RESULT.json, or --certificate FILE")(cmd, args)
			case len(args) > 0:
				return errors.New("give a result or --certificate, not both")
			}
			return nil
		},
		RunE: action(func(cmd *cobra.Command, args []string) error {
			if f.certificate != "" {
				return f.checkCertificate(cmd, source(f.certificate))
			}
			return f.checkResult(cmd, source(args[0]))
		}),
	}
	flags := cmd.Flags()
	flags.StringVar(&f.certificate, "certificate", "", "check the certificate in `FILE`")
	flags.BoolVar(&f.json, "json", false, "print the finding as one line of JSON")
	flags.IntVar(&f.workers, "workers", 0, "use `N` parallel workers on a certificate (default all cores)")
	flags.Var(&f.memory, "memory", "refuse a certificate that needs more than `SIZE` (default 2GiB, or the machine's)")
	return cmd
}

// parseSource reads src, and blames any failure on the file.
func parseSource[T any](src source, parse func(io.Reader) (T, error)) (value T, err error) {
	file := os.Stdin
	if src != "-" {
		if file, err = os.Open(string(src)); err != nil {
			return value, badUsage(err)
		}
		defer file.Close()
	}
	if value, err = parse(file); err != nil {
		return value, badUsage(fmt.Errorf("%s: %w", src, err))
	}
	return value, nil
}

func (f *verifyFlags) checkResult(cmd *cobra.Command, src source) error {
	result, err := parseSource(src, verify.Read)
	if err != nil {
		return err
	}
	report, err := verify.Check(result)
	if err != nil {
		return f.fail(cmd, src, err)
	}
	if f.json {
		return printJSON(cmd.OutOrStdout(), struct {
			finding
			*verify.Report
			OptimalityChecked bool `json:"optimality_checked"`
		}{finding{File: string(src), Holds: true}, report, false})
	}
	text := newFactSheet("%s is a triangulation of its %s", src, either(report.NumSegments > 0, "region", "points"))
	text.row("weight", "%s (%s)", decimal(report.Weight), either(report.WeightStated, "as stated", "the file states none"))
	text.sizes(report.NumDistinct, report.NumHull, report.NumOutside, report.NumEdges, report.NumSegments)
	text.row("triangles", "%s", comma(report.NumTriangles))
	text.row("optimality", "not checked; that takes a certificate from 'mwtcg integrality'")
	return text.print(cmd.OutOrStdout())
}

// fail reports a failed check.
func (f *verifyFlags) fail(cmd *cobra.Command, src source, fault error) (err error) {
	if f.json {
		err = printJSON(cmd.OutOrStdout(), finding{File: string(src), Fault: fault.Error()})
	}
	return errors.Join(fmt.Errorf("%s fails the check: %w", src, fault), err)
}

// certificateMemory is enough for 20,000 points. A small file can claim any size, so more must be asked for.
const certificateMemory = 2 << 30

func (f *verifyFlags) checkCertificate(cmd *cobra.Command, src source) error {
	ceiling := cmp.Or(int64(f.memory), min(certificateMemory, cmp.Or(memory.OfMachine(), certificateMemory)))
	memory.Hold(ceiling)
	c, err := parseSource(src, func(r io.Reader) (*certificate.Certificate, error) { return certificate.Read(r, ceiling) })
	if _, large := errors.AsType[*certificate.SizeError](err); large {
		return fmt.Errorf("%w; --memory raises the limit of %v", err, (*size)(&ceiling))
	} else if err != nil {
		return err
	}
	proof, err := c.Check(cmd.Context(), f.workers)
	if err != nil {
		return f.fail(cmd, src, err)
	}
	if f.json {
		return printJSON(cmd.OutOrStdout(), struct {
			finding
			*certificate.Proof
		}{finding{File: string(src), Holds: true}, proof})
	}
	return describeProof(src, proof).print(cmd.OutOrStdout())
}

func describeProof(src source, p *certificate.Proof) *factSheet {
	text := newFactSheet("%s proves the bound that it states", src)
	text.row("points", "%s, with %s", comma(p.NumPoints), count(int(p.EmptyTriangles), "empty triangle"))
	text.row("bound", "proved: no triangulation or LP solution weighs %s than %s",
		either(p.Maximize, "more", "less"), decimal(p.Bound))
	if p.LPValue != nil {
		text.row("LP value", "proved to 1e-10: an exactly feasible solution weighs %s", decimal(*p.LPValue))
	} else {
		text.row("LP value", "not proved: %s", p.LPNote)
	}
	text.row("weight", "proved: a triangulation weighs %s", decimal(p.Weight))
	text.row("optimality", "%s", either(p.Optimal,
		"proved to 1e-10: that triangulation is optimal, and the LP is integral",
		"not proved: that weight does not meet the bound, so integrality is neither proved nor refuted"))
	return text
}

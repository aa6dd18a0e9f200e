package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"

	"github.com/spf13/cobra"

	"github.com/mwtcg/mwtcg/cmd/mwtcg/internal/arg"
	"github.com/mwtcg/mwtcg/cmd/mwtcg/internal/say"
	"github.com/mwtcg/mwtcg/internal/base/ceiling"
	"github.com/mwtcg/mwtcg/internal/input"
	"github.com/mwtcg/mwtcg/internal/verify"
	"github.com/mwtcg/mwtcg/internal/verify/certificate"
)

// verifyFlags holds the flags of verify.
type verifyFlags struct {
	certificate string
	json        bool
	workers     int
	memory      arg.Size
	input       input.Options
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
		Use:   "verify RESULT.json | --certificate FILE [INPUT]",
		Short: "Check a result or a certificate, without trusting the solver",
		Long: `Check with exact arithmetic that RESULT.json triangulates its points and has the weight that it
states. With constraints, the triangles must cover exactly its region, and its segments must be
edges. That does not check optimality. Any JSON object with "points" and "edges" will do.

With --certificate, prove the bound in a file from 'mwtcg solve' or 'mwtcg integrality', and say what
else follows from it. Given the INPUT too, check that the proof is about its points; read it with the
same flags as then. Give - to read standard input.

Exit status: 0 the check holds; 1 it fails, and the first fault is named; 2 the file is unreadable.`,
		Example: `  mwtcg verify result.json
  mwtcg verify --certificate proof.cert points.txt --json`,
		Args: func(cmd *cobra.Command, args []string) error {
			switch {
			case f.workers < 0:
				return fmt.Errorf("cannot use %d workers", f.workers)
			case f.certificate == "" && f.input != input.Options{}:
				return errors.New("the flags that say how to read an input need --certificate FILE INPUT")
			case f.certificate == "":
				return arg.OneArg("RESULT.json, or --certificate FILE")(cmd, args)
			case len(args) > 0 && args[0] == "-" && f.certificate == "-":
				return errors.New("standard input can be the certificate or the input, not both")
			case len(args) > 0 || f.input != input.Options{}:
				return arg.OneArg("INPUT, to which the flags for reading it apply")(cmd, args)
			}
			return nil
		},
		RunE: action(func(cmd *cobra.Command, args []string) error {
			if f.certificate != "" {
				return f.checkCertificate(cmd, source(f.certificate), args)
			}
			return f.checkResult(cmd, source(args[0]))
		}),
	}
	flags := cmd.Flags()
	flags.StringVar(&f.certificate, "certificate", "", "check the certificate in `FILE`")
	flags.BoolVar(&f.json, "json", false, "print the finding as one line of JSON")
	flags.IntVar(&f.workers, "workers", 0, "use `N` parallel workers on a certificate (default all cores)")
	flags.Var(&f.memory, "memory", "refuse a certificate that needs more than `SIZE` (default 2GiB, or the machine's)")
	f.input.Declare(flags)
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
		return say.JSON(cmd.OutOrStdout(), struct {
			finding
			*verify.Report
			OptimalityChecked bool `json:"optimality_checked"`
		}{finding{File: string(src), Holds: true}, report, false})
	}
	text := say.NewSheet("%s is a triangulation of its %s", src, either(report.NumSegments > 0, "region", "points"))
	text.Row("weight", "%s (%s)", say.Decimal(report.Weight),
		either(report.WeightStated, "as stated", "the file states none"))
	text.Sizes(report.NumDistinct, report.NumHull, report.NumOutside, report.NumEdges, report.NumSegments)
	text.Row("triangles", "%s", say.Comma(report.NumTriangles))
	text.Row("optimality", "not checked; that takes 'mwtcg solve --certificate'")
	return text.Print(cmd.OutOrStdout())
}

// fail reports a failed check.
func (f *verifyFlags) fail(cmd *cobra.Command, src source, fault error) (err error) {
	if f.json {
		err = say.JSON(cmd.OutOrStdout(), finding{File: string(src), Fault: fault.Error()})
	}
	return errors.Join(fmt.Errorf("%s fails the check: %w", src, fault), err)
}

// certificateMemory is enough for 2 million points, or for 20,000 with a dual for every pair.
// A small file can claim any size, so more must be asked for.
const certificateMemory = 2 << 30

func (f *verifyFlags) checkCertificate(cmd *cobra.Command, src source, inputs []string) error {
	most := cmp.Or(int64(f.memory), min(certificateMemory, cmp.Or(ceiling.OfMachine(), certificateMemory)))
	ceiling.Hold(most)
	c, err := parseSource(src, func(r io.Reader) (*certificate.Certificate, error) { return certificate.Read(r, most) })
	if _, large := errors.AsType[*certificate.SizeError](err); large {
		return fmt.Errorf("%w; --memory raises the limit of %v", err, (*arg.Size)(&most))
	} else if err != nil {
		return err
	}
	about := ""
	if len(inputs) > 0 {
		about = inputs[0]
		if fault, err := f.comparePoints(cmd, c, source(about), most); err != nil {
			return err
		} else if fault != nil {
			return f.fail(cmd, src, fmt.Errorf("it is not about %s: %w", source(about), fault))
		}
	}
	proof, err := c.Check(cmd.Context(), f.workers)
	if err != nil {
		return f.fail(cmd, src, err)
	}
	if f.json {
		return say.JSON(cmd.OutOrStdout(), struct {
			finding
			Input string `json:"input,omitempty"`
			*certificate.Proof
		}{finding{File: string(src), Holds: true}, about, proof})
	}
	return describeProof(src, source(about), proof).Print(cmd.OutOrStdout())
}

// comparePoints returns a fault if the certificate is not about an input, and an error if that cannot be read.
func (f *verifyFlags) comparePoints(
	cmd *cobra.Command, c *certificate.Certificate, src source, ceiling int64,
) (fault, err error) {
	const rowBytes = 64
	if _, err := src.stat(); err != nil {
		return nil, err
	}
	options := f.input
	options.MaxPoints = int(min(math.MaxInt32, ceiling/rowBytes+1))
	set, err := src.read(options)
	if err != nil {
		return nil, badUsage(err)
	}
	printNotes(cmd.ErrOrStderr(), set.Notes)
	if !set.Constraints.Empty() {
		return errors.New("that has a boundary or breaklines, and a certificate covers none; " +
			"--constraints ignore compares the points alone"), nil
	}
	return c.CheckPoints(set.Points), nil
}

func describeProof(src, about source, p *certificate.Proof) *say.Sheet {
	text := say.NewSheet("%s proves the bound that it states", src)
	text.Row("points", "%s, with %s", say.Comma(p.NumPoints), say.Count(int(p.EmptyTriangles), "empty triangle"))
	text.Row("input", "%s", either(about == "", "not compared; name it after the certificate",
		"proved: these are the points of "+about.String()))
	text.Row("assumes", "%s", either(len(p.Assumes) == 0, "nothing", "the diamond theorem"))
	beyond := either(p.Maximize, "more", "less")
	text.Row("bound", "proved: no triangulation%s weighs %s than %s",
		either(len(p.Assumes) == 0, " or LP solution", ""), beyond, say.Decimal(p.Bound))
	if p.Trees > 0 {
		text.Row("branching", "%s with %s %s%s", say.Count(p.Trees, "tree"), say.Comma(p.Leaves),
			either(p.Leaves == 1, "leaf", "leaves"), either(p.OptimumBound == p.Bound, "",
				fmt.Sprintf(", by which no triangulation weighs %s than %s", beyond, say.Decimal(p.OptimumBound))))
	}
	if p.LPValue != nil {
		text.Row("LP value", "proved to 1e-10: an exactly feasible solution weighs %s", say.Decimal(*p.LPValue))
	} else {
		text.Row("LP value", "not proved: %s", p.LPNote)
	}
	text.Row("weight", "proved: a triangulation weighs %s", say.Decimal(p.Weight))
	verdict := "not proved: that weight does not meet the bound"
	if p.Optimal {
		verdict = "proved to 1e-10: that triangulation is optimal"
	}
	switch {
	case p.Integral:
		verdict += ", and the LP is integral"
	case p.Fractional:
		verdict += either(p.Optimal, ", and", ", but") + " the LP is fractional"
	case !p.Optimal:
		verdict += ", so integrality is neither proved nor refuted"
	}
	text.Row("optimality", "%s", verdict)
	return text
}

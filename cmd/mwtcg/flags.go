package main

import (
	"encoding"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mwtcg/mwtcg/colgen"
)

// addSolverFlags declares the flags of every command that solves.
func addSolverFlags(cmd *cobra.Command, opts *colgen.Options) {
	flags := cmd.Flags()
	flags.Var(choice{&opts.Reduce}, "reduce", "geometric `rules` that run first: none, beta, diamond or lmt")
	flags.Var(choice{&opts.Engine}, "lp", "linear programming `engine`: highs, builtin, or auto for HiGHS where found")
	flags.IntVar(&opts.Workers, "workers", 0, "use `N` parallel workers (default all cores)")
	flags.StringVar(&opts.WorkDir, "work-dir", "", "keep working files in `DIR` (default a temporary folder)")
}

// choice is a flag that names one of a few values.
type choice struct {
	value interface {
		fmt.Stringer
		encoding.TextUnmarshaler
	}
}

func (c choice) String() string { return c.value.String() }

func (c choice) Set(text string) error { return c.value.UnmarshalText([]byte(text)) }

func (choice) Type() string { return "name" }

// oneArg asks for exactly one argument, and says what it is.
func oneArg(what string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) == 0:
			return errors.New("missing " + what)
		case len(args) > 1:
			return fmt.Errorf("unexpected argument %q after %q", args[1], args[0])
		}
		return nil
	}
}

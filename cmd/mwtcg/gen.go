package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mwtcg/mwtcg/cmd/mwtcg/internal/arg"
	"github.com/mwtcg/mwtcg/internal/output"
	"github.com/mwtcg/mwtcg/internal/points/family"
)

func newGen() *cobra.Command {
	var n int
	var seed uint64
	cmd := &cobra.Command{
		Use:   "gen FAMILY -n N",
		Short: "Print a generated point set",
		Long:  genHelp(),
		Example: `  mwtcg gen uniform -n 1000 --seed 7 > points.txt
  mwtcg gen wheel -n 14 | mwtcg solve -    # a 13-gon and its centre`,
		Args:      arg.OneArg("FAMILY: one of " + strings.Join(family.Names(), ", ")),
		ValidArgs: family.Names(),
		RunE: action(func(cmd *cobra.Command, args []string) error {
			if !cmd.Flags().Changed("points") {
				return badUsage(errors.New("missing -n, the number of points"))
			}
			points, err := family.Generate(args[0], n, seed)
			if err != nil {
				return badUsage(err)
			}
			return output.WritePoints(cmd.OutOrStdout(), points)
		}),
	}
	cmd.Flags().IntVarP(&n, "points", "n", 0, "print `N` points in all")
	cmd.Flags().Uint64Var(&seed, "seed", 1, "seed `S` of the random families")
	return cmd
}

func genHelp() string {
	var help strings.Builder
	help.WriteString("Print N distinct points as lines of x y. " +
		"The same arguments give the same points on every machine.\n\nFamilies:")
	for _, name := range family.Names() {
		fmt.Fprintf(&help, "\n  %-10s %s", name, family.Describe(name))
	}
	return help.String()
}

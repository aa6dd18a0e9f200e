package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mwtcg/mwtcg/cmd/mwtcg/internal/arg"
	"github.com/mwtcg/mwtcg/cmd/mwtcg/internal/say"
	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/lp/lpfile"
	"github.com/mwtcg/mwtcg/internal/output/export"
)

// formulationFlags holds --formulation, and the flags that only the segment formulation takes.
type formulationFlags struct {
	name       colgen.Formulation
	monotone   bool
	maximality bool
	without    arg.OmittedCuts
}

// declare adds the flags of the model itself.
func (f *formulationFlags) declare(cmd *cobra.Command) {
	cmd.Flags().Var(arg.Choice{Value: &f.name}, "formulation",
		"the integer `program`: triangle, or segment for small inputs")
	cmd.Flags().BoolVar(&f.maximality, "local-maximality", true,
		"segment: require each segment, or one that crosses it; turn off with =false")
}

func (f *formulationFlags) declareMonotone(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.monotone, "monotone", false, "segment: use the monotone form, with only <= rows")
}

// declareSearch adds the flags that only a search for the optimum takes.
func (f *formulationFlags) declareSearch(cmd *cobra.Command) {
	f.declareMonotone(cmd)
	cmd.Flags().Var(&f.without, "cuts", "segment: the `families` of cuts, with commas between them, or none")
}

func (f *formulationFlags) segment() bool { return f.name == colgen.FormulationSegment }

// check refuses flags that the formulation would ignore. A switch that is left as it was asks for nothing.
func (f *formulationFlags) check(cmd *cobra.Command) error {
	foreign, owner := []string{"local-maximality", "monotone", "cuts"}, "segment"
	if f.segment() {
		foreign, owner = []string{"work-dir", "certificate", "exact"}, "triangle"
	}
	for _, name := range foreign {
		flag := cmd.Flags().Lookup(name)
		if flag != nil && flag.Changed && (flag.Value.Type() != "bool" || flag.Value.String() != flag.DefValue) {
			return badUsage(fmt.Errorf("--%s needs --formulation %s", name, owner))
		}
	}
	return nil
}

// apply returns the options with the formulation chosen.
func (f *formulationFlags) apply(o colgen.Options) colgen.Options {
	if o.Formulation = f.name; f.segment() {
		o.Segment = colgen.SegmentOptions{
			Monotone: f.monotone, NoMaximality: !f.maximality,
			NoCliques: f.without[0], NoOddHoles: f.without[1], NoPlanarity: f.without[2],
		}
	}
	return o
}

// export also returns the size of the model, in words.
func (f *formulationFlags) export(
	ctx context.Context, points []geom.Point, o export.Options,
) (*lpfile.Model, string, error) {
	variable := either(o.Relax, "continuous", "binary") + " variable"
	if !f.segment() {
		model, counts, err := export.Triangle(ctx, points, o)
		return model, say.Count(int(counts.Triangles), variable) + ", " + say.Count(counts.Edges, "equation"), err
	}
	model, open, fixed, err := colgen.SegmentModel(ctx, points, o.Relax, f.apply(colgen.Options{
		Reduce: o.Reduce, Maximize: o.Maximize, Constraints: o.Constraints,
		Crossings: either(o.Split, colgen.CrossingsSplit, colgen.CrossingsRefuse),
	}))
	if err != nil {
		return nil, "", err
	}
	return model, fmt.Sprintf("%s, %s, %s",
		say.Count(open, variable), say.Count(fixed, "fixed edge"), say.Count(model.NumRows, "constraint")), nil
}

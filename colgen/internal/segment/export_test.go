package segment_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/colgen/internal/segment"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/lpfile"
	"github.com/mwtcg/mwtcg/internal/lp/simplex"
)

func export(t *testing.T, points []geom.Point, o colgen.Options, relax bool) (*lpfile.Model, segment.Columns, error) {
	return segment.Export(t.Context(), points, segment.Config{
		Variant: segment.Variant(o.Segment), Rule: o.Reduce.String(), Maximize: o.Maximize, Relax: relax,
	})
}

// optimum solves a model whole, by plain branching on its integer columns.
func optimum(t *testing.T, m *lpfile.Model) float64 {
	t.Helper()
	model, err := simplex.New()
	must(t, err)
	defer model.Close()
	for i := range m.NumRows {
		r := m.Row(i)
		must(t, model.AddRows([]lp.Row{map[lpfile.Sense]lp.Row{
			lpfile.Equal:   {Lower: r.RHS, Upper: r.RHS},
			lpfile.AtMost:  {Lower: math.Inf(-1), Upper: r.RHS},
			lpfile.AtLeast: {Lower: r.RHS, Upper: math.Inf(1)},
		}[r.Sense]}))
	}
	sense, best := 1.0, math.Inf(1)
	if m.Maximize {
		sense = -1
	}
	var integer []bool
	for c := range m.Columns {
		column := lp.Column{Cost: sense * c.Cost, Lower: c.Lower, Upper: c.Upper}
		for _, e := range c.Entries {
			column.Entries = append(column.Entries, lp.Entry{Index: int32(e.Row), Value: e.Value})
		}
		must(t, model.AddColumns([]lp.Column{column}))
		integer = append(integer, c.Integer)
	}
	var branch func()
	branch = func() {
		s, err := model.Solve(t.Context())
		if must(t, err); s.Status != lp.Optimal || s.Objective >= best {
			return
		}
		for j, x := range s.Primal {
			if integer[j] && x > 1e-6 && x < 1-1e-6 {
				for _, to := range [][]float64{{1}, {0}} {
					must(t, model.SetBounds([]int32{int32(j)}, to, to))
					branch()
				}
				must(t, model.SetBounds([]int32{int32(j)}, []float64{0}, []float64{1}))
				return
			}
		}
		best = s.Objective
	}
	branch()
	return sense * best
}

func TestExportedModelsHaveTheOptimum(t *testing.T) {
	for seed := range 40 {
		points := oracle.Sample([]string{"uniform", "lattice", "rim"}[seed%3], 4+seed/5, uint64(seed))
		options, variant := colgen.Options{Reduce: reductions[seed%5%4], Maximize: seed%5 == 4}, variantOf(seed%4)
		r, err := colgen.Solve(t.Context(), points, colgen.Options{Maximize: options.Maximize})
		must(t, err)
		model, columns, err := export(t, points, bySegments(options, variant), false)
		must(t, err)
		got := optimum(t, model)
		if variant.Monotone {
			var edges, d float64
			_, err := fmt.Sscanf(model.Comments[3], "The objective is %g times d = %g,", &edges, &d)
			must(t, err)
			got = math.Abs(got - edges*d)
		}
		if !near(got, r.Weight) || columns.Open+columns.Fixed != len(slices.Collect(model.Columns)) {
			t.Errorf("seed %d: optimum %v of %+v columns, want %v", seed, got, columns, r.Weight)
		}
	}
}

// Integrality adds rows as they are broken, where the exported model has them all.
func TestIntegralityMatchesTheWholeLP(t *testing.T) {
	eachEngine(t, func(t *testing.T, engine colgen.Engine) {
		verdicts := map[bool]int{}
		for seed := range 40 {
			points := oracle.Sample([]string{"uniform", "lattice", "rim"}[seed%3], 4+seed/3, uint64(seed))
			options := colgen.Options{Engine: engine, Reduce: reductions[seed%5%4], Maximize: seed%5 == 4}
			variant := colgen.SegmentOptions{NoMaximality: seed%2 == 0}
			v, err := colgen.Integrality(t.Context(), points, bySegments(options, variant))
			must(t, err)
			model, _, err := export(t, points, bySegments(options, variant), true)
			must(t, err)
			var cost float64
			for e, x := range v.Segments {
				cost += x * geom.Dist(points[e[0]], points[e[1]])
			}
			want := optimum(t, model)
			if !near(v.LPValue, want) || !near(cost, want) || *v.Integral != near(v.Weight, want) {
				t.Errorf("seed %d: got %+v with a solution of cost %v, want %v", seed, v, cost, want)
			}
			verdicts[*v.Integral]++
		}
		if len(verdicts) != 2 {
			t.Errorf("only the verdicts %v came up", verdicts)
		}
	})
}

package colgen_test

import (
	"math"
	"testing"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/simplex"
)

func TestMaximisingMatchesExhaustiveSearch(t *testing.T) {
	ways := everyWay(t)
	oracle.EachSample(18, 3, 11, func(name string, points []geom.Point) {
		_, want := oracle.Extremes(points)
		for i := 0; i < len(ways); i += len(reductions) {
			options := colgen.Options{Engine: ways[i].Engine, Maximize: true}
			if r := solve(t, name, points, options); !near(r.Weight, want) || r.Bound < want {
				t.Errorf("%s, %+v: weight %v and bound %v, want %v", name, options, r.Weight, r.Bound, want)
			}
		}
	})
}

// wholeLP solves the LP with every empty triangle at once.
func wholeLP(t *testing.T, points []geom.Point, sense float64) float64 {
	rowOf, outline := map[geom.Edge]int32{}, 0.0
	var rows []lp.Row
	for i, e := range oracle.Segments(points) {
		rowOf[e], rowOf[geom.Edge{e[1], e[0]}], rows = int32(i), int32(i), append(rows, lp.Row{})
	}
	sign := func(e geom.Edge) float64 { return math.Copysign(1, float64(e[1]-e[0])) }
	for _, e := range oracle.Outline(points) {
		rows[rowOf[e]] = lp.Row{Lower: sign(e), Upper: sign(e)}
		outline += geom.Dist(points[e[0]], points[e[1]])
	}
	var columns []lp.Column
	for _, triangle := range oracle.EmptyTriangles(points) {
		perimeter := oracle.Weight(points, []geom.Triangle{triangle})
		column := lp.Column{Cost: sense * perimeter / outline * 1e4, Upper: math.Inf(1)}
		for _, e := range oracle.Sides(triangle) {
			column.Entries = append(column.Entries, lp.Entry{Index: rowOf[e], Value: sign(e)})
		}
		columns = append(columns, column)
	}
	model, _ := simplex.New()
	defer model.Close()
	if model.AddRows(rows) != nil || model.AddColumns(columns) != nil {
		t.Fatal("the engine refuses the LP")
	}
	solution, err := model.Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return (sense*solution.Objective/1e4 + 1) * outline / 2
}

func TestIntegralityMatchesTheWholeLP(t *testing.T) {
	fractional := map[bool]int{}
	oracle.EachSample(6, 4, 26, func(name string, points []geom.Point) {
		for maximize, sense := range map[bool]float64{false: 1, true: -1} {
			options := colgen.Options{Reduce: colgen.ReduceNone, Maximize: maximize}
			v, err := colgen.Integrality(t.Context(), points, options)
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			want, weight := wholeLP(t, points, sense), solve(t, name, points, options).Weight
			if !near(v.LPValue, want) || !near(v.Weight, weight) || *v.Integral != near(want, weight) {
				t.Fatalf("%s: %+v, want %v and %v", name, v, want, weight)
			}
			if !*v.Integral {
				fractional[maximize]++
			}
			checkPrimalAndDual(t, name, points, v, sense)
		}
	})
	if fractional[false] == 0 || fractional[true] == 0 {
		t.Errorf("too few fractional LPs: %v", fractional)
	}
}

func checkPrimalAndDual(t *testing.T, name string, points []geom.Point, v *colgen.Verdict, sense float64) {
	dual := map[geom.Edge]float64{}
	for e, y := range v.Duals {
		dual[e], dual[geom.Edge{e[1], e[0]}] = y, -y
	}
	primalValue, dualValue := 0.0, 0.0
	for _, e := range oracle.Outline(points) {
		half := geom.Dist(points[e[0]], points[e[1]]) / 2
		primalValue, dualValue = primalValue+half, dualValue+half-sense*dual[e]
	}
	for _, f := range v.Solution {
		primalValue += f.Value * oracle.Weight(points, []geom.Triangle{f.Triangle}) / 2
	}
	if !near(primalValue, v.LPValue) || !near(dualValue, v.LPValue) {
		t.Errorf("%s: primal %v and dual %v, want %v", name, primalValue, dualValue, v.LPValue)
	}
	for _, triangle := range oracle.EmptyTriangles(points) {
		cost := sense * oracle.Weight(points, []geom.Triangle{triangle}) / 2
		for _, e := range oracle.Sides(triangle) {
			cost += dual[e]
		}
		if cost < -1e-10*v.Weight {
			t.Fatalf("%s: %v has the reduced cost %v", name, triangle, cost)
		}
	}
}

func TestAReductionLeavesAnLPBetweenTheWholeOneAndTheOptimum(t *testing.T) {
	points := generate(t, "clearings", 130, 1)
	least := 0.0
	for _, reduce := range []colgen.Reduction{colgen.ReduceNone, colgen.ReduceDiamond, colgen.ReduceLMT} {
		v, err := colgen.Integrality(t.Context(), points, colgen.Options{Reduce: reduce})
		if err != nil {
			t.Fatal(err)
		}
		total := 0.0
		for _, f := range v.Solution {
			total += f.Value
		}
		if v.Reduce != reduce || v.LPValue < least*(1-1e-10) || v.LPValue > v.Weight ||
			math.Abs(total-float64(v.Result.NumTriangles)) > 1e-6 || (v.Duals != nil) != (reduce == colgen.ReduceNone) {
			t.Errorf("%+v, with %v triangles, after %v", v, total, least)
		}
		least = v.LPValue
	}
}

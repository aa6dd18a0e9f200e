package segment

import (
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
	"github.com/mwtcg/mwtcg/internal/lp/lptest"
	"github.com/mwtcg/mwtcg/internal/points/family"
	"github.com/mwtcg/mwtcg/skeleton"
)

var reductions = []colgen.Reduction{colgen.ReduceNone, colgen.ReduceBeta, colgen.ReduceDiamond, colgen.ReduceLMT}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func eachEngine(t *testing.T, test func(t *testing.T, engine colgen.Engine)) {
	for _, name := range slices.Sorted(maps.Keys(lptest.Engines(t))) {
		var engine colgen.Engine
		must(t, engine.UnmarshalText([]byte(name)))
		t.Run(name, func(t *testing.T) { test(t, engine) })
	}
}

// variantOf numbers the 32 variants.
func variantOf(i int) Variant { return Variant{i&1 != 0, i&2 != 0, i&4 != 0, i&8 != 0, i&16 != 0} }

func generate(t *testing.T, name string, n int, seed uint64) []geom.Point {
	t.Helper()
	points, err := family.Generate(name, n, seed)
	must(t, err)
	return points
}

func near(a, b float64) bool { return math.Abs(a-b) <= provenGap*math.Abs(b) }

// checkResult checks a result for distinct points against the true optimum.
func checkResult(t *testing.T, name string, points []geom.Point, r *colgen.Result, optimum float64) {
	t.Helper()
	if err := oracle.Check(points, r.Triangles); err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	excess := r.Bound - optimum
	if r.Maximize {
		excess = -excess
	}
	switch {
	case !near(r.Weight, oracle.Weight(points, r.Triangles)):
		t.Errorf("%s: the weight %v is not that of the triangles", name, r.Weight)
	case !(excess <= 1e-15*optimum):
		t.Errorf("%s: the bound %v passes the optimum %v", name, r.Bound, optimum)
	case r.Status == colgen.Optimal && !(near(r.Weight, optimum) && r.Gap <= provenGap):
		t.Errorf("%s: weight %v with gap %v, but the optimum is %v", name, r.Weight, r.Gap, optimum)
	}
}

// hullSearch returns the search of the whole hull, in the points' own order.
func hullSearch(t *testing.T, points []geom.Point) *search {
	t.Helper()
	hull, _ := geom.Hull(points)
	f, err := newFace(t.Context(), skeleton.Holed{Face: *geom.HullFace(points, hull)}, 1)
	must(t, err)
	s, err := newSearch(t.Context(), &solver{instance: &instance{faces: []*face{f}, sense: 1}}, 0)
	must(t, err)
	return s
}

// incidences returns every triangulation of a hull's search as a vector.
func incidences(s *search) (all [][]float64) {
	oracle.Triangulations(s.Points, func(triangles []geom.Triangle) {
		x := make([]float64, len(s.segments))
		for _, e := range oracle.Edges(triangles) {
			if j := slices.Index(s.segments, e); j >= 0 {
				x[j] = 1
			}
		}
		all = append(all, x)
	})
	return all
}

func dot(a, b []float64) (total float64) {
	for i := range a {
		total += a[i] * b[i]
	}
	return total
}

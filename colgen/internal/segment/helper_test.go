package segment

import (
	"math"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/colgen/internal/faces"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
	"github.com/mwtcg/mwtcg/internal/points/family"
	"github.com/mwtcg/mwtcg/skeleton"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func generate(t *testing.T, name string, n int, seed uint64) []geom.Point {
	t.Helper()
	points, err := family.Generate(name, n, seed)
	must(t, err)
	return points
}

func near(a, b float64) bool { return math.Abs(a-b) <= faces.ProvenGap*math.Abs(b) }

// hullSearch returns the search of the whole hull, in the points' own order.
func hullSearch(t *testing.T, points []geom.Point) *search {
	t.Helper()
	hull, _ := geom.Hull(points)
	f, err := newFace(t.Context(), skeleton.Holed{Face: *geom.HullFace(points, hull)}, 1)
	must(t, err)
	s, err := newSearch(t.Context(), &Solver{faces: []*face{f}, sense: 1}, 0)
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

// The tests that go through colgen share these.
var Must, Generate, Near, SortedSet = must, generate, near, sortedSet

package segment

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
)

func TestCrossingsMatchThePredicate(t *testing.T) {
	oracle.EachSample(3, 5, 16, func(name string, points []geom.Point) {
		s := hullSearch(t, points)
		if !slices.Equal(sortedSet(slices.Concat(s.segments, s.fixed)), oracle.Segments(points)) {
			t.Fatalf("%s: the segments are %v", name, s.segments)
		}
		for i, e := range s.segments {
			for j, f := range s.segments {
				if s.graph[i].Has(int32(j)) != oracle.Crossed(points, e, []geom.Edge{f}) {
					t.Fatalf("%s: wrong about %v and %v", name, e, f)
				}
			}
		}
	})
}

func TestNoRowExcludesATriangulation(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	found := map[kind]int{}
	check := func(name string, points []geom.Point) {
		s := hullSearch(t, points)
		all := incidences(s)
		for trial := range 30 {
			x := make([]float64, len(s.segments))
			for j := range x {
				x[j] = []float64{0, 0.5, 0.5, random.Float64()}[random.IntN(2+trial%3)]
			}
			sep := newSeparator(s.face, s.graph, s.live, x)
			for _, r := range slices.Concat(sep.crossingRows(), sep.maximalityRows(false), sep.maximalityRows(true),
				sep.cliqueCuts(), sep.oddHoleCuts(t.Context()), sep.planarityCuts(t.Context())) {
				if found[r.kind]++; r.violation(x) <= 0 {
					t.Fatalf("%s: %+v is not broken by %v", name, r, x)
				}
				if slices.ContainsFunc(all, func(y []float64) bool { return r.violation(y) > 0 }) {
					t.Fatalf("%s: %+v excludes a triangulation", name, r)
				}
			}
		}
	}
	oracle.EachSample(6, 4, 9, check)
	check("3 by 3", generate(t, "grid", 9, 1))
	check("4 by 3", generate(t, "grid", 12, 1))
	for k := localMaximality; k <= planarity; k++ {
		if found[k] < 50 {
			t.Errorf("only %d rows of kind %d were tried", found[k], k)
		}
	}
}

// The limit must be the size of a maximal plane graph on the subset, collinear or not.
func TestPlanarityHoldsForEverySubset(t *testing.T) {
	for _, points := range [][]geom.Point{
		generate(t, "grid", 9, 1), oracle.Sample("runs", 8, 1), oracle.Sample("lattice", 8, 2),
	} {
		s := hullSearch(t, points)
		all, sep := incidences(s), newSeparator(s.face, s.graph, s.live, make([]float64, len(s.segments)))
		for mask := 1; mask < 1<<len(points); mask++ {
			inside := make([]bool, len(points))
			var subset []geom.Point
			for v, p := range points {
				if inside[v] = mask>>v&1 != 0; inside[v] {
					subset = append(subset, p)
				}
			}
			most, _ := mostEdges(subset)
			var plane []geom.Edge
			for _, e := range oracle.Segments(subset) {
				if !oracle.Crossed(subset, e, plane) {
					plane = append(plane, e)
				}
			}
			r := sep.planarityRow(inside, most)
			if most != len(plane) || slices.ContainsFunc(all, func(y []float64) bool { return r.violation(y) > 0 }) {
				t.Fatalf("%v: a limit of %d, where a maximal plane graph has %d edges", subset, most, len(plane))
			}
		}
	}
}

// Each point is a half on some diagonals of a convex polygon, so it breaks no row (III).
func TestEachFamilyCutsOffAFractionalPoint(t *testing.T) {
	pentagram := []geom.Edge{{0, 2}, {0, 3}, {1, 3}, {1, 4}, {2, 4}}
	planar := func(s *separator) []*row { return s.planarityCuts(t.Context()) }
	for name, c := range map[string]struct {
		corners     int
		halves      []geom.Edge
		separate    func(*separator) []*row
		size, limit int
	}{
		"clique":    {6, []geom.Edge{{0, 3}, {1, 4}, {2, 5}}, (*separator).cliqueCuts, 3, 1},
		"odd hole":  {5, pentagram, func(s *separator) []*row { return s.oddHoleCuts(t.Context()) }, 5, 2},
		"planarity": {5, pentagram, planar, 5, 2},
	} {
		s := hullSearch(t, generate(t, "circle", c.corners, 1))
		x := make([]float64, len(s.segments))
		for _, e := range c.halves {
			x[slices.Index(s.segments, e)] = 0.5
		}
		sep := newSeparator(s.face, s.graph, s.live, x)
		rows := c.separate(sep)
		if len(sep.crossingRows()) > 0 || len(rows) != 1 ||
			len(rows[0].segments) != c.size || rows[0].limit != c.limit || rows[0].violation(x) != 0.5 {
			t.Errorf("%s: got %d rows, %+v", name, len(rows), rows)
		}
	}
}

func TestPeelingFindsABrokenSubset(t *testing.T) {
	s := hullSearch(t, generate(t, "circle", 7, 1))
	x := make([]float64, len(s.segments))
	for e, value := range map[geom.Edge]float64{
		{0, 2}: 0.5, {0, 3}: 0.5, {1, 3}: 0.5, {1, 4}: 0.5, {2, 4}: 0.5, {0, 4}: 0.9, {2, 5}: 0.1, {3, 6}: 0.1,
	} {
		x[slices.Index(s.segments, e)] = value
	}
	rows := newSeparator(s.face, s.graph, s.live, x).planarityCuts(t.Context())
	if len(rows) != 1 || len(rows[0].segments) != 6 || rows[0].limit != 3 {
		t.Errorf("got %+v, want the row of the first five corners", rows)
	}
}

func TestHolesAreOddAndHaveNoChord(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	s, tried := hullSearch(t, generate(t, "uniform", 12, 1)), 0
	for range 3000 {
		walk := []int32{random.Int32N(int32(len(s.graph)))}
		for range 2 + 2*random.IntN(6) {
			if next := slices.Collect(s.graph[walk[len(walk)-1]].All); next != nil {
				walk = append(walk, next[random.IntN(len(next))])
			}
		}
		if !s.graph[walk[0]].Has(walk[len(walk)-1]) {
			continue
		}
		tried++
		cycle := s.graph.hole(walk)
		for a, i := range cycle {
			for b, j := range cycle[:a] {
				if len(cycle)%2 == 0 || i == j || s.graph[i].Has(j) != (a-b == 1 || a-b == len(cycle)-1) {
					t.Fatalf("%v gave %v", walk, cycle)
				}
			}
		}
	}
	if tried < 100 {
		t.Errorf("only %d walks closed", tried)
	}
}

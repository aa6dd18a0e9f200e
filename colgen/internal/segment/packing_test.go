package segment

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
)

// bestPacking tries every way to give each vertex one of the levels, which count halves.
func bestPacking(g graph, weights []int64, x []int64, levels func(j int32) []int64) int64 {
	j, best := int32(len(x)), int64(math.MinInt32)
	if int(j) == len(g) {
		return 0
	}
next:
	for _, level := range levels(j) {
		for i, other := range x {
			if g[j].Has(int32(i)) && level+other > 2 {
				continue next
			}
		}
		best = max(best, level*weights[j]+bestPacking(g, weights, append(x, level), levels))
	}
	return best
}

func TestPackMatchesEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	decided := 0
	for trial := range 400 {
		n := 2 + trial%8
		g, among, weights := make(graph, n), arrays.NewBitset(n), make([]int64, n)
		for j := range int32(n) {
			g[j], weights[j] = arrays.NewBitset(n), 1+random.Int64N(9)
			among.Add(j)
			for i := range j {
				if random.IntN(3) == 0 {
					g[i].Add(j)
					g[j].Add(i)
				}
			}
		}
		ones, err := pack(t.Context(), g, among, weights)
		must(t, err)
		decided += len(ones)
		best := func(fixed []int32, levels ...int64) int64 {
			return bestPacking(g, weights, nil, func(j int32) []int64 {
				if slices.Contains(fixed, j) {
					return []int64{2}
				}
				return levels
			})
		}
		if best(ones, 0, 1) != best(nil, 0, 1, 2) || best(ones, 0, 2) != best(nil, 0, 2) {
			t.Fatalf("graph %v with weights %v: %v loses the optimum of the LP or of the set", g, weights, ones)
		}
	}
	if decided == 0 {
		t.Error("nothing was ever decided")
	}
}

// Dropped segments leave maximal sets that are too small, which a low d would prefer.
func TestPackingKeepsTheBestTriangulationOfAnySubgraph(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	oracle.EachSample(5, 5, 9, func(name string, points []geom.Point) {
		s := hullSearch(t, points)
		all := incidences(s)
		best := func() float64 {
			least := math.Inf(1)
			for _, x := range all {
				if s.agrees(x) {
					least = min(least, dot(s.cost, x))
				}
			}
			return least
		}
		for trial := 0; trial < 40 && s.need > 0; trial++ {
			s.undo(0)
			for j := range s.cost {
				s.cost[j] = -s.cost[j]
			}
			kept := all[random.IntN(len(all))]
			for j, x := range kept {
				if x == 0 && random.IntN(2) == 0 {
					s.set(int32(j), dropped)
				}
			}
			s.upper = dot(s.cost, kept)
			want := best()
			must(t, s.fixByPacking(t.Context()))
			if got := best(); !near(got, want) {
				t.Fatalf("%s: the best cost went from %v to %v", name, want, got)
			}
		}
	})
}

package segment

import (
	"cmp"
	"math"
	"slices"
)

// round takes segments greedily: those already taken, then by falling x, then the cheapest. If they are enough they are
// a triangulation, since none cross, and may become the incumbent.
func (s *search) round(x []float64) {
	order := slices.Collect(s.live.all)
	rank := make([]float64, len(x))
	for _, j := range order {
		if rank[j] = math.Round(x[j] / noise); s.values[j] == taken {
			rank[j] = math.Inf(1)
		}
	}
	slices.SortFunc(order, func(i, j int32) int {
		return cmp.Or(cmp.Compare(rank[j], rank[i]), cmp.Compare(s.cost[i], s.cost[j]), cmp.Compare(i, j))
	})
	var chosen []int32
	blocked := newBitset(len(x))
	for _, j := range order {
		if !blocked.has(j) {
			chosen = append(chosen, j)
			blocked.unite(s.graph[j])
		}
	}
	if cost := s.costOf(chosen); len(chosen) == s.need && cost < s.upper {
		s.best, s.upper = chosen, cost
	}
}

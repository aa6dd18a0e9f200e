package segment

import (
	"cmp"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/internal/base/arrays"
)

// pseudoCosts remembers how much branching on each segment has raised the bound, for each unit that x moved.
type pseudoCosts struct {
	bySegment [][2]average
	overall   [2]average
}

type average struct{ sum, count float64 }

func newPseudoCosts(segments int) pseudoCosts {
	return pseudoCosts{bySegment: make([][2]average, segments)}
}

func (p *pseudoCosts) record(j int32, v value, x, gain float64) {
	to, _ := v.bounds()
	if moved := math.Abs(to - x); moved > minViolation {
		for _, a := range [...]*average{&p.bySegment[j][int(to)], &p.overall[int(to)]} {
			a.sum, a.count = a.sum+gain/moved, a.count+1
		}
	}
}

func (p *pseudoCosts) estimate(j, to int) float64 {
	for _, a := range [...]average{p.bySegment[j][to], p.overall[to]} {
		if a.count > 0 {
			return a.sum/a.count + noise
		}
	}
	return 1
}

// choose returns the free segment that promises most in both branches, with a bias to long ones. Even if x is whole
// it returns one, since a proof may fall short where the LP does not.
func (p *pseudoCosts) choose(x []float64, values []value, cost []float64) (best int32) {
	most := math.Inf(-1)
	for j, v := range values {
		if v != free {
			continue
		}
		score := max(x[j], noise*noise) * p.estimate(j, 0) * max(1-x[j], noise) * p.estimate(j, 1) * math.Abs(cost[j])
		if score > most {
			best, most = int32(j), score
		}
	}
	return best
}

// round takes segments greedily: those already taken, then by falling x, then the cheapest. If they are enough they are
// a triangulation, since none cross, and may become the incumbent.
func (s *search) round(x []float64) {
	order := slices.Collect(s.live.All)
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
	blocked := arrays.NewBitset(len(x))
	for _, j := range order {
		if !blocked.Has(j) {
			chosen = append(chosen, j)
			blocked.Unite(s.graph[j])
		}
	}
	if cost := s.costOf(chosen); len(chosen) == s.need && cost < s.upper {
		s.best, s.upper = chosen, cost
	}
}

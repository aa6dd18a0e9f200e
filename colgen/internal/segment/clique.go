package segment

import (
	"cmp"
	"slices"

	"github.com/mwtcg/mwtcg/internal/base/arrays"
)

// cliqueCuts grows a set of mutually crossing segments from each segment of the support, the greatest x first. At most
// one of such a set is in a triangulation.
func (s *separator) cliqueCuts() (rows []*row) {
	common, covered := arrays.NewBitset(len(s.x)), arrays.NewBitset(len(s.x))
	for _, seed := range s.byValue {
		if covered.Has(seed) {
			continue
		}
		r := &row{kind: clique, limit: 1}
		copy(common, s.live)
		grow := func(candidates ...int32) {
			for _, j := range candidates {
				if common.Has(j) {
					r.segments = append(r.segments, j)
					common.Intersect(s.graph[j])
				}
			}
		}
		grow(seed)
		if grow(s.byValue...); r.violation(s.x) < minViolation {
			continue
		}
		for _, j := range r.segments {
			covered.Add(j)
		}
		// A maximal clique is the strongest, and cheap segments are the likeliest to enter the LP next.
		grow(slices.SortedStableFunc(common.All, func(i, j int32) int { return cmp.Compare(s.cost[i], s.cost[j]) })...)
		rows = append(rows, r)
	}
	return distinct(rows)
}

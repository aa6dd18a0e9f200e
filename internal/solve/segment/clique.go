package segment

import (
	"cmp"
	"slices"
)

// cliqueCuts grows a set of mutually crossing segments from each segment of the support, the greatest x first. At most
// one of such a set is in a triangulation.
func (s *separator) cliqueCuts() (rows []*row) {
	common, covered := newBitset(len(s.x)), newBitset(len(s.x))
	for _, seed := range s.byValue {
		if covered.has(seed) {
			continue
		}
		r := &row{kind: clique, limit: 1}
		copy(common, s.live)
		grow := func(candidates ...int32) {
			for _, j := range candidates {
				if common.has(j) {
					r.segments = append(r.segments, j)
					common.intersect(s.graph[j])
				}
			}
		}
		grow(seed)
		if grow(s.byValue...); r.violation(s.x) < minViolation {
			continue
		}
		for _, j := range r.segments {
			covered.add(j)
		}
		// A maximal clique is the strongest, and cheap segments are the likeliest to enter the LP next.
		grow(slices.SortedStableFunc(common.all, func(i, j int32) int { return cmp.Compare(s.cost[i], s.cost[j]) })...)
		rows = append(rows, r)
	}
	return distinct(rows)
}

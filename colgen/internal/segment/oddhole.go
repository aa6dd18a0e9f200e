package segment

import (
	"context"
	"slices"

	"github.com/mwtcg/mwtcg/internal/base/arrays"
)

// oddHoleCuts returns broken rows for odd cycles of crossing segments without a chord. A triangulation has less than
// half of such a cycle. If the crossing of i and j is 1 - x[i] - x[j] long, a row is broken exactly when its cycle is
// shorter than 1.
func (s *separator) oddHoleCuts(ctx context.Context) (rows []*row) {
	rest := slices.Clone(s.fractional)
	for _, start := range s.byValue {
		if !rest.Has(start) || ctx.Err() != nil {
			continue
		}
		if walk := s.shortOddWalk(start, rest); walk != nil {
			cycle := s.graph.hole(walk)
			if r := (&row{kind: oddHole, segments: cycle, limit: len(cycle) / 2}); r.violation(s.x) >= minViolation {
				rows = append(rows, r)
			}
		}
		rest.Remove(start)
	}
	return distinct(rows)
}

// shortOddWalk returns the shortest closed walk of odd length through start, if that is short enough to give a cut.
// It runs Dijkstra's method over the states 2j + the parity of the steps to j.
func (s *separator) shortOddWalk(start int32, among arrays.Bitset) (walk []int32) {
	type label struct {
		distance float64
		from     int32
	}
	labels := map[int32]label{2 * start: {}}
	var queue arrays.Heap[int32]
	for queue.Push(0, 2*start); queue.Len() > 0; {
		distance, state := queue.Pop()
		if state == 2*start+1 {
			for ; state != 2*start; state = labels[state].from {
				walk = append(walk, state/2)
			}
			return walk
		}
		if distance > labels[state].distance {
			continue
		}
		for j := range s.graph[state/2].Within(among) {
			next, further := 2*j+1-state%2, distance+max(0, 1-s.x[state/2]-s.x[j])
			if further > 1-2*minViolation {
				continue
			}
			if old, seen := labels[next]; !seen || further < old.distance {
				labels[next] = label{further, state}
				queue.Push(further, next)
			}
		}
	}
	return nil
}

// hole shortens a closed walk of odd length to an odd cycle with no chord. A repeated segment brings a chord with it,
// since its second visit crosses the neighbours of its first.
func (g graph) hole(walk []int32) []int32 {
	for a := range walk {
		for b := a + 2; b < len(walk); b++ {
			if b-a+1 == len(walk) || !g[walk[a]].Has(walk[b]) {
				continue
			}
			if (b-a)%2 == 0 {
				return g.hole(walk[a : b+1])
			}
			return g.hole(slices.Concat(walk[:a+1], walk[b:]))
		}
	}
	return walk
}

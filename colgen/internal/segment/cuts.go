package segment

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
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

// planarityCuts returns broken rows (VIII), by the routine of the paper's figure 8: it starts from the ends of each
// connected set of crossing fractional segments.
func (s *separator) planarityCuts(ctx context.Context) (rows []*row) {
	rest := slices.Clone(s.fractional)
	for _, seed := range s.byValue {
		if !rest.Has(seed) {
			continue
		}
		rest.Remove(seed)
		var ends []int32
		for queue := []int32{seed}; len(queue) > 0; queue = queue[1:] {
			ends = append(ends, s.segments[queue[0]][:]...)
			for j := range s.graph[queue[0]].Within(rest) {
				rest.Remove(j)
				queue = append(queue, j)
			}
		}
		slices.Sort(ends)
		if r := s.peel(ctx, slices.Compact(ends)); r != nil {
			rows = append(rows, r)
		}
	}
	return distinct(rows)
}

// peel removes one point after another, each time the one that leaves the least slack, until the row is broken.
func (s *separator) peel(ctx context.Context, subset []int32) *row {
	for len(subset) >= 4 && ctx.Err() == nil {
		inside, points := make([]bool, len(s.Points)), make([]geom.Point, len(subset))
		for i, v := range subset {
			inside[v], points[i] = true, s.Points[v]
		}
		degree, total := s.degrees(inside)
		most, hull := mostEdges(points)
		if total >= float64(most)+minViolation {
			return s.planarityRow(inside, most)
		}
		next, least := 0, math.Inf(1)
		for i, v := range subset {
			without := most - 3 // the hull stays as it is
			if slices.Contains(hull, int32(i)) {
				without, _ = mostEdges(slices.Concat(points[:i], points[i+1:]))
			}
			if slack := float64(without) - (total - degree[v]); slack < least {
				next, least = i, slack
			}
		}
		subset = slices.Delete(subset, next, next+1)
	}
	return nil
}

// degrees totals x over the edges between the points inside, at each point and in all. A fixed edge counts 1.
func (s *separator) degrees(inside []bool) (degree []float64, total float64) {
	degree = make([]float64, len(inside))
	add := func(e geom.Edge, x float64) {
		if inside[e[0]] && inside[e[1]] {
			degree[e[0]], degree[e[1]], total = degree[e[0]]+x, degree[e[1]]+x, total+x
		}
	}
	for _, e := range s.fixed {
		add(e, 1)
	}
	for _, j := range s.byValue {
		add(s.segments[j], s.x[j])
	}
	return degree, total
}

func (s *separator) planarityRow(inside []bool, most int) *row {
	r := &row{kind: planarity, limit: most}
	for _, e := range s.fixed {
		if inside[e[0]] && inside[e[1]] {
			r.limit--
		}
	}
	for j := range s.live.All {
		if e := s.segments[j]; inside[e[0]] && inside[e[1]] {
			r.segments = append(r.segments, j)
		}
	}
	return r
}

// mostEdges returns the most edges that a plane graph on the points can have. Points along a side of the hull count as
// on it, and points on one line have only the path through them.
func mostEdges(points []geom.Point) (most int, hull []int32) {
	hull, flat := geom.Hull(points)
	if flat {
		return len(points) - 1, hull
	}
	return 3*(len(points)-1) - len(hull), hull
}

package segment

import (
	"context"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
)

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

package segment

import (
	"context"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
)

// graph holds, for each segment, those that cross it.
type graph []arrays.Bitset

// crossings needs segments that pass over no point. Two of those never overlap, so only proper crossings conflict.
func crossings(ctx context.Context, points []geom.Point, segments []geom.Edge) (graph, error) {
	g := make(graph, len(segments))
	for j := range g {
		g[j] = arrays.NewBitset(len(segments))
	}
	// Each predicate is computed once: which points lie left, and which right, of each segment.
	sides := make([]int8, len(points))
	straddles := func(e geom.Edge) bool { return sides[e[0]]*sides[e[1]] < 0 }
	for j, e := range segments {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for v, p := range points {
			if sides[v] = 0; int32(v) != e[0] && int32(v) != e[1] {
				sides[v] = int8(geom.Orient(points[e[0]], points[e[1]], p))
			}
		}
		for i, other := range segments {
			if straddles(other) {
				g[j].Add(int32(i))
			}
		}
	}
	// Two segments cross if each has its ends on both sides of the other.
	for j := range g {
		for i := range g[j].All {
			if !g[i].Has(int32(j)) {
				g[j].Remove(i)
			}
		}
	}
	return g, nil
}

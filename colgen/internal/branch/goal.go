package branch

import (
	"cmp"
	"context"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
)

// Goal is true when maximising.
type Goal bool

// Sense is the cost of a length of 1.
func (g Goal) Sense() float64 {
	if g {
		return -1
	}
	return 1
}

// crudeBound needs no pricing: no length is negative, and none exceeds the diagonal.
func (g Goal) crudeBound(face *geom.Face) float64 {
	if box := geom.Bounds(face.Points); g {
		return -3 * float64(len(face.Points)) * geom.Dist(box.Min, box.Max)
	}
	return 0
}

func (g Goal) costOf(face *geom.Face, triangles []geom.Triangle) float64 {
	return g.Sense() * face.Cost(triangles)
}

// greedy takes the preferred edges that fit, and then the shortest, or if maximising the longest.
func (g Goal) greedy(ctx context.Context, face *geom.Face, preferred []geom.Edge) ([]geom.Triangle, error) {
	if !g {
		const run = 1 << 14
		return face.GreedyByParts(ctx, preferred, run)
	}
	edges := slices.Clone(face.Open)
	if face.Complete {
		// The longest edges all have an end on the hull.
		for _, e := range face.Boundary {
			for b := range int32(len(face.Points)) {
				if b != e[0] {
					edges = append(edges, geom.Edge{e[0], b})
				}
			}
		}
	}
	length := func(e geom.Edge) float64 { return geom.Dist2(face.Points[e[0]], face.Points[e[1]]) }
	slices.SortFunc(edges, func(e, f geom.Edge) int { return cmp.Compare(length(f), length(e)) })
	return face.Greedy(ctx, slices.Concat(preferred, edges))
}

package polish

import (
	"context"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// corner is a position in the ring of a polygon.
type corner struct{ ring, at int32 }

// polygonsOf returns the polygons of a face without holes, with those of the edges that join two corners of one.
func polygonsOf(ctx context.Context, face *geom.Face, open [][]geom.Edge, pool *parallel.Pool) ([]geom.Polygon, error) {
	fans, err := face.Fans(ctx, pool)
	if err != nil {
		return nil, err
	}
	// A half-edge names the corner that is counter-clockwise of it.
	corners := slices.Repeat([]corner{{-1, 0}}, len(fans.To))
	var polygons []geom.Polygon
	for _, e := range face.Boundary {
		var ring []int32
		for a, h := e[0], fans.Find(e[0], e[1]); corners[h].ring < 0; {
			corners[h], ring = corner{int32(len(polygons)), int32(len(ring))}, append(ring, a)
			b := fans.To[h]
			if h = fans.Find(b, a); h == fans.Start[b] {
				h = fans.Start[b+1]
			}
			a, h = b, h-1
		}
		if ring != nil {
			polygons = append(polygons, geom.Polygon{Ring: ring})
		}
	}
	for _, edges := range open {
		for _, e := range edges {
			c, d := corners[wedge(fans, e[0], e[1])], corners[wedge(fans, e[1], e[0])]
			if c.ring >= 0 && c.ring == d.ring {
				p := &polygons[c.ring]
				p.Diagonals = append(p.Diagonals, geom.Edge{min(c.at, d.at), max(c.at, d.at)})
			}
		}
	}
	for i := range polygons {
		polygons[i].Diagonals = ordered(polygons[i].Diagonals, len(polygons[i].Ring))
	}
	return polygons, nil
}

// wedge returns the last half-edge from a that is not counter-clockwise of the direction to b.
func wedge(fans *geom.Fans, a, b int32) int32 {
	p, q := fans.Points[a], fans.Points[b]
	down := func(r geom.Point) bool { return r.Y < p.Y || r.Y == p.Y && r.X < p.X }
	lo, hi := fans.Start[a], fans.Start[a+1]
	for lo < hi {
		mid := lo + (hi-lo)/2
		r := fans.Points[fans.To[mid]]
		passed := down(q)
		if down(r) == passed {
			passed = r == q || geom.Orient(p, r, q) >= 0
		}
		if passed {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	if lo == fans.Start[a] {
		lo = fans.Start[a+1]
	}
	return lo - 1
}

// ordered returns the distinct diagonals of a ring of n corners, by their first position, and without its sides.
func ordered(pairs []geom.Edge, n int) []geom.Edge {
	start := make([]int, n+1)
	for _, d := range pairs {
		start[d[0]+1]++
	}
	for i := range n {
		start[i+1] += start[i]
	}
	sorted := make([]geom.Edge, len(pairs))
	for _, d := range pairs {
		sorted[start[d[0]]] = d
		start[d[0]]++
	}
	seen := slices.Repeat([]int32{-1}, n)
	return slices.DeleteFunc(sorted, func(d geom.Edge) bool {
		again := seen[d[1]] == d[0]
		seen[d[1]] = d[0]
		return again || d[1]-d[0] == 1 || int(d[1]-d[0]) == n-1
	})
}

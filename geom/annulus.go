package geom

import (
	"context"
	"slices"

	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/solve/minplus"
)

// Annulus is a face with one hole, which may be a lone point or a tree of fixed edges.
//
// The edges that bridge from the outer ring to the inner one bound a closed strip of triangles, and each of those
// stands on a chord that cuts a polygon off one ring. So the polygon program runs once on each ring, and the strip is
// a shortest path over the bridges. Some bridge leads left from the hole's leftmost point, and each is tried as a
// start.
type Annulus struct {
	points       []Point
	outer, inner ring
	steps        int32  // round the inner ring: 0 for a lone point
	bridges      []Edge // positions in the outer and the inner ring
}

// ring is a boundary, with the open edges between its own corners.
type ring struct {
	corners []int32
	chords  []Edge
}

// Annulus returns nil unless the face lists its open edges and has exactly one hole.
func (f *Face) Annulus(ctx context.Context, pool *parallel.Pool) (*Annulus, error) {
	piece := f.Pieces()
	if f.Complete || len(slices.Compact(slices.Sorted(slices.Values(piece)))) != 2 {
		return nil, nil
	}
	fans, err := f.Fans(ctx, pool)
	if err != nil {
		return nil, err
	}
	outside := piece[slices.Index(f.Points, leftmost(f.Points, identity(len(f.Points))))]
	a := &Annulus{points: f.Points}
	ringOf := func(v int32) *ring {
		if piece[v] == outside {
			return &a.outer
		}
		return &a.inner
	}
	position, ok := traceRings(f, fans, ringOf)
	if a.steps = int32(len(a.inner.corners)); !ok {
		return nil, nil
	} else if a.steps == 0 {
		a.inner.corners = []int32{int32(slices.IndexFunc(piece, func(p int32) bool { return p != outside }))}
	}
	if !a.inner.isHole(f.Points) {
		return nil, nil
	}
	for _, e := range f.Open {
		i, j := position[fans.Find(e[0], e[1])], position[fans.Find(e[1], e[0])]
		switch r := ringOf(e[0]); {
		case r == ringOf(e[1]):
			r.chords = append(r.chords, Edge{min(i, j), max(i, j)})
		case r == &a.outer:
			a.bridges = append(a.bridges, Edge{i, j})
		default:
			a.bridges = append(a.bridges, Edge{j, i})
		}
	}
	return a, nil
}

func leftmost(points []Point, among []int32) Point {
	best := points[among[0]]
	for _, v := range among {
		if before(points[v], best) {
			best = points[v]
		}
	}
	return best
}

// isHole reports whether the face lies outside the ring, and so to the left of its leftmost point.
func (r *ring) isHole(points []Point) bool {
	corner, n := leftmost(points, r.corners), len(r.corners)
	for i, v := range r.corners {
		from, to := points[r.corners[(i+n-1)%n]], points[r.corners[(i+1)%n]]
		if points[v] == corner && Orient(from, corner, to) <= 0 {
			return true
		}
	}
	return false
}

// traceRings follows the boundary, and gives each half-edge the position of its corner. It reports false if one ring
// would need two rounds.
func traceRings(f *Face, fans *Fans, ringOf func(v int32) *ring) (position []int32, ok bool) {
	const waiting, traced = 1, 2
	position, boundary := make([]int32, len(fans.To)), make([]uint8, len(fans.To))
	for _, e := range f.Boundary {
		boundary[fans.Find(e[0], e[1])] = waiting
	}
	for _, e := range f.Boundary {
		a, h, r := e[0], fans.Find(e[0], e[1]), ringOf(e[0])
		if boundary[h] == waiting && len(r.corners) > 0 {
			return nil, false
		}
		for boundary[h] == waiting {
			boundary[h] = traced
			b := fans.To[h]
			r.corners = append(r.corners, b)
			for h = fans.Find(b, a); ; {
				if h--; h < fans.Start[b] {
					h = fans.Start[b+1] - 1
				}
				if boundary[h] != 0 {
					break
				}
				position[h] = int32(len(r.corners) - 1)
			}
			a = b
		}
	}
	return position, true
}

// Memory returns the bytes that Solve needs.
func (a *Annulus) Memory() int64 {
	const bytesPerChord = 3*(8+16) + 8
	return 16*int64(len(a.outer.corners)+1)*int64(a.steps+1) + bytesPerChord*int64(len(a.outer.chords)+len(a.inner.chords))
}

// Slack is like [Polygon.Slack].
func (a *Annulus) Slack() float64 { return slack(len(a.outer.corners) + len(a.inner.corners) + 2) }

// Solve returns a lightest triangulation, or a heaviest. It returns nil if the open edges hold none.
func (a *Annulus) Solve(ctx context.Context, heaviest bool) ([]Triangle, error) {
	outer, inner := a.outer.corners, a.inner.corners
	corner, corners := leftmost(a.points, inner), slices.Concat(outer, outer, inner, inner)
	starts := slices.DeleteFunc(slices.Clone(a.bridges), func(e Edge) bool {
		return a.points[inner[e[1]]] != corner || !before(a.points[outer[e[0]]], corner)
	})
	var all shape
	all.set(a.points, heaviest, corners)
	triangles, err := minplus.Strip(ctx, &all,
		minplus.Ring{Corners: int32(len(outer)), Chords: a.outer.chords},
		minplus.Ring{Corners: a.steps, Chords: a.inner.chords}, a.bridges, starts)
	arrays.Relabel(triangles, corners)
	return triangles, err
}

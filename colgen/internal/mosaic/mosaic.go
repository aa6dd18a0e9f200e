// Package mosaic collects the triangles of a triangulation from many goroutines, and finds what they leave uncovered.
package mosaic

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/mwtcg/mwtcg/geom"
)

// Mosaic holds triangles in an order that does not depend on that of their coming.
// Of the three corners of a triangle, one is the middle from left to right, and a point is the middle of at most one
// triangle above it and one below. So each triangle has a place of its own.
type Mosaic struct {
	points []geom.Point
	places []geom.Triangle // the zero triangle marks a free place
	count  atomic.Int64
}

// New returns an empty one.
func New(points []geom.Point) *Mosaic {
	return &Mosaic{points: points, places: make([]geom.Triangle, 2*len(points))}
}

// Add adds new triangles.
func (m *Mosaic) Add(triangles []geom.Triangle) {
	m.count.Add(int64(len(triangles)))
	m.Replace(triangles)
}

// Replace may overwrite a face, since all its triangulations take the same places.
func (m *Mosaic) Replace(triangles []geom.Triangle) {
	for _, t := range triangles {
		place, turned := m.placeOf(t)
		m.places[place] = turned
	}
}

// placeOf also returns the triangle with its middle corner second.
func (m *Mosaic) placeOf(t geom.Triangle) (int, geom.Triangle) {
	rightwards := func(a, b int32) bool {
		p, q := m.points[a], m.points[b]
		return p.X < q.X || p.X == q.X && p.Y < q.Y
	}
	a, b, c := t[0], t[1], t[2]
	for rightwards(a, b) != rightwards(b, c) {
		a, b, c = b, c, a
	}
	place := 2 * int(b)
	if rightwards(a, b) {
		place++
	}
	return place, geom.Triangle{a, b, c}
}

// Triangles ends the collecting.
func (m *Mosaic) Triangles() []geom.Triangle {
	return slices.DeleteFunc(m.places, func(t geom.Triangle) bool { return t == geom.Triangle{} })
}

// Count returns the number of triangles so far.
func (m *Mosaic) Count() int { return int(m.count.Load()) }

// Renew brings the triangles of some faces up to date, after they may have been replaced.
func (m *Mosaic) Renew(triangles []geom.Triangle) {
	for i, t := range triangles {
		place, _ := m.placeOf(t)
		triangles[i] = m.places[place]
	}
}

// All yields the triangles so far.
func (m *Mosaic) All() iter.Seq[geom.Triangle] { return m.among(0, len(m.points)) }

// among yields the triangles whose middle corners are from lo to hi-1.
func (m *Mosaic) among(lo, hi int) iter.Seq[geom.Triangle] {
	return func(yield func(geom.Triangle) bool) {
		for _, t := range m.places[2*lo : 2*hi] {
			if t != (geom.Triangle{}) && !yield(t) {
				return
			}
		}
	}
}

// Rest returns the part within an outline of the points from lo to hi-1 that has no triangles yet, with the index of
// each of its points. No triangle may lie partly within the outline. It counts from lo, and so do the required edges.
func (m *Mosaic) Rest(lo, hi int, outline, required []geom.Edge) (*geom.Face, []int32) {
	// Each side of a triangle, and of the outside, leads one way. An edge is on the boundary if only one of its ways
	// is taken, and a point is if the hashes of the points that it leads to and from do not cancel.
	sides := func(visit func(a, b int32)) {
		for t := range m.among(lo, hi) {
			a, b, c := t[0]-int32(lo), t[1]-int32(lo), t[2]-int32(lo)
			visit(a, b)
			visit(b, c)
			visit(c, a)
		}
		for _, e := range outline {
			visit(e[1], e[0])
		}
	}
	hash := func(v int32) uint64 {
		high, low := bits.Mul64(uint64(v)^0x2d358dccaa6c78a5, uint64(v)*0x9e3779b97f4a7c15+0x8bb84b93962eacc9)
		return (high ^ low) << 1
	}
	const used = 1 // the hashes leave this bit free
	sums := make([]uint64, hi-lo)
	sides(func(a, b int32) { sums[a], sums[b] = (sums[a]+hash(b))|used, sums[b]-hash(a) })

	face, ids := new(geom.Face), []int32{}
	for v, sum := range sums {
		if sums[v] = 0; sum != used {
			face.Points, ids = append(face.Points, m.points[lo+v]), append(ids, int32(lo+v))
			sums[v] = uint64(len(ids))
		}
	}
	sides(func(a, b int32) {
		if sums[a] > 0 && sums[b] > 0 {
			face.Boundary = append(face.Boundary, geom.Edge{int32(sums[b] - 1), int32(sums[a] - 1)})
		}
	})
	undirected := func(e geom.Edge) int64 { return int64(min(e[0], e[1]))<<32 | int64(max(e[0], e[1])) }
	byEnds := func(e, f geom.Edge) int { return cmp.Compare(undirected(e), undirected(f)) }
	slices.SortFunc(face.Boundary, byEnds)
	var untouched []geom.Edge
	for _, e := range required {
		a, b := int32(sums[e[0]])-1, int32(sums[e[1]])-1
		if _, taken := slices.BinarySearchFunc(face.Boundary, geom.Edge{a, b}, byEnds); a >= 0 && b >= 0 && !taken {
			untouched = append(untouched, geom.Edge{a, b}, geom.Edge{b, a})
		}
	}
	edges := face.Boundary
	for face.Boundary = edges[:0]; len(edges) > 0; edges = edges[1:] {
		if len(edges) > 1 && undirected(edges[0]) == undirected(edges[1]) {
			edges = edges[1:]
		} else {
			face.Boundary = append(face.Boundary, edges[0])
		}
	}
	face.Boundary = append(face.Boundary, untouched...)
	return face, ids
}

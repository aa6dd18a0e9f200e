// Package mesh finds the way about a fixed triangulation of a face.
package mesh

import (
	"cmp"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/halfedge"
)

// Mesh is a triangulation that knows the half-edges at each point.
type Mesh struct {
	halfedge.Mesh
	Points []geom.Point

	leaving func(a int32) []int32
}

// New returns the mesh of a triangulation of a face.
func New(face *geom.Face, triangles []geom.Triangle) *Mesh {
	m := &Mesh{Points: face.Points}
	m.From, m.Twin = make([]int32, 0, 3*len(triangles)), make([]int32, 3*len(triangles))
	for _, t := range triangles {
		m.From = append(m.From, t[:]...)
	}
	n := int32(len(face.Points))
	m.leaving = arrays.Group(n, func(add func(a, h int32)) {
		for h, a := range m.From {
			add(a, int32(h))
		}
	})
	fixed := arrays.Group(n, func(add func(a, b int32)) {
		for _, e := range face.Boundary {
			add(e[0], e[1])
		}
	})
	arriving := make([]int32, n) // from each neighbour of the current point
	for a := range n {
		for _, h := range m.leaving(a) {
			arriving[m.Apex(h)] = halfedge.Prev(h)
		}
		for _, b := range fixed(a) {
			arriving[b] = halfedge.None
		}
		for _, h := range m.leaving(a) {
			m.Twin[h] = arriving[m.To(h)]
		}
	}
	return m
}

// Leaving returns the half-edges from a, in no order.
func (m *Mesh) Leaving(a int32) []int32 { return m.leaving(a) }

// Left returns the triangle on the left of ab and its third corner, or -1 twice. A hub at one end costs nothing.
func (m *Mesh) Left(a, b int32) (triangle, apex int32) {
	if from, to := m.leaving(a), m.leaving(b); len(from) <= len(to) {
		if i := slices.IndexFunc(from, func(h int32) bool { return m.To(h) == b }); i >= 0 {
			return from[i] / 3, m.Apex(from[i])
		}
	} else if i := slices.IndexFunc(to, func(h int32) bool { return m.Apex(h) == a }); i >= 0 {
		return to[i] / 3, m.To(to[i])
	}
	return -1, -1
}

// Cross calls visit with each triangle that the segment ab enters. It reports whether the segment stays inside the
// face, passes over no point, and is not an edge itself.
func (m *Mesh) Cross(a, b int32, visit func(triangle int32)) bool {
	if len(m.leaving(b)) < len(m.leaving(a)) {
		a, b = b, a
	}
	side := func(v int32) int { return geom.Orient(m.Points[a], m.Points[b], m.Points[v]) }
	i := slices.IndexFunc(m.leaving(a), func(h int32) bool { return side(m.To(h)) < 0 && side(m.Apex(h)) > 0 })
	if i < 0 {
		return false
	}
	h := halfedge.Next(m.leaving(a)[i])
	for visit(h / 3); m.Twin[h] != halfedge.None; {
		h = m.Twin[h]
		visit(h / 3)
		switch apex := m.Apex(h); side(apex) {
		case 0:
			return apex == b
		case 1:
			h = halfedge.Next(h)
		default:
			h = halfedge.Prev(h)
		}
	}
	return false
}

// Fits reports whether a triangle of the face can have the segment from a to b for a side, and lie on its left.
func (m *Mesh) Fits(a, b int32) bool {
	triangle, _ := m.Left(a, b)
	return triangle >= 0 || m.Cross(a, b, func(int32) {})
}

// Below reports whether p comes before q by height: by y, and then by x. An edge runs up from its lower end.
func Below(p, q geom.Point) bool { return p.Y < q.Y || p.Y == q.Y && p.X < q.X }

// CompareDirections orders two points counter-clockwise round a centre, from the positive x axis.
func CompareDirections(centre, p, q geom.Point) int {
	return cmp.Or(int(arrays.Flag(Below(p, centre)))-int(arrays.Flag(Below(q, centre))), geom.Orient(centre, q, p))
}

// IsHull reports whether the only boundary is that of the convex hull.
func (m *Mesh) IsHull() bool {
	hull, _ := geom.Hull(m.Points)
	boundary := 0
	for _, twin := range m.Twin {
		boundary += int(arrays.Flag(twin == halfedge.None))
	}
	return boundary == len(hull) && !slices.ContainsFunc(geom.HullFace(nil, hull).Boundary, func(e geom.Edge) bool {
		triangle, _ := m.Left(e[0], e[1])
		return triangle < 0
	})
}

// Has reports whether a triangle is one of the mesh's.
func (m *Mesh) Has(t geom.Triangle) bool {
	_, apex := m.Left(t[0], t[1])
	return apex == t[2]
}

// BoundaryBetween reports whether a boundary edge at a lies strictly within the angle from b counter-clockwise to c,
// which is less than half a turn.
func (m *Mesh) BoundaryBetween(a, b, c int32) bool {
	between := func(v int32) bool {
		return v != b && v != c && geom.Orient(m.Points[a], m.Points[b], m.Points[v]) > 0 &&
			geom.Orient(m.Points[a], m.Points[v], m.Points[c]) > 0
	}
	return slices.ContainsFunc(m.leaving(a), func(h int32) bool {
		return m.Twin[h] == halfedge.None && between(m.To(h)) || m.CCW(h) == halfedge.None && between(m.Apex(h))
	})
}

// HasEdge reports whether ab is an edge of the mesh.
func (m *Mesh) HasEdge(a, b int32) bool {
	if len(m.leaving(b)) < len(m.leaving(a)) {
		a, b = b, a
	}
	return slices.ContainsFunc(m.leaving(a), func(h int32) bool { return m.To(h) == b || m.Apex(h) == b })
}

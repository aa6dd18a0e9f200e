// Package mesh finds the way about a fixed triangulation of a face.
package mesh

import "github.com/mwtcg/mwtcg/geom"

// Mesh lists the triangles round each point.
type Mesh struct {
	Points    []geom.Point
	Triangles []geom.Triangle

	start   []int32
	corners []int32 // three times a triangle's index, and the corner's
}

// New returns the mesh of some triangles, which it keeps and does not change.
func New(points []geom.Point, triangles []geom.Triangle) *Mesh {
	m := &Mesh{points, triangles, make([]int32, len(points)+1), make([]int32, 3*len(triangles))}
	for _, t := range triangles {
		for _, a := range t {
			m.start[a]++
		}
	}
	for a := range points {
		m.start[a+1] += m.start[a]
	}
	for i, t := range triangles {
		for k, a := range t {
			m.start[a]--
			m.corners[m.start[a]] = int32(3*i + k)
		}
	}
	return m
}

func (m *Mesh) around(a int32) []int32 { return m.corners[m.start[a]:m.start[a+1]] }

// after returns the point that is so many steps counter-clockwise from a corner.
func (m *Mesh) after(corner, steps int32) int32 { return m.Triangles[corner/3][(corner+steps)%3] }

// Left returns the triangle on the left of ab and its third corner, or -1 twice. A hub at one end costs nothing.
func (m *Mesh) Left(a, b int32) (triangle, apex int32) {
	steps := int32(1)
	if len(m.around(b)) < len(m.around(a)) {
		a, b, steps = b, a, 2
	}
	for _, c := range m.around(a) {
		if m.after(c, steps) == b {
			return c / 3, m.after(c, 3-steps)
		}
	}
	return -1, -1
}

// Cross calls visit with each edge that the segment ab crosses, which must pass over no point. It reports whether the
// segment stays among the triangles, and is not an edge itself.
func (m *Mesh) Cross(a, b int32, visit func(geom.Edge)) bool {
	if len(m.around(b)) < len(m.around(a)) {
		a, b = b, a
	}
	side := func(v int32) int { return geom.Orient(m.Points[a], m.Points[b], m.Points[v]) }
	for _, c := range m.around(a) {
		right, left := m.after(c, 1), m.after(c, 2)
		if side(right) >= 0 || side(left) <= 0 {
			continue
		}
		for {
			visit(geom.Edge{right, left})
			switch _, apex := m.Left(left, right); {
			case apex == b:
				return true
			case apex < 0 || side(apex) == 0:
				return false
			case side(apex) < 0:
				right = apex
			default:
				left = apex
			}
		}
	}
	return false
}

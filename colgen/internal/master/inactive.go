package master

import (
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/plane/mesh"
)

// A triangle of the master's first triangulation is inactive, with the value 1, until another column overlaps it. The
// engine sees only the triangles that are active, and no row between one of those and one that is not.
//
// That loses nothing. The rows within a patch of active triangles make the columns cover it evenly. And each patch has
// a row for a point or for a boundary edge, which makes them cover it once. So the rows round the patch hold by
// themselves, and their duals can stay as they were.

// activateUnder activates the triangles that a candidate overlaps. It is empty, so each of them meets one of its sides.
func (m *Master) activateUnder(t geom.Triangle) {
	for k, a := range t {
		b := t[(k+1)%3]
		if i, _ := m.mesh.Left(a, b); i >= 0 {
			m.activate(i)
			continue
		}
		if e, _ := side(t, k); m.hasRow(e) && m.rows[m.rowOf[e]].rhs == 0 {
			continue // walked already
		}
		// The skeleton may leave an edge that crosses the boundary.
		for i, fits := int32(0), m.mesh.Cross(a, b, m.activate); !fits && m.inactive > 0; i++ {
			m.activate(i)
		}
	}
}

// activate activates a triangle, and those to its left as far as one that covers a point or lies on the boundary.
func (m *Master) activate(i int32) {
	for i >= 0 && !m.active[i] {
		t := m.mesh.Triangle(i)
		m.active[i], m.inactive = true, m.inactive-1
		if m.record(t); m.pricer.Covered(t) >= 0 {
			return
		}
		for k, a := range t {
			if b := t[(k+1)%3]; mesh.Below(m.mesh.Points[b], m.mesh.Points[a]) { // the one side that runs down
				i, _ = m.mesh.Left(b, a)
			}
		}
	}
}

// live reports whether the engine needs a row: no triangle beside its edge is inactive.
func (m *Master) live(r *row) bool {
	return !slices.ContainsFunc(r.beside[:], func(i int32) bool { return i >= 0 && !m.active[i] })
}

// WithInactive appends the inactive triangles.
func (m *Master) WithInactive(triangles []geom.Triangle) []geom.Triangle {
	triangles = slices.Grow(triangles, m.inactive)
	for i, active := range m.active {
		if !active {
			triangles = append(triangles, m.mesh.Triangle(int32(i)))
		}
	}
	return triangles
}

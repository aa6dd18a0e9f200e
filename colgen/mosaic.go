package colgen

import (
	"slices"

	"github.com/mwtcg/mwtcg/geom"
)

// mosaic collects the triangles of a triangulation from many goroutines, in an order that does not depend on theirs.
// Of the three corners of a triangle, one is the middle from left to right, and a point is the middle of at most one
// triangle above it and one below. So each triangle has a place of its own.
type mosaic struct {
	points []Point
	places []geom.Triangle // the zero triangle marks a free place
}

func newMosaic(points []Point) *mosaic {
	return &mosaic{points, make([]geom.Triangle, 2*len(points))}
}

func (m *mosaic) add(triangles []geom.Triangle) {
	rightwards := func(a, b int32) bool {
		p, q := m.points[a], m.points[b]
		return p.X < q.X || p.X == q.X && p.Y < q.Y
	}
	for _, t := range triangles {
		a, b, c := t[0], t[1], t[2]
		for rightwards(a, b) != rightwards(b, c) {
			a, b, c = b, c, a
		}
		place := 2 * int(b)
		if rightwards(a, b) {
			place++
		}
		m.places[place] = geom.Triangle{a, b, c}
	}
}

// triangles ends the collecting.
func (m *mosaic) triangles() []geom.Triangle {
	return slices.DeleteFunc(m.places, func(t geom.Triangle) bool { return t == geom.Triangle{} })
}

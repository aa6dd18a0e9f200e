// Package indices orders and renumbers edges and triangles, which needs no coordinates.
package indices

import (
	"slices"

	"github.com/mwtcg/mwtcg/geom"
)

// CompareEdges orders edges by their ends.
func CompareEdges(e, f geom.Edge) int { return slices.Compare(e[:], f[:]) }

// CompareTriangles orders triangles by their corners.
func CompareTriangles(t, u geom.Triangle) int { return slices.Compare(t[:], u[:]) }

// LeastFirst turns a triangle so that it starts at its least corner.
func LeastFirst(t geom.Triangle) geom.Triangle {
	for t[0] > t[1] || t[0] > t[2] {
		t = geom.Triangle{t[1], t[2], t[0]}
	}
	return t
}

// Relabel replaces each corner by its entry in ids, if there are any.
func Relabel(triangles []geom.Triangle, ids []int32) {
	if ids == nil {
		return
	}
	for i, t := range triangles {
		triangles[i] = geom.Triangle{ids[t[0]], ids[t[1]], ids[t[2]]}
	}
}

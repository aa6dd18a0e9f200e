package skeleton

import (
	"github.com/mwtcg/mwtcg/geom"
)

// Faces are independent parts of the problem: an optimal triangulation of each gives one of the whole. Their indices
// refer to the points of the whole.
type Faces struct {
	Node int // of the tree; their points are all under it

	Triangles []geom.Triangle // the faces that are triangles already
	Polygons  []geom.Polygon  // the others with nothing inside
	Holed     []Holed         // the rest
}

// Holed is a face with points or fixed edges inside. Its own indices refer to its own points.
type Holed struct {
	geom.Face
	IDs []int32 // the index in the whole of each point, or nil if the face has them all
}

// Whole returns the index in the whole of one of the face's points.
func (f *Holed) Whole(v int32) int32 {
	if f.IDs == nil {
		return v
	}
	return f.IDs[v]
}

// adopt takes over the parts of a face whose points have these indices.
func (f *Faces) adopt(parts *Faces, ids []int32) {
	relabel := func(list []int32) {
		for i, v := range list {
			list[i] = ids[v]
		}
	}
	for i := range parts.Triangles {
		relabel(parts.Triangles[i][:])
	}
	for _, p := range parts.Polygons {
		relabel(p.Ring)
	}
	for _, h := range parts.Holed {
		relabel(h.IDs)
	}
	f.Triangles, f.Polygons = append(f.Triangles, parts.Triangles...), append(f.Polygons, parts.Polygons...)
	f.Holed = append(f.Holed, parts.Holed...)
}

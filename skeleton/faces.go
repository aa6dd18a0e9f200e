package skeleton

import (
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/skeleton/internal/part"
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

// Handler receives faces, perhaps on several goroutines at once. It may keep only their Holed after it returns.
type Handler func(*Faces) error

func (h Handler) take(f *part.Faces) error { return h(publish(f)) }

func publish(f *part.Faces) *Faces {
	faces := &Faces{Node: f.Node, Triangles: f.Triangles, Polygons: f.Polygons}
	for _, h := range f.Holed {
		faces.Holed = append(faces.Holed, Holed(h))
	}
	return faces
}

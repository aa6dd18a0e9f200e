package geom

import (
	"context"
	"slices"

	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// Face is a region to triangulate, with every point on or inside it.
type Face struct {
	// Points are distinct.
	Points []Point
	// Boundary holds the fixed edges, with the face on their left. One with the face on both sides appears in both
	// directions. No two cross, and none passes over a point.
	Boundary []Edge
	// Open holds, once each, the other edges that a triangulation may use. It is ignored if Complete is set.
	Open []Edge
	// Complete says that any segment that fits may be used. [Face.Fans] then lists them all, whether they fit or not,
	// which is the same if the face is the convex hull of Points.
	Complete bool
}

// HullFace returns the complete face inside a hull from [Hull].
func HullFace(points []Point, hull []int32) *Face {
	f := &Face{Points: points, Boundary: make([]Edge, len(hull)), Complete: true}
	for i, a := range hull {
		f.Boundary[i] = Edge{a, hull[(i+1)%len(hull)]}
	}
	return f
}

// Index returns a tree over a copy of the face's points, labelled by their indices.
func (f *Face) Index(ctx context.Context, pool *parallel.Pool) (*Tree, error) {
	return NewTree(ctx, slices.Clone(f.Points), identity(len(f.Points)), pool)
}

// Cost returns half the total perimeter of the triangles. For a triangulation of the face, that counts each inner
// edge whole and each side of the boundary by half, so the costs of faces add up.
func (f *Face) Cost(triangles []Triangle) float64 {
	var sum Sum
	for _, t := range triangles {
		a, b, c := f.Points[t[0]], f.Points[t[1]], f.Points[t[2]]
		sum.Add(Dist(a, b) + Dist(b, c) + Dist(c, a))
	}
	return sum.Value() / 2
}

// Outline returns the length of the boundary, without the edges that have the face on both sides.
func (f *Face) Outline() float64 {
	listed := make(map[Edge]bool, len(f.Boundary))
	for _, e := range f.Boundary {
		listed[e] = true
	}
	var sum Sum
	for _, e := range f.Boundary {
		if !listed[Edge{e[1], e[0]}] {
			sum.Add(Dist(f.Points[e[0]], f.Points[e[1]]))
		}
	}
	return sum.Value()
}

// Pieces labels each point with one point of its connected piece of the boundary. A lone point is a piece.
func (f *Face) Pieces() []int32 {
	pieces := arrays.Forest(identity(len(f.Points)))
	for _, e := range f.Boundary {
		pieces.Unite(e[0], e[1])
	}
	for v := range pieces {
		pieces[v] = pieces.Root(int32(v))
	}
	return pieces
}

func identity(n int) []int32 {
	ids := make([]int32, n)
	for i := range ids {
		ids[i] = int32(i)
	}
	return ids
}

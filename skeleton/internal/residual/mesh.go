// Package residual finds the edges that pass the diamond test where points see far: on the shores of empty regions, and
// between lines of points. Its mesh shows the residual regions before any edge is listed. So each is searched by
// itself, by triangular expansion, and only those with several holes need the LMT rule.
package residual

import (
	"context"
	"iter"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/halfedge"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/skeleton/internal/diamond"
	"github.com/mwtcg/mwtcg/skeleton/internal/part"
)

// Mesh is the constrained Delaunay triangulation of a face. A half-edge has no twin where its edge is fixed.
type Mesh struct {
	halfedge.Mesh
	points   []geom.Point
	ids      []int32 // of the points in the whole, or nil if it has them all
	base     diamondAngle
	pool     *parallel.Pool
	place    []int32 // by half-edge, the position of its corner in a polygon, or the complement of its point in a Face
	searches parallel.Scratch[fanSearch]
}

// New returns the mesh of a face. If that has constrained edges, the diamond test is the narrower one.
func New(ctx context.Context, face *part.Holed, constrained bool, pool *parallel.Pool) (_ *Mesh, err error) {
	m := &Mesh{points: face.Points, ids: face.IDs, base: diamondAngle{diamond.Plain, 1 / diamond.Plain}, pool: pool}
	if constrained {
		m.base = diamondAngle{diamond.Constrained, 1 / diamond.Constrained}
	}
	m.Mesh, err = face.DelaunayMesh(ctx)
	m.place = make([]int32, len(m.From))
	return m, err
}

const none = halfedge.None

func next(h int32) int32 { return halfedge.Next(h) }
func prev(h int32) int32 { return halfedge.Prev(h) }

// id returns the index in the whole of a point.
func (m *Mesh) id(v int32) int32 {
	if m.ids == nil {
		return v
	}
	return m.ids[v]
}

// Fix fixes the edge of a half-edge, and reports whether it was open.
func (m *Mesh) Fix(h int32) bool {
	twin := m.Twin[h]
	if twin != none {
		m.Twin[h], m.Twin[twin] = none, none
	}
	return twin != none
}

// wedge yields the half-edges of a corner, counter-clockwise up to a fixed edge or for a whole turn.
func (m *Mesh) wedge(corner int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for h := corner; yield(h); {
			if h = m.CCW(h); h == none || h == corner {
				return
			}
		}
	}
}

// following returns the fixed edge after a fixed edge, along the boundary.
func (m *Mesh) following(h int32) int32 {
	for h = next(h); m.Twin[h] != none; {
		h = next(m.Twin[h])
	}
	return h
}

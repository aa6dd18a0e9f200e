// Package candidates lists the empty triangles whose reduced cost may be negative, and keeps them in zstd shards.
package candidates

import (
	"context"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/solve/mesh"
	"github.com/mwtcg/mwtcg/pricing/internal/star"
)

// Space is where triangles are searched for. It is safe for concurrent use.
type Space struct {
	points []geom.Point
	tree   *geom.Tree
	// Edges is nil if the face is complete. Otherwise, outward has the half-edges with no triangle on their left.
	Edges   *geom.Fans
	outward arrays.Bitset
	// A complete face has a mesh instead, unless its boundary is only the hull.
	mesh *mesh.Mesh
}

// NewSpace returns the space of a face, which needs the mesh of a triangulation if it is complete.
func NewSpace(ctx context.Context, face *geom.Face, m *mesh.Mesh, pool *parallel.Pool) (in *Space, err error) {
	in = &Space{points: face.Points}
	if in.tree, err = face.Index(ctx, pool); err != nil {
		return nil, err
	}
	if face.Complete {
		if !m.IsHull() {
			in.mesh = m
		}
		return in, nil
	}
	if in.Edges, err = face.Fans(ctx, pool); err != nil {
		return nil, err
	}
	in.outward = arrays.NewBitset(len(in.Edges.To))
	for _, e := range face.Boundary {
		in.outward.Add(in.Edges.Find(e[1], e[0]))
	}
	for _, e := range face.Boundary {
		in.outward.Remove(in.Edges.Find(e[0], e[1]))
	}
	return in, nil
}

// look makes a rim on which lie all the face's triangles at a that are within a radius.
func (in *Space) look(s *star.Star, a int32, radius float64) {
	if in.Edges != nil {
		s.FromFan(in.Edges, a, radius)
	} else {
		s.FromTree(in.tree, in.points, a, radius)
	}
}

// holds reports whether a triangle on a rim is one of the face's.
//
// The skeleton may leave an edge that crosses the boundary. Its triangles are in no triangulation, so it does not matter
// to a bound whether they are listed.
func (in *Space) holds(t geom.Triangle) bool {
	if in.Edges == nil {
		return in.mesh == nil || in.mesh.Fits(t[0], t[1]) && in.mesh.Fits(t[2], t[0]) && in.mesh.Fits(t[1], t[2])
	}
	far := in.Edges.Find(t[1], t[2])
	return far >= 0 && !in.outward.Has(far) && in.tree.Empty(in.points[t[0]], in.points[t[1]], in.points[t[2]])
}

// Each calls visit with every triangle of the face, least corner first, until it fails.
func (in *Space) Each(ctx context.Context, visit func(geom.Triangle) error) (err error) {
	var s star.Star
	for a := int32(0); int(a) < len(in.points) && err == nil; a++ {
		in.look(&s, a, infinity)
		err = ctx.Err()
		s.Triangles(func(pairs []star.Pair) {
			for _, p := range pairs {
				if t := (geom.Triangle{a, s.Rim[p.I], s.Rim[p.J]}); err == nil && a < min(t[1], t[2]) && in.holds(t) {
					err = visit(t)
				}
			}
		})
	}
	return err
}

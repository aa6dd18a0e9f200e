// Package candidates lists the empty triangles whose reduced cost may be negative, and keeps them in zstd shards.
package candidates

import (
	"cmp"
	"context"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/plane/mesh"
	"github.com/mwtcg/mwtcg/pricing/internal/star"
)

// Space is where triangles are searched for. It is safe for concurrent use.
type Space struct {
	points []geom.Point
	// The rims of a complete face come from a tree of all its points. It has a mesh too, unless it is the whole hull.
	tree *geom.Tree
	mesh *mesh.Mesh

	// Edges is nil if the face is complete. Otherwise the rims come from it, and may leave out points that are in the
	// way. Then the tree has one point of each piece of the boundary.
	Edges *geom.Fans
	// wedges numbers the angle between boundary edges on the left of each half-edge, or has outside.
	wedges []int32
}

const outside = -1

// NewSpace returns the space of a face, which needs the mesh of a triangulation if it is complete.
func NewSpace(ctx context.Context, face *geom.Face, m *mesh.Mesh, pool *parallel.Pool) (in *Space, err error) {
	in = &Space{points: face.Points}
	if face.Complete {
		if !m.IsHull() {
			in.mesh = m
		}
		in.tree, err = face.Index(ctx, pool)
		return in, err
	}
	if in.Edges, err = face.Fans(ctx, pool); err != nil {
		return nil, err
	}
	var markers []geom.Point
	for v, piece := range face.Pieces() {
		if int32(v) == piece {
			markers = append(markers, face.Points[v])
		}
	}
	if in.tree, err = geom.NewTree(ctx, markers, make([]int32, len(markers)), pool); err != nil {
		return nil, err
	}
	in.setWedges(face.Boundary)
	return in, nil
}

func (in *Space) setWedges(boundary []geom.Edge) {
	fans := in.Edges
	in.wedges = make([]int32, len(fans.To))
	const unknown, opens = 0, 1
	for _, e := range boundary {
		in.wedges[fans.Find(e[1], e[0])] = outside
	}
	for _, e := range boundary {
		in.wedges[fans.Find(e[0], e[1])] = opens
	}
	for a := range in.points {
		round, wedge := in.wedges[fans.Start[a]:fans.Start[a+1]], int32(unknown)
		for i := range round {
			if round[i] == opens {
				round[i] = int32(i) + 1
			}
			wedge = cmp.Or(round[i], wedge)
		}
		for i := range round {
			wedge = cmp.Or(round[i], wedge)
			round[i] = wedge
		}
	}
}

// inWedge reports whether the angle at a from one half-edge to another is in the face, with no boundary edge in it.
func (in *Space) inWedge(a, out, back int32) bool {
	if out < 0 || back < 0 {
		return false
	}
	if back == in.Edges.Start[a] {
		back = in.Edges.Start[a+1]
	}
	// An edge with the face all round it begins and ends one wedge.
	wedge, first := in.wedges[out], in.Edges.Start[a]+in.wedges[out]-1
	passes := out < first && first < back || back < out && (out < first || first < back)
	return wedge != outside && wedge == in.wedges[back-1] && (wedge == 0 || !passes)
}

// rim is the points round a centre, with what has been found out about them.
type rim struct {
	star.Star
	Centre int32
	known  [][2]int32 // by place: the half-edge to it and back, or whether those fit; 0 until it is asked for
}

// look makes a rim on which lie all the face's triangles at a that are within a radius.
func (in *Space) look(r *rim, a int32, radius float64) {
	if r.Centre = a; in.Edges != nil {
		r.FromFan(in.Edges, a, radius)
	} else {
		r.FromTree(in.tree, in.points, a, radius)
	}
	if in.Edges != nil || in.mesh != nil {
		r.known = append(r.known[:0], make([][2]int32, len(r.Rim))...)
	}
}

// spokes returns the half-edges to a point of the rim and back. They are negative if the face has no such, and in a
// complete face they tell no more.
func (in *Space) spokes(r *rim, i int32) (out, back int32) {
	known, a, b := &r.known[i], r.Centre, r.Rim[i]
	switch {
	case *known != [2]int32{}:
	case in.Edges != nil:
		*known = [2]int32{in.Edges.Find(a, b), in.Edges.Find(b, a)}
	case in.mesh.Cross(a, b, func(int32) {}):
		*known = [2]int32{1, 1}
	default:
		left, _ := in.mesh.Left(a, b)
		right, _ := in.mesh.Left(b, a)
		*known = [2]int32{left, right}
	}
	return known[0], known[1]
}

// holds reports whether a triangle on a rim is one of the face's.
//
// If no side crosses the boundary, a triangle that is not empty has a boundary edge entering at a corner, or holds a
// whole piece. The skeleton may leave an edge that does cross. Its triangles are in no triangulation, so it does not
// matter to a bound whether they are listed.
func (in *Space) holds(r *rim, p star.Pair) bool {
	if in.Edges == nil && in.mesh == nil {
		return true
	}
	a, b, c := r.Centre, r.Rim[p.I], r.Rim[p.J]
	ab, ba := in.spokes(r, p.I)
	ac, ca := in.spokes(r, p.J)
	if in.Edges == nil { // it is empty, so only a boundary edge at a can cross its far side alone
		return ab >= 0 && ca >= 0 && !in.mesh.BoundaryBetween(a, b, c)
	}
	if !in.inWedge(a, ab, ac) {
		return false
	}
	bc := in.Edges.Find(b, c)
	return in.inWedge(b, bc, ba) && in.inWedge(c, ca, in.Edges.Find(c, b)) &&
		in.tree.Empty(in.points[a], in.points[b], in.points[c])
}

// Each calls visit with every triangle of the face, least corner first, until it fails.
func (in *Space) Each(ctx context.Context, visit func(geom.Triangle) error) (err error) {
	var r rim
	for a := int32(0); int(a) < len(in.points) && err == nil; a++ {
		in.look(&r, a, infinity)
		err = ctx.Err()
		r.Triangles(func(pairs []star.Pair) {
			for _, p := range pairs {
				if t := (geom.Triangle{a, r.Rim[p.I], r.Rim[p.J]}); err == nil && a < min(t[1], t[2]) && in.holds(&r, p) {
					err = visit(t)
				}
			}
		})
	}
	return err
}

package lmt

import (
	"cmp"
	"context"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/skeleton/internal/part"
	"github.com/mwtcg/mwtcg/skeleton/internal/patch"
)

// Faces returns the faces of a patch that has every point, with no rule applied.
func Faces(ctx context.Context, whole *patch.Patch, points []geom.Point, pool *parallel.Pool) (*part.Faces, error) {
	var g graph
	if err := g.load(ctx, whole, points, pool); err != nil {
		return nil, err
	}
	return g.faces(ctx)
}

func (g *graph) faces(ctx context.Context) (*part.Faces, error) {
	faces := &part.Faces{Node: 1}
	if err := new(tracer).trace(ctx, g, faces, nil); err != nil {
		return nil, err
	}
	return faces, nil
}

// Split applies the rule to all of a face, with the exact test of emptiness. It returns nil if no triangulation is
// left.
func Split(ctx context.Context, f *geom.Face, heaviest bool, pool *parallel.Pool) (*part.Faces, error) {
	fitting, err := f.Fitting(ctx)
	if err != nil {
		return nil, err
	}
	whole, err := patch.OfFace(ctx, &geom.Face{Points: f.Points, Boundary: f.Boundary, Open: fitting}, pool)
	if err != nil {
		return nil, err
	}
	g := rule{heaviest: heaviest}
	if g.exact, err = f.Index(ctx, pool); err != nil {
		return nil, err
	}
	if err := g.begin(ctx, whole, f.Points, pool); err != nil {
		return nil, err
	}
	if err := g.settle(ctx); err != nil {
		return nil, err
	}
	// Once every edge has its triangles they cover the face, and an edge is spanned exactly if another crosses it.
	if err := g.fix(ctx); err != nil || !g.covered() {
		return nil, err
	}
	return g.faces(ctx)
}

// FixedEdges applies the rule to a patch, and returns the half-edges that are then fixed, by their points.
func FixedEdges(
	ctx context.Context, p *patch.Patch, points []geom.Point, pool *parallel.Pool,
) (edges []geom.Edge, _ error) {
	var g rule
	if err := g.begin(ctx, p, points, pool); err != nil {
		return nil, err
	}
	if err := cmp.Or(g.settle(ctx), g.fix(ctx)); err != nil {
		return nil, err
	}
	for a := range g.inner {
		for h := range g.fixedAt(a) {
			if g.state[h] == fixed {
				edges = append(edges, geom.Edge{g.ids[a], g.ids[g.to[h]]})
			}
		}
	}
	return edges, nil
}

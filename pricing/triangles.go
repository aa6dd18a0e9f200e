package pricing

import (
	"context"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/plane/mesh"
	"github.com/mwtcg/mwtcg/pricing/internal/candidates"
)

// Triangles calls visit once with each empty triangle that the edges of a face allow, until visit fails.
func Triangles(ctx context.Context, face *geom.Face, pool *parallel.Pool, visit func(geom.Triangle) error) error {
	var m *mesh.Mesh
	if face.Complete {
		first, err := face.Delaunay(ctx)
		if err != nil {
			return err
		}
		m = mesh.New(face, first)
	}
	in, err := candidates.NewSpace(ctx, face, m, pool)
	if err != nil {
		return err
	}
	if face.Complete {
		return in.Each(ctx, visit)
	}
	// A triangle with a side that crosses the boundary may pass for empty.
	tree, err := face.Index(ctx, pool)
	if err != nil {
		return err
	}
	return in.Each(ctx, func(t geom.Triangle) error {
		if !tree.Empty(face.Points[t[0]], face.Points[t[1]], face.Points[t[2]]) {
			return nil
		}
		return visit(t)
	})
}

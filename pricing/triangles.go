package pricing

import (
	"cmp"
	"context"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/solve/empty"
)

// Triangles calls visit once with each empty triangle that the edges of a face allow, until visit fails.
func Triangles(ctx context.Context, face *geom.Face, pool *parallel.Pool, visit func(geom.Triangle) error) error {
	graph, err := empty.New(ctx, face, pool)
	var tree *geom.Tree // for the triangles with a side that crosses the boundary, which the graph may take for empty
	if err == nil && !face.Complete {
		tree, err = face.Index(ctx, pool)
	}
	var lister empty.Lister
	for a := range int32(len(face.Points)) {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		ups := graph.Ups(a)
		lister.Above(graph, a, func(triangles []empty.Triangle) {
			for _, t := range triangles {
				b, c := ups[t.I], ups[t.J]
				if err == nil && (tree == nil || tree.Empty(face.Points[a], face.Points[b], face.Points[c])) {
					err = visit(arrays.LeastFirst(geom.Triangle{a, b, c}))
				}
			}
		})
	}
	return err
}

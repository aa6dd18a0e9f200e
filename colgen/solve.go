// Package colgen finds the minimum-weight triangulation of a planar point set, and proves it optimal.
//
// Geometric rules first cut the convex hull into independent faces. A face with nothing inside is solved by dynamic
// programming. Every other face goes to the LP that has a column for each empty triangle, costing half its perimeter,
// and a row for each edge, which says that the triangles on its two sides have equal totals. The master starts from
// the greedy triangulation and gains columns by pricing. If its optimum is fractional, the search branches on edges.
//
// No bound is taken from an LP engine. Its duals are only hints, which pricing turns into a proof in integers.
package colgen

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/lp/engines"
	"github.com/mwtcg/mwtcg/internal/parallel"
	"github.com/mwtcg/mwtcg/internal/pointset"
	"github.com/mwtcg/mwtcg/skeleton"
	"github.com/mwtcg/mwtcg/store"
)

const defaultShardMemory = 64 << 20

// Solve returns a minimum-weight triangulation of the points, which it does not change. Repeated points count once.
// If ctx ends first, it returns ctx's error. Calls may run concurrently.
func Solve(ctx context.Context, points []Point, options Options) (*Result, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	s := &solver{pool: parallel.NewPool(options.Workers), reduce: options.Reduce}
	load, name, err := engines.Choose(options.Engine.String())
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrOptions, err)
	}
	s.engine = load
	set, err := pointset.New(points, s.pool)
	if err != nil {
		return nil, err
	}
	if s.space, err = store.NewSpace(options.WorkDir, defaultShardMemory, s.pool.Workers()); err != nil {
		return nil, err
	}
	defer s.space.Close()
	result, err := s.triangulate(ctx, set)
	if err != nil {
		return nil, err
	}
	result.NumPoints, result.Stats.Reduce = len(points), options.Reduce
	if err := cmp.Or(result.Stats.Engine.UnmarshalText([]byte(name)), result.restore(set)); err != nil {
		return nil, err
	}
	return result, nil
}

// triangulate solves the points of the tree, by their indices in it.
func (s *solver) triangulate(ctx context.Context, set *pointset.Set) (*Result, error) {
	tree, points, hull, flat := set.Tree, set.Points, set.Hull, set.Flat
	r := &Result{Hull: hull, Summary: Summary{Status: Optimal, NumDistinct: len(points), NumHull: len(hull)}}
	if !flat {
		s.points, s.mosaic = points, newMosaic(points)
		problem := skeleton.Problem{Tree: tree, Hull: hull, Pool: s.pool}
		reduce := [...]func(context.Context, skeleton.Handler) error{
			ReduceLMT: problem.LMT, ReduceDiamond: problem.Diamond, ReduceBeta: problem.Beta, ReduceNone: problem.None,
		}[s.reduce]
		if err := reduce(ctx, func(faces *skeleton.Faces) error { return s.solveFaces(ctx, faces) }); err != nil {
			return nil, err
		}
		r.Triangles = s.mosaic.triangles()
		if want := 2*len(points) - len(hull) - 2; len(r.Triangles) != want {
			return nil, fmt.Errorf("%w: the faces hold %d triangles, not %d", errInternal, len(r.Triangles), want)
		}
	}
	var weight geom.Sum
	for e := range r.Edges() {
		weight.Add(geom.Dist(points[e[0]], points[e[1]]))
		r.NumEdges++
	}
	r.NumTriangles, r.Weight = len(r.Triangles), weight.Value()
	r.Bound = s.tally.bound(r.Weight)
	r.Stats = s.tally.stats
	r.Stats.ShardBytes = s.space.Written()
	return r, nil
}

// restore returns a result to the caller's indices and scale.
func (r *Result) restore(set *pointset.Set) error {
	ids := set.IDs
	relabel(r.Triangles, ids)
	for i, v := range r.Hull {
		r.Hull[i] = ids[v]
	}
	if r.Weight > 0 {
		r.Gap = (r.Weight - r.Bound) / r.Weight
	}
	r.Weight, r.Bound = set.Unscale(r.Weight), set.Unscale(r.Bound)
	if math.IsInf(r.Weight, 0) {
		return fmt.Errorf("%w: the coordinates are so large that the weight exceeds %.3g", ErrInput, math.MaxFloat64)
	}
	return nil
}

// relabel replaces each corner by its entry in ids, if there are any.
func relabel(triangles []geom.Triangle, ids []int32) {
	if ids == nil {
		return
	}
	for i, t := range triangles {
		triangles[i] = geom.Triangle{ids[t[0]], ids[t[1]], ids[t[2]]}
	}
}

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
	"errors"
	"fmt"
	"math"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/highs"
	"github.com/mwtcg/mwtcg/internal/lp/simplex"
	"github.com/mwtcg/mwtcg/internal/parallel"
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
	engine, err := s.loadEngine(options.Engine)
	if err != nil {
		return nil, err
	}
	kept, ids, err := distinct(points)
	if err != nil {
		return nil, err
	}
	exponent, err := normalise(kept, ids)
	if err != nil {
		return nil, err
	}
	s.space, err = store.NewSpace(options.WorkDir, cmp.Or(options.ShardMemory, defaultShardMemory), s.pool.Workers())
	if err != nil {
		return nil, err
	}
	defer s.space.Close()

	tree, err := geom.NewTree(ctx, kept, ids, s.pool)
	if err != nil {
		return nil, err
	}
	result, err := s.triangulate(ctx, tree)
	if err != nil {
		return nil, err
	}
	result.NumPoints, result.Stats.Reduce, result.Stats.Engine = len(points), options.Reduce, engine
	if err := result.restore(ids, exponent); err != nil {
		return nil, err
	}
	return result, nil
}

func (s *solver) loadEngine(choice Engine) (Engine, error) {
	s.engine = lp.Engine(simplex.New)
	if choice == EngineBuiltin {
		return EngineBuiltin, nil
	}
	engine, err := highs.Load()
	switch {
	case err == nil:
		s.engine = engine
		return EngineHiGHS, nil
	case choice == EngineAuto && errors.Is(err, highs.ErrNotFound):
		return EngineBuiltin, nil
	}
	return 0, fmt.Errorf("%w: %w", ErrOptions, err)
}

// triangulate solves the points of the tree, by their indices in it.
func (s *solver) triangulate(ctx context.Context, tree *geom.Tree) (*Result, error) {
	points := tree.Points
	hull, flat := geom.Hull(points)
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
func (r *Result) restore(ids []int32, exponent int) error {
	relabel(r.Triangles, ids)
	for i, v := range r.Hull {
		r.Hull[i] = ids[v]
	}
	if r.Weight > 0 {
		r.Gap = (r.Weight - r.Bound) / r.Weight
	}
	r.Weight, r.Bound = math.Ldexp(r.Weight, -exponent), math.Ldexp(r.Bound, -exponent)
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

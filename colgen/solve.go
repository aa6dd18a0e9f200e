// Package colgen finds the minimum-weight triangulation of a planar point set, and proves it optimal.
//
// Geometric rules first cut the convex hull into independent faces. A face with nothing inside is solved by dynamic
// programming. Every other face goes to the LP that has a column for each empty triangle, costing half its perimeter,
// and a row for each edge, which says that the triangles on its two sides have equal totals. The master starts from
// the greedy triangulation and gains columns by pricing. If its optimum is fractional, the search branches on edges.
//
// No bound is taken from an LP engine. Its duals are only hints, which pricing turns into a proof in integers.
//
// Inside the package a cost is always minimised: when maximising, lengths count as negative.
package colgen

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/engines"
	"github.com/mwtcg/mwtcg/internal/points/pointset"
	"github.com/mwtcg/mwtcg/skeleton"
	"github.com/mwtcg/mwtcg/store"
)

var errInternal = errors.New("internal error; please report it with the input")

// Solve returns a minimum-weight triangulation of the points, which it does not change. Repeated points count once.
//
// If ctx ends first, Solve completes what it has to a valid triangulation, and returns that with a valid bound and a
// status that says why. It never prints or exits, and calls may run concurrently.
func Solve(ctx context.Context, points []Point, options Options) (*Result, error) {
	s := solver{options: options}
	return s.run(ctx, points)
}

// solver is the state of one call.
type solver struct {
	options Options
	relaxed *relaxed // set if the LP itself is asked for

	plan       plan
	engine     lp.Engine
	engineName string
	pool       *parallel.Pool
	space      *store.Space
	folder     *store.Folder // nil without a work folder
	set        *pointset.Set

	mosaic   *mosaic
	guessed  bool // whether an early stop left part of the mosaic to be filled in anyhow
	programs parallel.Scratch[geom.PolygonProgram]

	mu       sync.Mutex // guards what follows, and calls of Progress
	tally    tally
	holed    []skeleton.Holed
	begun    map[int]bool // the nodes of the tree that have handed over faces
	skeleton *Skeleton
}

func (s *solver) run(ctx context.Context, points []Point) (result *Result, err error) {
	if err := s.prepare(points); err != nil {
		return nil, err
	}
	if s.space, err = store.NewSpace("", s.plan.shards, s.plan.workers); err != nil {
		return nil, err
	}
	defer s.space.Close()
	if s.options.WorkDir != "" {
		if s.folder, err = s.space.OpenFolder(s.options.WorkDir, pointsKey(points)); err != nil {
			return nil, err
		}
		defer s.folder.Close()
	}

	status := Optimal
	if !s.set.Flat {
		s.mosaic = newMosaic(s.set.Points)
		switch err := s.solveAll(ctx); {
		case err == nil:
		case ctx.Err() == nil || !errors.Is(err, ctx.Err()):
			return nil, s.plan.explain(err)
		case errors.Is(err, context.DeadlineExceeded):
			status = TimeLimit
		default:
			status = Interrupted
		}
	}
	s.report(Event{Stage: StageFinish})
	if result, err = s.assemble(context.WithoutCancel(ctx), status); err != nil {
		return nil, err
	}
	result.NumPoints = len(points)
	return result, nil
}

// prepare checks the options, the ceiling and the points.
func (s *solver) prepare(points []Point) (err error) {
	if err := s.options.validate(); err != nil {
		return err
	}
	if s.engine, s.engineName, err = engines.Choose(s.options.Engine.String()); err != nil {
		return fmt.Errorf("%w: %w", ErrOptions, err)
	}
	// Repeats may yet make the work smaller, but the points themselves must fit.
	if s.plan, err = newPlan(s.options, len(points), 0, s.engineName); err != nil {
		return &MemoryError{Ceiling: s.options.Memory, Least: LeastMemory(len(points), s.options)}
	}
	s.report(Event{Stage: StageIndex})
	if s.set, err = pointset.New(points, parallel.NewPool(s.plan.workers)); err != nil {
		return err
	}
	if !s.set.Flat {
		least := leastWork(len(s.set.Points), s.options.reduction(), s.engineName)
		s.plan, err = newPlan(s.options, len(points), least, s.engineName)
	}
	s.pool, s.begun = parallel.NewPool(s.plan.workers), map[int]bool{}
	if s.options.KeepSkeleton {
		s.skeleton = new(Skeleton)
	}
	return err
}

func pointsKey(points []Point) *store.Key {
	key := new(store.Key)
	for _, p := range points {
		key.Float(p.X)
		key.Float(p.Y)
	}
	return key
}

func (s *solver) problem() *skeleton.Problem {
	return &skeleton.Problem{Tree: s.set.Tree, Hull: s.set.Hull, Pool: s.pool, Memory: s.plan.work, Checkpoints: s.folder}
}

// solveAll fills the mosaic.
func (s *solver) solveAll(ctx context.Context) error {
	s.report(Event{Stage: StageSkeleton, Total: len(s.set.Points)})
	problem := s.problem()
	reduce := [...]func(context.Context, skeleton.Handler) error{
		ReduceLMT: problem.LMT, ReduceDiamond: problem.Diamond, ReduceBeta: problem.Beta, ReduceNone: problem.None,
	}[s.options.reduction()]
	if s.relaxed != nil && s.options.reduction() == ReduceNone {
		// Even a convex polygon then goes to the LP, for its duals.
		s.holed = []skeleton.Holed{{Face: *geom.HullFace(s.set.Points, s.set.Hull)}}
	} else if err := reduce(ctx, func(faces *skeleton.Faces) error { return s.takeFaces(ctx, faces) }); err != nil {
		return err
	}
	return s.solveHoled(ctx)
}

func (s *solver) report(event Event) {
	if s.options.Progress != nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.options.Progress(event)
	}
}

// sense is the cost of a length of 1.
func (s *solver) sense() float64 {
	if s.options.Maximize {
		return -1
	}
	return 1
}

// assemble turns the mosaic into a result, in the caller's indices and scale.
func (s *solver) assemble(ctx context.Context, status Status) (*Result, error) {
	set := s.set
	r := &Result{Hull: set.Hull, Skeleton: s.skeleton, Summary: Summary{
		Status: status, Maximize: s.options.Maximize, NumDistinct: len(set.Points), NumHull: len(set.Hull),
	}}
	var err error
	if status != Optimal {
		if r.Bound, err = s.complete(ctx); err != nil {
			return nil, err
		}
	}
	if !set.Flat {
		r.Triangles = s.mosaic.triangles()
	}
	if len(r.Triangles) != set.Triangles() {
		return nil, fmt.Errorf("%w: the faces hold %d triangles, not %d", errInternal, len(r.Triangles), set.Triangles())
	}
	var weight geom.Sum
	for e := range r.Edges() {
		weight.Add(geom.Dist(set.Points[e[0]], set.Points[e[1]]))
		r.NumEdges++
	}
	r.NumTriangles, r.Weight = len(r.Triangles), weight.Value()
	if status == Optimal {
		r.Bound = s.tally.bound(r.Weight, s.sense(), s.tally.gaps)
	}
	if r.Weight > 0 {
		r.Gap = math.Abs(r.Weight-r.Bound) / r.Weight
	}
	if s.relaxed != nil {
		s.relaxed.conclude(s, r)
	}
	r.Stats = s.tally.stats
	r.Stats.Reduce, r.Stats.ShardBytes = s.options.reduction(), s.space.Written()
	if err := cmp.Or(r.Stats.Engine.UnmarshalText([]byte(s.engineName)), r.restore(set)); err != nil {
		return nil, err
	}
	return r, nil
}

// restore returns a result to the caller's indices and scale.
func (r *Result) restore(set *pointset.Set) error {
	if r.Skeleton != nil {
		r.Skeleton.restore(set)
	}
	arrays.Relabel(r.Triangles, set.IDs)
	for i, v := range r.Hull {
		r.Hull[i] = set.IDs[v]
	}
	r.Weight, r.Bound = set.Unscale(r.Weight), set.Unscale(r.Bound)
	if math.IsInf(max(r.Weight, r.Bound), 0) {
		return fmt.Errorf("%w: the coordinates are so large that the weight exceeds %.3g", ErrInput, math.MaxFloat64)
	}
	return nil
}

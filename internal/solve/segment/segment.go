// Package segment finds a minimum-weight triangulation by branch-and-cut over segments, the first formulation of
// Nunes and de Souza. Roman numerals are those of their inequalities.
//
// Each face that the reduction leaves has a variable x in [0, 1] for each of its open segments, and every
// triangulation of it takes the same number k of them. The model minimises their length subject to
//
//	(II)  the x total k,
//	(III) two segments that cross total at most 1,
//	(V)   a segment and those that cross it total at least 1.
//
// Every row is a plain sum of variables. A row's dual is at least 0 if the sum is held from below, and at most 0 if
// from above. No bound is taken from an LP engine: its duals are hints, from which a bound is computed here.
//
// A cost is always minimised: when maximising, lengths count as negative.
package segment

import (
	"context"
	"errors"
	"fmt"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/engines"
)

var errInternal = errors.New("internal error; please report it with the input")

// Solve is like [colgen.Solve], but uses one goroutine and no work folder. It fails with [ErrTooLarge] beyond
// [MaxPoints] or [MaxSegments].
func Solve(ctx context.Context, points []geom.Point, options colgen.Options, variant Variant) (*colgen.Result, error) {
	s := solver{options: options, variant: variant}
	return s.run(ctx, points)
}

// solver is the state of one call.
type solver struct {
	options colgen.Options
	variant Variant
	relax   bool // the LP itself is asked for

	*instance
	engine lp.Engine
	stage  colgen.Event
	stats  colgen.Stats
	spare  int64   // bytes that the ceiling leaves for the rows of an LP
	weight float64 // of the result, in the set's scale
}

func (s *solver) run(ctx context.Context, points []geom.Point) (*colgen.Result, error) {
	if err := s.prepare(points); err != nil {
		return nil, err
	}
	status := colgen.Optimal
	switch err := s.solveAll(ctx); {
	case err == nil:
	case ctx.Err() == nil || !errors.Is(err, ctx.Err()):
		return nil, err
	case errors.Is(err, context.DeadlineExceeded):
		status = colgen.TimeLimit
	default:
		status = colgen.Interrupted
	}
	s.report(colgen.Event{Stage: colgen.StageFinish})
	return s.assemble(context.WithoutCancel(ctx), status)
}

func (s *solver) prepare(points []geom.Point) (err error) {
	if err := validate(s.options); err != nil {
		return err
	}
	var name string
	if s.engine, name, err = engines.Choose(s.options.Engine.String()); err != nil {
		return fmt.Errorf("%w: %w", colgen.ErrOptions, err)
	}
	if err := s.stats.Engine.UnmarshalText([]byte(name)); err != nil {
		return err
	}
	s.report(colgen.Event{Stage: colgen.StageIndex})
	if s.instance, err = newInstance(points, s.options); err != nil {
		return err
	}
	s.stats.Reduce, s.stats.Formulation, s.stats.Segment.Monotone = s.reduction, "segment", s.variant.Monotone
	return nil
}

// solveAll preprocesses every face before it searches any, so that an early stop finds a fair bound on each.
func (s *solver) solveAll(ctx context.Context) (err error) {
	if s.set.Flat {
		return nil
	}
	n := len(s.set.Points)
	s.report(colgen.Event{Stage: colgen.StageSkeleton, Total: n})
	if err := s.reduce(ctx); err != nil {
		return err
	}
	if s.spare, err = s.spareMemory(); err != nil {
		return err
	}
	s.stats.LPFaces = len(s.faces)
	searches := make([]*search, len(s.faces))
	for i, f := range s.faces {
		s.stats.Segment.Variables += len(f.segments)
		if searches[i], err = newSearch(ctx, s, i); err != nil {
			return err
		}
		if err := searches[i].preprocess(ctx); err != nil {
			return err
		}
	}
	s.report(colgen.Event{Stage: colgen.StageSkeleton, Done: n, Total: n})
	s.report(colgen.Event{Stage: colgen.StageFaces, Total: len(searches)})
	for i, search := range searches {
		if err := search.run(ctx); err != nil {
			return err
		}
		searches[i] = nil
		s.report(colgen.Event{Stage: colgen.StageFaces, Done: i + 1, Total: len(searches)})
	}
	return nil
}

func (s *solver) report(event colgen.Event) {
	if s.stage = event; s.options.Progress != nil {
		s.options.Progress(event)
	}
}

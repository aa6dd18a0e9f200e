package colgen

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/skeleton"
	"github.com/mwtcg/mwtcg/store"
)

const (
	// provenGap is the relative gap that Optimal promises in every face.
	provenGap = 1e-10
	// closingGap ends a search, early enough that the roundings of adding up its parts cannot break the promise.
	closingGap = 5e-11
)

// takeFaces solves the polygons at once. The faces with holes wait until the skeleton has given up its memory.
func (s *solver) takeFaces(ctx context.Context, faces *skeleton.Faces) error {
	s.mu.Lock()
	s.begun[faces.Node] = true
	s.holed = append(s.holed, faces.Holed...)
	if s.skeleton != nil {
		s.skeleton.add(faces)
	}
	s.mu.Unlock()

	s.place(faces.Triangles, len(faces.Triangles), 0)
	err := s.pool.Ranges(ctx, len(faces.Polygons), 64, func(lo, hi int) error {
		triangles, slack, err := s.solvePolygons(ctx, s.set.Points, faces.Polygons[lo:hi], nil)
		switch {
		case err != nil:
			return err
		case triangles == nil:
			return fmt.Errorf("%w: a polygon of the skeleton has no triangulation", errInternal)
		case slack > provenGap:
			return fmt.Errorf("a face has so many corners that rounding leaves a relative gap of %.2g", slack)
		}
		s.place(triangles, hi-lo, slack)
		return nil
	})
	if lo, hi := s.set.Range(faces.Node); err == nil && s.options.Progress != nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		// The nodes above the tiles are only their seams. The other reductions hand over the whole at once.
		if faces.Node >= s.problem().Tiles() || s.options.reduction() != ReduceLMT {
			s.tally.points += hi - lo
			s.options.Progress(Event{Stage: StageSkeleton, Done: s.tally.points, Total: len(s.set.Points)})
		}
	}
	return err
}

// place adds the optimal triangles of so many polygons.
func (s *solver) place(triangles []geom.Triangle, polygons int, slack float64) {
	s.mosaic.add(triangles)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.tally.stats.PolygonFaces += polygons
	s.tally.slack = max(s.tally.slack, slack)
	if s.relaxed != nil { // the LP of a polygon is integral
		s.relaxed.solution = append(s.relaxed.solution, whole(triangles)...)
	}
}

// solvePolygons appends to triangles, and returns nil if a polygon has no triangulation. Slack is the largest relative
// gap that rounding leaves in one of them.
func (s *solver) solvePolygons(
	ctx context.Context, points []Point, polygons []geom.Polygon, triangles []geom.Triangle,
) (_ []geom.Triangle, slack float64, err error) {
	program := s.programs.Get()
	defer s.programs.Put(program)
	program.Heaviest = s.options.Maximize
	corners := 1
	for i := range polygons {
		corners += len(polygons[i].Ring)
	}
	triangles = slices.Grow(triangles, corners)
	for i := range polygons {
		var ok bool
		if triangles, ok, err = program.Solve(ctx, points, &polygons[i], triangles); !ok {
			return nil, 0, err
		}
		slack = max(slack, polygons[i].Slack())
	}
	return triangles, slack, nil
}

// solveHoled solves the faces with holes side by side, and then one at a time any that need more memory than that
// leaves them.
func (s *solver) solveHoled(ctx context.Context) error {
	if len(s.holed) == 0 {
		return nil
	}
	s.programs.Clear()
	// The largest go first. The rest of the order makes the faces' numbers repeatable.
	slices.SortFunc(s.holed, func(f, g skeleton.Holed) int {
		return cmp.Or(len(g.Open)-len(f.Open), slices.Compare(f.IDs, g.IDs))
	})
	s.report(Event{Stage: StageFaces, Total: len(s.holed)})
	memory := s.plan.work - s.plan.shards
	for i := range s.holed {
		memory -= faceBytes(&s.holed[i].Face)
	}
	alone := make([]bool, len(s.holed))
	err := s.pool.For(ctx, len(s.holed), func(i int) error {
		err := s.solveFace(ctx, i, memory/int64(min(len(s.holed), s.plan.workers)))
		if _, alone[i] = errors.AsType[*store.ShortError](err); alone[i] && len(s.holed) > 1 {
			return nil
		}
		return err
	})
	for i := range s.holed {
		if alone[i] && err == nil {
			debug.FreeOSMemory()
			err = s.solveFace(ctx, i, memory)
		}
	}
	return err
}

// solveFace adds the best triangulation of the i-th face with holes to the mosaic, even if ctx ends, once it has one.
func (s *solver) solveFace(ctx context.Context, i int, memory int64) error {
	face := &s.holed[i]
	search := newSearch(s, i, memory)
	best, err := search.run(ctx)
	switch {
	case err != nil && (ctx.Err() == nil || best.triangles == nil):
		return err
	case err == nil && !(best.cost-best.bound <= provenGap*math.Abs(best.cost)):
		return fmt.Errorf("%w: a search ended with a relative gap of %.2g", errInternal, 1-best.bound/best.cost)
	}
	arrays.Relabel(best.triangles, face.IDs)
	s.mosaic.add(best.triangles)

	s.mu.Lock()
	defer s.mu.Unlock()
	s.tally.count(search.stats)
	s.tally.gaps = append(s.tally.gaps, best.cost-best.bound)
	if s.skeleton != nil {
		s.skeleton.Holed = append(s.skeleton.Holed, best.triangles...)
	}
	if s.relaxed != nil {
		s.relaxed.add(face, best.cost, search.root)
	}
	if s.options.Progress != nil {
		s.options.Progress(Event{Stage: StageFaces, Done: len(s.tally.gaps), Total: len(s.holed)})
	}
	return err
}

package colgen

import (
	"context"
	"errors"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/solve/memory"
	"github.com/mwtcg/mwtcg/store"
)

// worthSettling reports whether to look for the exact optimum of a face that needed the LP.
func (s *solver) worthSettling(face *geom.Face) bool {
	return s.options.Exact || s.relaxed == nil && nodeSteps+memory.Edges(face) <= cheapSteps
}

// settleFaces follows the solving of all faces, and settles the near ties that are left. Unless the exact optimum is
// asked for, running out of time or memory here is no failure.
func (s *solver) settleFaces(ctx context.Context) error {
	s.faces.Rest()
	exact, err := s.faces.Settle(ctx)
	settled := make([]bool, len(s.faces.Holed))
	if err == nil {
		err = s.eachHoled(ctx, func(ctx context.Context, i int, room int64) (err error) {
			settled[i], err = s.settleFace(ctx, i, room)
			return err
		})
	}
	if s.skeleton != nil {
		s.faces.Renew(s.skeleton.Holed)
	}
	for _, ok := range settled {
		exact = exact && ok
	}
	s.exact = exact && err == nil
	if _, short := errors.AsType[*store.ShortError](err); !s.options.Exact && (short || errors.Is(err, ctx.Err())) {
		return nil
	}
	return err
}

// settleFace reports whether the i-th face with holes now has its exact optimum.
func (s *solver) settleFace(ctx context.Context, i int, room int64) (bool, error) {
	face := &s.faces.Holed[i]
	if s.found[i] == nil {
		return false, nil
	}
	settler := newSettler(s.newSearch(i, room).tools, s.options.Exact)
	triangles, err := settler.run(ctx, &face.Face, s.found[i])
	if errors.Is(err, errNotCheap) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	arrays.Relabel(triangles, face.IDs)
	s.faces.Replace(triangles)
	return true, nil
}

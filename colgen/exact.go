package colgen

import (
	"context"
	"errors"

	"github.com/mwtcg/mwtcg/colgen/internal/branch"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/store"
)

// worthSettling reports whether to look for the exact optimum of a face that needed the LP.
func (s *solver) worthSettling(face *geom.Face) bool {
	return s.options.Exact || s.relaxed == nil && branch.Cheap(face)
}

// settleFaces follows the solving of all faces, and settles the near ties that are left. Unless the exact optimum is
// asked for, a stop or a failure here only leaves the result without that claim.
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
		s.faces.Mosaic.Renew(s.skeleton.Holed)
	}
	for _, ok := range settled {
		exact = exact && ok
	}
	s.exact = exact && err == nil
	if !s.options.Exact {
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
	if s.options.Exact {
		s.reportTask("settling near ties", len(face.Points), 0)
	}
	triangles, err := branch.Settle(ctx, s.tools(room), &face.Face, s.found[i], s.options.Exact)
	if _, short := errors.AsType[*store.ShortError](err); err != nil && !short && !s.options.Exact {
		err = nil // the other faces go on, and one that is short of memory is tried again alone
	}
	if triangles == nil {
		return false, err
	}
	arrays.Relabel(triangles, face.IDs)
	s.faces.Mosaic.Replace(triangles)
	return true, nil
}

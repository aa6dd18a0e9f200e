package colgen

import (
	"context"
	"fmt"
	"math"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/solve/faces"
)

// search is the work on one of the skeleton's faces with holes.
type search struct {
	tools
	face       *geom.Face
	checkpoint checkpoint
	polygons   faces.Programs
	needsLP    bool        // even where dynamic programming would do
	report     func(Round) // its weight and bound are costs

	stats Stats
	known outcome // of the whole face, for progress reports
	root  rootLP  // set only if the LP itself is asked for
}

// run solves the face. If it fails, it still returns what it knows.
func (s *search) run(ctx context.Context) (outcome, error) {
	start, seeds := s.checkpoint.load()
	if start.triangles != nil {
		if start.cost = s.costOf(s.face, start.triangles); closes(start.bound, start.cost) && !s.wholeLP {
			s.stats.LPFaces = 1
			return start, nil
		}
	}
	if !s.needsLP {
		best, solved, err := s.solveAnnulus(ctx, s.face)
		if solved && best.triangles == nil {
			err = fmt.Errorf("%w: a face of the skeleton has no triangulation", faces.ErrInternal)
		}
		if solved || err != nil {
			s.stats.PolygonFaces = 1
			return best, err
		}
	}
	s.stats.LPFaces = 1
	best, err := s.solve(ctx, s.relaxation(s.face, start, math.Inf(1)), seeds)
	if err == nil {
		err = s.checkpoint.finish(best)
	}
	best.bound = max(best.bound, s.crudeBound(s.face)) // the first rounds may prove less
	return best, err
}

// relaxation returns the work on a node. The root's columns outlive the run.
func (s *search) relaxation(face *geom.Face, known outcome, cutoff float64) *relaxation {
	r := &relaxation{tools: s.tools, outcome: known, face: face, cutoff: cutoff, onRound: s.endRound}
	if face == s.face {
		r.checkpoint = s.checkpoint
	}
	return r
}

// endRound counts and reports a round of pricing.
func (s *search) endRound(r *relaxation) {
	if s.stats.Rounds++; s.stats.Rounds == 1 { // later candidates are among these
		s.stats.Candidates = r.pricer.Candidates()
	}
	if r.face == s.face {
		s.known = r.outcome
	}
	s.report(Round{
		Points: len(s.face.Points), Number: s.stats.Rounds, Nodes: s.stats.Nodes,
		Candidates: r.pricer.Candidates(), Columns: r.master.size(),
		Weight: s.known.cost, Bound: min(s.known.bound, s.known.cost),
	})
}

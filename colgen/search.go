package colgen

import (
	"context"
	"math"

	"github.com/mwtcg/mwtcg/colgen/internal/faces"
	"github.com/mwtcg/mwtcg/geom"
)

// search is the work on one of the skeleton's faces with holes.
type search struct {
	tools
	face       *geom.Face
	checkpoint checkpoint
	polygons   faces.Programs
	report     func(Round) // its weight and bound are costs

	stats Stats
	known outcome // of the whole face, for progress reports
	root  rootLP  // set only if the LP itself is asked for
}

// run solves the face. If it fails, it still returns what it knows.
func (s *search) run(ctx context.Context) (outcome, error) {
	r := s.relaxation(s.face, s.checkpoint)
	if r.triangles != nil && closes(r.bound, r.cost) && !s.wholeLP {
		s.stats.LPFaces = 1
		return r.outcome, nil
	}
	s.stats.LPFaces = 1
	s.known = r.outcome
	best, err := s.solve(ctx, r)
	best.bound = max(best.bound, s.crudeBound(s.face)) // the first rounds may prove less
	return best, err
}

// relaxation returns the work on a node, with what its checkpoint knows, and no cutoff.
func (s *search) relaxation(face *geom.Face, at checkpoint) *relaxation {
	r := &relaxation{tools: s.tools, face: face, cutoff: math.Inf(1), checkpoint: at, onRound: s.endRound}
	if r.outcome, r.seeds = at.load(); r.triangles != nil {
		r.cost = s.costOf(face, r.triangles)
	}
	return r
}

// endRound counts and reports a round of pricing.
func (s *search) endRound(r *relaxation) {
	if s.stats.Rounds++; r.face == s.face { // the nodes below list mostly the same candidates again
		s.known, s.stats.Candidates = r.outcome, r.pricer.Candidates()
	}
	s.report(Round{
		Points: len(s.face.Points), Number: s.stats.Rounds, Nodes: s.stats.Nodes,
		Candidates: r.pricer.Candidates(), Columns: r.master.size(),
		Weight: s.known.cost, Bound: min(s.known.bound, s.known.cost),
	})
}

// Package branch solves a face with holes by branch-and-price: column generation at each node, a search that proves the
// optimum to 1e-10, and a second that settles near ties. Costs are minimised, and negative when maximising.
package branch

import (
	"context"
	"math"

	"github.com/mwtcg/mwtcg/colgen/internal/faces"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/store"
)

// Counts says how much work a face has taken.
type Counts struct {
	Rounds, Nodes, Columns int
	Candidates             int64
}

// Result is what a search knows of a face.
type Result struct {
	Triangles   []geom.Triangle // the best that were found, if any
	Cost, Bound float64
	Counts      Counts
	Root        RootLP // set only if the LP itself is asked for
}

// Reporter is told of each round of pricing, with its own columns and candidates, and what is known of the whole face.
type Reporter func(round Counts, cost, bound float64)

// search is the work on one of the skeleton's faces with holes.
type search struct {
	Tools
	face     *geom.Face
	polygons faces.Programs
	report   Reporter

	stats Counts
	known outcome // of the whole face, for progress reports
	root  RootLP
}

// Solve solves a face, with checkpoints if there is a folder. If it fails, it still returns what it knows.
func Solve(ctx context.Context, t Tools, face *geom.Face, folder *store.Folder, report Reporter) (_ Result, err error) {
	s := &search{Tools: t, face: face, polygons: faces.Programs{Maximize: bool(t.Goal)}, report: report}
	r := s.relaxation(face, newCheckpoint(folder, face, t.Goal, t.WholeLP))
	best := r.outcome
	if s.known = best; best.triangles == nil || !closes(best.bound, best.cost) || t.WholeLP {
		best, err = s.solve(ctx, r)
		best.bound = max(best.bound, t.Goal.crudeBound(face)) // the first rounds may prove less
	}
	return Result{best.triangles, best.cost, best.bound, s.stats, s.root}, err
}

// relaxation returns the work on a node, with what its checkpoint knows, and no cutoff.
func (s *search) relaxation(face *geom.Face, at checkpoint) *relaxation {
	r := &relaxation{Tools: s.Tools, face: face, cutoff: math.Inf(1), checkpoint: at, onRound: s.endRound}
	if r.outcome, r.seeds = at.load(); r.triangles != nil {
		r.cost = s.Goal.costOf(face, r.triangles)
	}
	return r
}

// endRound counts and reports a round of pricing.
func (s *search) endRound(r *relaxation) {
	if s.stats.Rounds++; r.face == s.face { // the nodes below list mostly the same candidates again
		s.known, s.stats.Candidates = r.outcome, r.pricer.Candidates()
	}
	round := Counts{s.stats.Rounds, s.stats.Nodes, r.master.Size(), r.pricer.Candidates()}
	s.report(round, s.known.cost, min(s.known.bound, s.known.cost))
}

package segment

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/colgen/internal/faces"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
)

// pruneGap is the part of the proven gap that pruning may use.
const pruneGap = 2e-11

// search is the branch-and-cut of one face. It goes depth first, so that each LP starts near the last.
type search struct {
	*face
	fixings
	solver *Solver
	index  int
	lp     relaxation
	live   arrays.Bitset // the segments that are not dropped for good
	closed bool          // preprocessing left nothing to search

	pruned  float64   // the least bound on anything that was pruned or fixed away
	waiting []float64 // the bounds of the branches still to visit
	loss    float64   // what fixByPacking may have cost through rounding

	history       pseudoCosts
	purgeAt       int // entries
	depth         int
	rounds, nodes int
}

func newSearch(ctx context.Context, solver *Solver, index int) (*search, error) {
	f := solver.faces[index]
	g, err := crossings(ctx, f.Points, f.segments)
	if err != nil {
		return nil, err
	}
	s := &search{
		face: f, solver: solver, index: index, pruned: math.Inf(1), history: newPseudoCosts(len(g)),
		fixings: fixings{graph: g, values: make([]value, len(g))},
		lp:      relaxation{face: f, engine: solver.config.Engine, monotone: solver.config.Monotone},
	}
	s.live = s.with(free)
	s.lp.add([]*row{{kind: edgeCount, segments: slices.Collect(s.live.All), limit: f.need}})
	if solver.sense < 0 {
		s.round(make([]float64, len(g))) // greedy by cost takes the longest first
	}
	return s, nil
}

func (s *search) run(ctx context.Context) error {
	defer s.lp.close()
	if !s.closed {
		if err := s.visit(ctx, s.lower, nil); err != nil {
			return err
		}
	}
	s.raise(math.Inf(1))
	if gap := (s.upper - s.lower) / math.Abs(s.upper); !(gap <= 0.9*faces.ProvenGap) {
		return fmt.Errorf("%w: a search ended with a relative gap of %.2g", faces.ErrInternal, gap)
	}
	return nil
}

// visit settles the node that the fixings describe, given a bound on it. It tells learn what its first LP gained.
func (s *search) visit(ctx context.Context, bound float64, learn func(gain float64)) error {
	if s.prunes(bound) {
		return nil
	}
	s.nodes++
	s.solver.Counts.Nodes++
	x, bound, err := s.tighten(ctx, bound, learn)
	if x == nil || err != nil {
		return err
	}
	j := s.history.choose(x, s.values, s.cost)
	mark := len(s.trail)
	s.depth++
	s.waiting = append(s.waiting, bound)
	for _, v := range [...]value{taken, dropped} {
		if v == dropped {
			s.waiting = s.waiting[:len(s.waiting)-1]
		}
		s.set(j, v)
		if err := s.visit(ctx, bound, func(gain float64) { s.history.record(j, v, x[j], gain) }); err != nil {
			return err
		}
		s.undo(mark)
	}
	s.depth--
	return nil
}

// prunes reports whether a bound shows that nothing under it is worth finding, and keeps it for the final proof.
func (s *search) prunes(bound float64) bool {
	if !(bound >= s.upper-pruneGap*math.Abs(s.upper)) {
		return false
	}
	s.pruned = min(s.pruned, bound)
	return true
}

// raise updates the face's bound, given one on the current node.
func (s *search) raise(bound float64) {
	for _, other := range s.waiting {
		bound = min(bound, other)
	}
	s.lower = min(s.upper, max(s.lower, min(bound, s.pruned, s.upper)-s.loss))
}

// retire makes the current fixings final, so that no new row mentions a dropped segment.
func (s *search) retire() {
	for j := range s.with(dropped).All {
		s.live.Remove(j)
	}
}

// solve runs one LP, and reports the round.
func (s *search) solve(ctx context.Context) ([]float64, proof, error) {
	x, p, err := s.lp.solve(ctx, s.values)
	if err != nil {
		return nil, p, err
	}
	s.rounds++
	s.solver.Counts.Rounds++
	var boundary float64
	for _, e := range s.fixed {
		boundary += s.length(e)
	}
	weight := func(cost float64) float64 { return s.solver.Set.Unscale(boundary + s.solver.sense*s.unscale(cost)) }
	event := s.solver.stage
	event.Round = &Round{
		Face: s.index, Points: len(s.Points), Number: s.rounds, Nodes: s.nodes,
		Columns: len(s.values) - len(s.trail), Weight: weight(s.upper), Bound: weight(s.lower),
	}
	s.solver.config.Progress(event)
	return x, p, nil
}

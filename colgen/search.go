package colgen

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/store"
)

// search is the work on one of the skeleton's faces with holes.
type search struct {
	*solver
	number     int
	face       *geom.Face
	memory     int64 // what is left for the current node
	checkpoint checkpoint

	stats Stats
	known outcome // of the whole face, for progress reports
	root  rootLP  // set only if the LP itself is asked for
}

func newSearch(s *solver, number int, memory int64) *search {
	face := &s.holed[number].Face
	return &search{solver: s, number: number, face: face, memory: memory, checkpoint: newCheckpoint(s, face)}
}

// run solves the face. If it fails, it still returns what it knows.
func (s *search) run(ctx context.Context) (outcome, error) {
	start, seeds := s.checkpoint.load()
	if start.triangles != nil {
		if start.cost = s.cost(s.face, start.triangles); closes(start.bound, start.cost) && s.relaxed == nil {
			s.stats.LPFaces = 1
			return start, nil
		}
	}
	// The weaker reductions are chosen for the sake of the LP, so with them it always runs.
	if s.options.reduction() == ReduceLMT && s.relaxed == nil {
		best, solved, err := s.solveAnnulus(ctx, s.face)
		if solved && best.triangles == nil {
			err = fmt.Errorf("%w: a face of the skeleton has no triangulation", errInternal)
		}
		if solved || err != nil {
			s.stats.PolygonFaces = 1
			return best, err
		}
	}
	s.stats.LPFaces = 1
	r := &relaxation{outcome: start, search: s, face: s.face, cutoff: math.Inf(1), root: true}
	best, err := s.solve(ctx, r, seeds)
	if err == nil {
		err = s.checkpoint.finish(best)
	}
	if math.IsInf(best.bound, -1) { // no round has ended
		best.bound = s.crudeBound()
	}
	return best, err
}

// crudeBound needs no pricing: no length is negative, and none exceeds the diagonal.
func (s *search) crudeBound() float64 {
	if box := geom.Bounds(s.face.Points); s.options.Maximize {
		return -3 * float64(len(s.face.Points)) * geom.Dist(box.Min, box.Max)
	}
	return 0
}

func (s *search) cost(face *geom.Face, triangles []geom.Triangle) float64 {
	return s.sense() * face.Cost(triangles)
}

// greedy takes the preferred edges that fit, and then the shortest, or if maximising the longest.
func (s *search) greedy(ctx context.Context, face *geom.Face, preferred []geom.Edge) ([]geom.Triangle, error) {
	if !s.options.Maximize {
		return face.Greedy(ctx, preferred)
	}
	edges := slices.Clone(face.Open)
	if face.Complete {
		// The longest edges all have an end on the hull.
		for _, e := range face.Boundary {
			for b := range int32(len(face.Points)) {
				if b != e[0] {
					edges = append(edges, geom.Edge{e[0], b})
				}
			}
		}
	}
	length := func(e geom.Edge) float64 { return geom.Dist2(face.Points[e[0]], face.Points[e[1]]) }
	slices.SortFunc(edges, func(e, f geom.Edge) int { return cmp.Compare(length(f), length(e)) })
	return face.Greedy(ctx, slices.Concat(preferred, edges))
}

// shards returns where a node keeps its candidates. Those of the root outlive the run.
func (s *search) shards(root bool) (*store.List, error) {
	if root && s.checkpoint.folder != nil {
		return s.checkpoint.shards()
	}
	return s.space.NewList(), nil
}

// endRound counts and reports a round of pricing.
func (s *search) endRound(r *relaxation) {
	if s.stats.Rounds++; s.stats.Rounds == 1 { // later candidates are among these
		s.stats.Candidates = r.pricer.Candidates()
	}
	if r.root {
		s.known = r.outcome
	}
	if s.options.Progress == nil {
		return
	}
	half := s.face.Outline() / 2
	weight := func(cost float64) float64 { return s.set.Unscale(max(0, s.sense()*cost+half)) }
	s.mu.Lock()
	defer s.mu.Unlock()
	s.options.Progress(Event{Stage: StageFaces, Done: len(s.tally.gaps), Total: len(s.holed), Round: &Round{
		Face: s.number, Points: len(s.face.Points), Number: s.stats.Rounds, Nodes: s.stats.Nodes,
		Candidates: r.pricer.Candidates(), Columns: len(r.master.columns),
		Weight: weight(s.known.cost), Bound: weight(min(s.known.bound, s.known.cost)),
	}})
}

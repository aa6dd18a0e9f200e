package colgen

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/skeleton"
)

// search is branch-and-price on one face of the skeleton. Each node is a face too: a branch adds an edge to the
// boundary or takes it from the open edges, so pricing obeys it, and a node that falls apart is solved part by part.
//
// Its methods take a cutoff: the cost from which on a triangulation is of no use. Their bound closes on that, or on
// the cost of what they return.
type search struct {
	*solver
	stats Stats
}

// node is what column generation leaves for branching.
type node struct {
	outcome
	open    []geom.Edge // those that reduced costs do not rule out
	support []usedEdge
	columns []geom.Triangle
}

func nothingBelow(bound float64) outcome { return outcome{cost: math.Inf(1), bound: bound} }

// solve solves a face with holes.
func (s *search) solve(ctx context.Context, face *geom.Face, cutoff float64, seeds []geom.Triangle) (outcome, error) {
	n, err := s.relax(ctx, face, cutoff, seeds)
	if cutoff = min(cutoff, n.cost); err != nil || closes(n.bound, cutoff) {
		n.bound = min(n.bound, n.cost)
		return n.outcome, err
	}
	children, err := s.children(ctx, &geom.Face{Points: face.Points, Boundary: face.Boundary, Open: n.open}, n.support)
	if err != nil {
		return outcome{}, err
	}
	best, bound := n.outcome, cutoff // the cutoff bounds what the reduced costs ruled out
	for _, parts := range children {
		if closes(n.bound, cutoff) {
			return outcome{best.triangles, best.cost, min(n.bound, best.cost)}, nil
		}
		s.stats.Nodes++
		child, err := s.solveParts(ctx, face.Points, parts, cutoff, n.columns)
		if err != nil {
			return outcome{}, err
		}
		if bound = min(bound, child.bound); child.cost < best.cost {
			best, cutoff = child, min(cutoff, child.cost)
		}
	}
	return outcome{best.triangles, best.cost, min(max(bound, n.bound), best.cost)}, nil
}

// relax runs column generation. Its shards and its master are freed before any branching.
func (s *search) relax(
	ctx context.Context, face *geom.Face, cutoff float64, seeds []geom.Triangle,
) (n node, err error) {
	r, err := s.newRelaxation(ctx, face)
	if err != nil {
		return n, err
	}
	defer func() { err = cmp.Or(err, r.close()) }()
	if err := r.run(ctx, cutoff, seeds); err != nil {
		return n, err
	}
	if s.stats.Rounds == 0 { // the candidates of later nodes are among the root's
		s.stats.Candidates = r.pricer.Candidates()
	}
	s.stats.Rounds += r.rounds
	s.stats.Columns += len(r.master.columns)
	if !closes(r.bound, min(r.cost, cutoff)) {
		n.support, n.columns = r.master.support(), r.master.columns
		if err := r.round(ctx, n.support); err != nil {
			return n, err
		}
		n.open, err = r.pricer.Useful(ctx, min(r.cost, cutoff))
	}
	n.outcome = r.outcome
	return n, err
}

// children returns the parts of a face as one child if it falls apart, and otherwise those of its two branches. It
// leaves out a child that has no locally minimal triangulation.
func (s *search) children(ctx context.Context, face *geom.Face, support []usedEdge) ([]*skeleton.Faces, error) {
	parts, err := skeleton.Split(ctx, face, true, s.pool)
	if parts == nil {
		return nil, err
	}
	if len(parts.Holed) != 1 {
		return []*skeleton.Faces{parts}, nil
	}
	e := branchingEdge(&parts.Holed[0], support)
	without := slices.DeleteFunc(slices.Clone(face.Open), func(f geom.Edge) bool { return f == e })
	var children []*skeleton.Faces
	for _, boundary := range [][]geom.Edge{slices.Concat(face.Boundary, []geom.Edge{e, {e[1], e[0]}}), face.Boundary} {
		parts, err := skeleton.Split(ctx, &geom.Face{Points: face.Points, Boundary: boundary, Open: without}, true, s.pool)
		if err != nil {
			return nil, err
		}
		if parts != nil {
			children = append(children, parts)
		}
	}
	return children, nil
}

// branchingEdge picks an open edge of a part, by the indices of the whole. It prefers a fractional one, and of those
// one that joins a hole to the rest: a part without holes needs no LP.
func branchingEdge(part *skeleton.Holed, support []usedEdge) geom.Edge {
	values := map[geom.Edge]float64{}
	for _, e := range support {
		values[e.edge] = e.value
	}
	piece := part.Pieces()
	best, bestScore := geom.Edge{}, -1.0
	for _, e := range part.Open {
		whole := geom.Edge{part.IDs[e[0]], part.IDs[e[1]]}
		score := max(0, min(values[whole], 1-values[whole]))
		if score > wholeTolerance && piece[e[0]] != piece[e[1]] {
			score++
		}
		if score > bestScore {
			best, bestScore = whole, score
		}
	}
	return best
}

// solveParts solves the parts of a face one by one, the largest last, when its cutoff is tightest.
func (s *search) solveParts(
	ctx context.Context, points []Point, parts *skeleton.Faces, cutoff float64, seeds []geom.Triangle,
) (outcome, error) {
	triangles, slack, err := s.triangulatePolygons(ctx, points, parts.Polygons, parts.Triangles)
	if triangles == nil {
		return nothingBelow(math.Inf(1)), err
	}
	whole := geom.Face{Points: points}
	bound := whole.Cost(triangles) * (1 - slack - 0x1p-49)
	slices.SortStableFunc(parts.Holed, func(f, g skeleton.Holed) int { return cmp.Compare(len(f.Open), len(g.Open)) })
	for _, part := range parts.Holed {
		if closes(bound, cutoff) {
			return nothingBelow(bound), nil
		}
		best, err := s.solve(ctx, &part.Face, cutoff-bound, within(&part, seeds))
		if err != nil {
			return outcome{}, err
		}
		relabel(best.triangles, part.IDs)
		triangles, bound = append(triangles, best.triangles...), (bound+best.bound)*(1-0x1p-52)
	}
	return outcome{triangles, whole.Cost(triangles), bound}, nil
}

// within returns the triangles whose corners are all in a part, by its indices.
func within(part *skeleton.Holed, triangles []geom.Triangle) (kept []geom.Triangle) {
	for _, t := range triangles {
		inside := true
		for k := 0; k < 3 && inside; k++ {
			var i int
			i, inside = slices.BinarySearch(part.IDs, t[k])
			t[k] = int32(i)
		}
		if inside {
			kept = append(kept, t)
		}
	}
	return kept
}

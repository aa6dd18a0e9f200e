package colgen

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/solve/memory"
	"github.com/mwtcg/mwtcg/skeleton"
)

// Branch-and-price. Each node is a face too: a branch adds an edge to the boundary or takes it from the open edges, so
// pricing obeys it, and a node that falls apart is solved part by part.
//
// A cutoff is the cost from which on a triangulation is of no use. The bound that a step returns closes on its
// cutoff, or on the cost of what it returns. A step that fails still returns a valid bound.

// node is what column generation leaves for branching.
type node struct {
	outcome
	open    []geom.Edge // those that reduced costs do not rule out
	support []usedEdge
	columns []geom.Triangle
}

func nothingBelow(bound float64) outcome { return outcome{cost: math.Inf(1), bound: bound} }

// solve solves the face of a relaxation that has not started. The seeds are empty triangles that did well in an
// earlier master.
func (s *search) solve(ctx context.Context, r *relaxation, seeds []geom.Triangle) (outcome, error) {
	face, cutoff, root := r.face, r.cutoff, r.face == s.face
	n, err := s.relax(ctx, r, seeds)
	best := n.outcome
	best.bound = min(n.bound, n.cost)
	if cutoff = min(cutoff, n.cost); err != nil || closes(n.bound, cutoff) {
		return best, err
	}
	children, err := s.children(ctx, &geom.Face{Points: face.Points, Boundary: face.Boundary, Open: n.open}, n.support)
	if err != nil {
		return best, err
	}
	held := 4*(memory.OfFace(face)+8*int64(len(n.open))) + 12*int64(len(n.columns))
	s.budget.Left -= held
	defer func() { s.budget.Left += held }()
	bound := cutoff // of what the reduced costs ruled out, and then of each child
	for _, parts := range children {
		if closes(n.bound, cutoff) {
			return best, nil
		}
		s.stats.Nodes++
		child, err := s.solveParts(ctx, face.Points, parts, cutoff, n.columns)
		if child.cost < best.cost {
			best, cutoff = outcome{child.triangles, child.cost, min(best.bound, child.cost)}, min(cutoff, child.cost)
		}
		if root {
			s.known = best
		}
		if err != nil {
			return best, err
		}
		bound = min(bound, child.bound)
	}
	best.bound = min(max(bound, n.bound), best.cost)
	return best, nil
}

// relax runs column generation. Its pricer and its master are freed before any branching.
func (s *search) relax(ctx context.Context, r *relaxation, seeds []geom.Triangle) (n node, err error) {
	defer func() {
		n.outcome, err = r.outcome, cmp.Or(err, r.close())
		*r = relaxation{}
	}()
	if err = r.start(ctx, seeds); err == nil {
		err = r.run(ctx)
		s.stats.Columns += r.master.size()
	}
	if r.face == s.face && s.wholeLP {
		err = cmp.Or(err, s.keepLP(r, err == nil))
	}
	if err != nil || closes(r.bound, r.target()) {
		return n, err
	}
	n.support, n.columns = r.master.support(), r.master.withSleeping(r.master.columns)
	if err := r.round(ctx, n.support); err != nil {
		return n, err
	}
	n.open, err = r.pricer.Useful(ctx, r.target())
	return n, err
}

// children returns the parts of a face as one child if it falls apart, and otherwise those of its two branches. It
// leaves out a child that has no triangulation that flips cannot improve.
func (s *search) children(ctx context.Context, face *geom.Face, support []usedEdge) ([]*skeleton.Faces, error) {
	parts, err := skeleton.Split(ctx, face, s.polygons.Maximize, s.pool)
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
		child := &geom.Face{Points: face.Points, Boundary: boundary, Open: without}
		parts, err := skeleton.Split(ctx, child, s.polygons.Maximize, s.pool)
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
	triangles, slack, err := s.polygons.Solve(ctx, points, parts.Polygons, parts.Triangles)
	if err != nil {
		return nothingBelow(math.Inf(-1)), err
	} else if triangles == nil {
		return nothingBelow(math.Inf(1)), nil
	}
	whole := geom.Face{Points: points}
	bound := s.costOf(&whole, triangles)
	bound -= math.Abs(bound) * (slack + 0x1p-49)
	slices.SortStableFunc(parts.Holed, func(f, g skeleton.Holed) int { return cmp.Compare(len(f.Open), len(g.Open)) })
	for i, part := range parts.Holed {
		last := i == len(parts.Holed)-1
		r := s.relaxation(&part.Face, nothingBelow(math.Inf(-1)), math.Inf(1))
		if last || !s.polygons.Maximize { // the parts to come cannot lower the cost
			if r.cutoff = cutoff - bound; !s.polygons.Maximize && closes(bound, cutoff) {
				return nothingBelow(bound), nil
			}
		}
		best, solved, failed := s.solveAnnulus(ctx, &part.Face)
		if err = failed; !solved && err == nil {
			best, err = s.solve(ctx, r, within(&part, seeds))
		}
		if err != nil && (!last || best.triangles == nil) {
			return nothingBelow(math.Inf(-1)), err
		} else if best.triangles == nil {
			return nothingBelow(math.Inf(1)), nil
		}
		arrays.Relabel(best.triangles, part.IDs)
		triangles, bound = append(triangles, best.triangles...), math.Nextafter(bound+best.bound, math.Inf(-1))
	}
	return outcome{triangles, s.costOf(&whole, triangles), bound}, err
}

// solveAnnulus solves a face by dynamic programming, if it has one hole and there is room.
func (s *search) solveAnnulus(ctx context.Context, face *geom.Face) (best outcome, solved bool, err error) {
	annulus, err := face.Annulus(ctx, s.pool)
	if annulus == nil || annulus.Memory() > s.budget.Left || annulus.Slack() > closingGap {
		return best, false, err
	}
	if best.triangles, err = annulus.Solve(ctx, s.polygons.Maximize); best.triangles == nil {
		return nothingBelow(math.Inf(1)), err == nil, err
	}
	best.cost = s.costOf(face, best.triangles)
	best.bound = best.cost - math.Abs(best.cost)*(annulus.Slack()+0x1p-49)
	return best, true, nil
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

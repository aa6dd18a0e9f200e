package branch

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/colgen/internal/master"
	"github.com/mwtcg/mwtcg/colgen/internal/memory"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/rounding"
	"github.com/mwtcg/mwtcg/skeleton"
)

// Branch-and-price. Each node is a face too: a branch adds an edge to the boundary or takes it from the open edges, so
// pricing obeys it, and a node that falls apart is solved part by part.
//
// A cutoff is the cost from which on a triangulation is of no use. The bound that a step returns closes on its
// cutoff, or on the cost of what it returns. A step that fails still returns a valid bound.

// fork is what column generation leaves for branching.
type fork struct {
	open    []geom.Edge // those that reduced costs leave to a triangulation that costs less than target
	target  float64
	support []master.UsedEdge
}

// child is one branch of a node, or the whole node if it has fallen apart.
type child struct {
	*skeleton.Faces
	checkpoints []checkpoint // of its parts with holes
}

func nothingBelow(bound float64) outcome { return outcome{cost: math.Inf(1), bound: bound} }

// solve solves the face of a relaxation that has not started.
func (s *search) solve(ctx context.Context, r *relaxation) (outcome, error) {
	face, cutoff, at := r.face, r.cutoff, r.checkpoint
	best, f, columns, err := s.relaxOrRecall(ctx, r)
	best.bound = min(best.bound, best.cost)
	var children []child
	if err == nil && f != nil {
		children, err = s.expand(ctx, &geom.Face{Points: face.Points, Boundary: face.Boundary, Open: f.open}, f.support)
	}
	if err != nil {
		return best, err
	}
	var below []checkpoint
	for k := range children {
		c := &children[k]
		for i := range c.Holed {
			c.checkpoints = append(c.checkpoints, at.below(k, &c.Holed[i].Face))
		}
		below = append(below, c.checkpoints...)
	}
	if f != nil {
		held := 4*(memory.OfFace(face)+8*int64(len(f.open))) + 12*int64(len(columns))
		s.Budget.Left -= held
		best, err = s.branch(ctx, face, children, best, min(cutoff, best.cost), columns)
		if s.Budget.Left += held; err != nil {
			return best, err
		}
	}
	return best, at.finish(best, below)
}

// branch improves what is known of a face by solving its children.
func (s *search) branch(
	ctx context.Context, face *geom.Face, children []child, best outcome, cutoff float64, seeds []geom.Triangle,
) (outcome, error) {
	bound := cutoff // of what the reduced costs ruled out, and then of each child
	for _, c := range children {
		if closes(best.bound, cutoff) {
			return best, nil
		}
		s.stats.Nodes++
		found, err := s.solveParts(ctx, face.Points, c, cutoff, seeds)
		if found.cost < best.cost {
			best, cutoff = outcome{found.triangles, found.cost, min(best.bound, found.cost)}, min(cutoff, found.cost)
		}
		if face == s.face {
			s.known = best
		}
		if err != nil {
			return best, err
		}
		bound = min(bound, found.bound)
	}
	best.bound = min(max(bound, best.bound), best.cost)
	return best, nil
}

// relaxOrRecall returns what column generation finds or once found, with the master's columns. The fork is nil if the
// bound closes.
func (s *search) relaxOrRecall(ctx context.Context, r *relaxation) (outcome, *fork, []geom.Triangle, error) {
	known, columns, cutoff := r.outcome, slices.Clone(r.seeds), r.cutoff
	saved := r.checkpoint.loadFork(r.target())
	if known.triangles == nil || saved == nil && !closes(known.bound, r.target()) {
		return s.relax(ctx, r)
	}
	if r.face == s.face && s.WholeLP { // the LP's solution is not kept
		r.checkpoint = checkpoint{}
		if _, _, _, err := s.relax(ctx, r); err != nil {
			return known, nil, nil, err
		}
	}
	if closes(known.bound, min(cutoff, known.cost)) {
		saved = nil
	}
	return known, saved, columns, nil
}

// relax runs column generation. Its pricer and its master are freed before any branching.
func (s *search) relax(ctx context.Context, r *relaxation) (best outcome, f *fork, columns []geom.Triangle, err error) {
	defer func() {
		best, err = r.outcome, cmp.Or(err, r.close())
		*r = relaxation{}
	}()
	keep := r.face == s.face && s.WholeLP
	if keep { // a search may have proved more than the LP does
		r.bound = math.Inf(-1)
	}
	if err = r.start(ctx); err == nil {
		err = r.run(ctx)
		s.stats.Columns += r.master.Size()
	}
	if keep {
		err = cmp.Or(err, s.keepLP(r, err == nil))
	}
	if err != nil || closes(r.bound, r.target()) {
		return best, nil, nil, err
	}
	f, columns = &fork{support: r.master.Support()}, r.master.WithInactive(r.master.Columns)
	if err := r.round(ctx, f.support); err != nil || closes(r.bound, r.target()) {
		return best, nil, nil, err
	}
	f.target = r.target()
	if f.open, err = r.useful(ctx, f.target); err == nil {
		err = r.checkpoint.save(r.outcome, columns)
	}
	if err != nil {
		return best, nil, nil, err
	}
	return best, f, columns, r.checkpoint.saveFork(f)
}

// expand returns the parts of a face as one child if it falls apart, and otherwise those of its two branches.
func (s *search) expand(ctx context.Context, face *geom.Face, support []master.UsedEdge) (children []child, err error) {
	parts, err := s.split(ctx, face)
	if parts == nil {
		return nil, err
	}
	branches := []*skeleton.Faces{parts}
	if len(parts.Holed) == 1 {
		branches, err = s.children(ctx, face, branchingEdge(&parts.Holed[0], support))
	}
	for _, parts := range branches {
		children = append(children, child{Faces: parts})
	}
	return children, err
}

// solveParts solves the parts of a face one by one, the largest last, when its cutoff is tightest.
func (s *search) solveParts(
	ctx context.Context, points []geom.Point, parts child, cutoff float64, seeds []geom.Triangle,
) (outcome, error) {
	triangles, slack, err := s.polygons.Solve(ctx, points, parts.Polygons, parts.Triangles)
	if err != nil {
		return nothingBelow(math.Inf(-1)), err
	} else if triangles == nil {
		return nothingBelow(math.Inf(1)), nil
	}
	whole := geom.Face{Points: points}
	bound := s.Goal.costOf(&whole, triangles)
	bound -= math.Abs(bound) * (slack + rounding.Cost)
	for i, part := range parts.Holed {
		last := i == len(parts.Holed)-1
		r := s.relaxation(&part.Face, parts.checkpoints[i])
		if last || !s.polygons.Maximize { // the parts to come cannot lower the cost
			if r.cutoff = cutoff - bound; !s.polygons.Maximize && closes(bound, cutoff) {
				return nothingBelow(bound), nil
			}
		}
		r.seeds = append(r.seeds, within(&part, seeds)...)
		var best outcome
		best, err = s.solvePart(ctx, r)
		if err != nil && (!last || best.triangles == nil) {
			return nothingBelow(math.Inf(-1)), err
		} else if best.triangles == nil {
			return nothingBelow(math.Inf(1)), nil
		}
		arrays.Relabel(best.triangles, part.IDs)
		triangles, bound = append(triangles, best.triangles...), math.Nextafter(bound+best.bound, math.Inf(-1))
	}
	return outcome{triangles, s.Goal.costOf(&whole, triangles), bound}, err
}

// solvePart solves a node, unless an earlier run has.
func (s *search) solvePart(ctx context.Context, r *relaxation) (outcome, error) {
	if closes(r.bound, r.target()) {
		return r.outcome, nil
	}
	best, solved, err := s.solveAnnulus(ctx, r.face)
	switch {
	case err != nil:
		return best, err
	case solved:
		return best, r.checkpoint.finish(best, nil)
	}
	return s.solve(ctx, r)
}

// solveAnnulus solves a face by dynamic programming, if it has one hole and there is room.
func (s *search) solveAnnulus(ctx context.Context, face *geom.Face) (best outcome, solved bool, err error) {
	annulus, err := face.Annulus(ctx, s.Pool)
	if annulus == nil || annulus.Memory() > s.Budget.Left || annulus.Slack() > closingGap {
		return best, false, err
	}
	if best.triangles, err = annulus.Solve(ctx, s.polygons.Maximize); best.triangles == nil {
		return nothingBelow(math.Inf(1)), err == nil, err
	}
	best.cost = s.Goal.costOf(face, best.triangles)
	best.bound = best.cost - math.Abs(best.cost)*(annulus.Slack()+rounding.Cost)
	return best, true, nil
}

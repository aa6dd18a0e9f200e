package skeleton

import (
	"context"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// lmt deletes and fixes the edges of a graph. An edge of an optimal triangulation has an empty triangle on each side,
// and is not longer than the other diagonal if the two make a convex quadrilateral. Such a pair is its witness, and
// an edge with none is deleted. An edge that no triangle spans is fixed.
type lmt struct {
	graph
	// heaviest turns the rule on lengths round.
	heaviest bool
	// exact, if set, indexes the points. Without it a triangle passes as empty unless it holds a neighbour of both
	// ends of its base, which is safe and much faster.
	exact *geom.Tree

	cascade cascade
	// The queue of vertices to review is a ring, in which none waits twice.
	queue                   []int32
	head, waiting, searches int
	queued                  []bool
	flanks                  [2]flank
	batch                   [32]legs
}

// begin queues every vertex of a graph that has just been loaded.
func (g *lmt) begin() {
	for h := range g.spare {
		g.spare[h][atA] = none
	}
	if g.exact == nil && !g.dense() {
		g.cascade.run(g)
	}
	g.queued, g.queue = parallel.Resize(g.queued, int(g.inner)), parallel.Resize(g.queue, int(g.inner))
	for v := range g.inner {
		g.queued[v], g.queue[v] = true, v
	}
	g.head, g.waiting, g.searches = 0, len(g.queue), 0
}

func (g *lmt) dense() bool { return !cascades(int64(len(g.half)), int64(g.inner)) }

// prune deletes edges until each that is left has a witness or leads out of the patch, or until there have been so
// many searches for witnesses in all.
func (g *lmt) prune(ctx context.Context, searches int) error {
	for work := int32(0); g.waiting > 0 && g.searches < searches; {
		a := g.queue[g.head]
		if g.head, g.waiting = g.head+1, g.waiting-1; g.head == len(g.queue) {
			g.head = 0
		}
		g.queued[a] = false
		g.review(a)
		if work += g.start[a+1] - g.start[a]; work > 1<<12 {
			if work = 0; ctx.Err() != nil {
				return ctx.Err()
			}
		}
	}
	return nil
}

func (g *lmt) wake(v int32) {
	if !g.queued[v] {
		g.queued[v], g.queue[(g.head+g.waiting)%len(g.queue)] = true, v
		g.waiting++
	}
}

// review renews the witnesses of the edges at a, which g.spare holds by the half-edge that has each triangle on its
// left. A witness only has edges that share an end with its own, so the ends of a deleted edge are all that need
// waking.
func (g *lmt) review(a int32) {
	stamped := false
	for h := g.start[a]; h < g.start[a+1]; h++ {
		e := &g.half[h]
		if g.state[h] != open || e.twin == none || g.stands(g.spare[h]) && g.stands(g.spare[e.twin]) {
			continue
		}
		if !stamped {
			g.stamp(a)
			stamped = true
		}
		if g.searches++; !g.findWitness(a, h) {
			g.state[h], g.state[e.twin] = deleted, deleted
			g.wake(a)
			g.wake(e.to)
		}
	}
}

func (g *lmt) stands(t legs) bool {
	return t[atA] != none && flag(g.state[t[atA]] == deleted)|flag(g.state[t[atB]] == deleted) == 0
}

// fix fixes each open edge that no triangle spans at one of its ends: in a triangulation without it, one would. It
// reports whether every edge that needs a triangle on its left has one.
func (g *lmt) fix(ctx context.Context) (covered bool, err error) {
	covered = true
	var spans []int32
	for a := range g.inner {
		if a&0xff == 0 && ctx.Err() != nil {
			return false, ctx.Err()
		}
		lo, hi := g.start[a], g.start[a+1]
		if !g.decidable(lo, hi) {
			continue
		}
		// Summed from the start, spans counts the triangles over each half-edge.
		spans = parallel.Resize(spans, int(hi-lo)+1)
		clear(spans)
		g.stamp(a)
		for h := lo; h < hi; h++ {
			if g.state[h] > fixed {
				continue
			}
			widest := g.widest(a, h)
			if widest == none {
				covered = false
				continue
			}
			spans[h+1-lo]++
			spans[widest-lo]--
			spans[0] += int32(flag(widest < h))
		}
		for h, over := lo, int32(0); h < hi; h++ {
			if over += spans[h-lo]; over == 0 && g.state[h] == open {
				g.state[h], g.state[g.half[h].twin] = fixed, fixed
			}
		}
	}
	return covered, nil
}

// widest returns the other side at a of the triangle on the left of h that has the greatest angle there, or none.
func (g *lmt) widest(a, h int32) int32 {
	var found [1]legs
	var w walk
	for g.startWalk(&w, a, h, onLeft); g.advance(&w, found[:]) > 0; {
		if g.exact == nil || g.empty(&w, found[0]) {
			return found[0][atA]
		}
	}
	return none
}

// decidable reports whether a vertex has all its edges within the patch, so that all its triangles are known.
func (g *lmt) decidable(lo, hi int32) bool {
	var leaves uint8
	for h := lo; h < hi; h++ {
		leaves |= flag(g.state[h] != deleted) & flag(g.half[h].twin == none)
	}
	return leaves == 0
}

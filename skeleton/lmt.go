package skeleton

import (
	"context"
	"math"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/parallel"
)

// corner is a triangle on an edge ab, given by the half-edges from a and from b to its apex.
type corner struct{ fromA, fromB int32 }

// lmt deletes and fixes the edges of a graph. An edge of an optimal triangulation has an empty triangle on each side,
// and is not longer than the other diagonal if the two make a convex quadrilateral. Such a pair is its witness, and
// an edge with none is deleted. An edge that no triangle spans is fixed.
type lmt struct {
	graph
	// heaviest turns the rule on lengths round.
	heaviest bool
	// exact, if set, indexes the points. Without it a triangle that holds only distant points may pass as empty,
	// which is safe and much faster.
	exact *geom.Tree

	witness []corner // the triangle on the left of each open half-edge
	queue   []int32
	queued  []bool
	sides   [2][]corner
}

// prune deletes edges until each that is left has a witness, or leads out of the patch.
func (g *lmt) prune(ctx context.Context) error {
	g.witness = parallel.Resize(g.witness, len(g.half))
	for h := range g.witness {
		g.witness[h].fromA = none
	}
	g.queued, g.queue = parallel.Resize(g.queued, int(g.inner)), parallel.Resize(g.queue, int(g.inner))
	for v := range g.inner {
		g.queued[v], g.queue[v] = true, v
	}
	// The queue is a ring, in which no vertex waits twice.
	head, waiting := 0, len(g.queue)
	wake := func(v int32) {
		if !g.queued[v] {
			g.queued[v], g.queue[(head+waiting)%len(g.queue)] = true, v
			waiting++
		}
	}
	for work := int32(0); waiting > 0; {
		a := g.queue[head]
		if head, waiting = head+1, waiting-1; head == len(g.queue) {
			head = 0
		}
		g.queued[a] = false
		g.review(a, wake)
		if work += g.start[a+1] - g.start[a]; work > 1<<12 {
			if work = 0; ctx.Err() != nil {
				return ctx.Err()
			}
		}
	}
	return nil
}

// review renews the witnesses of the edges at a. A witness only has edges that share an end with its own, so the ends
// of a deleted edge are all that need waking.
func (g *lmt) review(a int32, wake func(int32)) {
	stamped := false
	for h := g.start[a]; h < g.start[a+1]; h++ {
		twin := g.half[h].twin
		if g.state[h] != open || twin == none || g.stands(g.witness[h]) && g.stands(g.witness[twin]) {
			continue
		}
		if !stamped {
			g.stamp(a)
			stamped = true
		}
		if !g.findWitness(a, h) {
			g.delete(h)
			wake(a)
			wake(g.half[h].to)
		}
	}
}

func (g *lmt) stands(t corner) bool {
	return t.fromA != none && g.state[t.fromA] != deleted && g.state[t.fromB] != deleted
}

// findWitness takes triangles from the two sides in turn, so that it seldom has to see them all.
func (g *lmt) findWitness(a, h int32) bool {
	pa, pb := g.points[a], g.points[g.half[h].to]
	// A flip to a diagonal with a squared length in this range is not certainly a gain.
	least, most := geom.Dist2(pa, pb)*(1-0x1p-48)-negligible, math.Inf(1)
	if g.heaviest {
		least, most = 0, geom.Dist2(pa, pb)*(1+0x1p-48)+negligible
	}
	walks := [2]walk{g.walk(a, h, cw), g.walk(a, h, ccw)}
	sides := &g.sides
	sides[0], sides[1] = sides[0][:0], sides[1][:0]
	for side := 0; !walks[0].done || !walks[1].done; side ^= 1 {
		t, ok := g.advance(&walks[side])
		if !ok {
			if len(sides[side]) == 0 {
				return false
			}
			continue
		}
		c := g.points[g.half[t.fromA].to]
		for _, u := range sides[side^1] {
			d := g.points[g.half[u.fromA].to]
			if cd := geom.Dist2(c, d); cd >= least && cd <= most || geom.Orient(c, d, pa)*geom.Orient(c, d, pb) >= 0 {
				if side == 1 {
					t, u = u, t
				}
				g.witness[h], g.witness[g.half[h].twin] = t, corner{u.fromB, u.fromA}
				return true
			}
		}
		sides[side] = append(sides[side], t)
	}
	return false
}

// walk turns round b, away from the edge ab, and meets the triangles on one side of it, widest at a first.
type walk struct {
	a, b     int32
	way      int // cw for the left side, ccw for the right
	at       int32
	tightest int32 // of the vertices met, the one at the least angle at a; any later apex at a greater one encloses it
	done     bool
}

func (g *lmt) walk(a, h int32, way int) walk {
	return walk{a: a, b: g.half[h].to, way: way, at: g.half[h].twin, tightest: none}
}

// advance returns the walk's next triangle. Its vertex a must be stamped.
func (g *lmt) advance(w *walk) (corner, bool) {
	a, b, turn := g.points[w.a], g.points[w.b], 2*w.way-1
	for !w.done {
		w.at = g.half[w.at].around[w.way&1]
		v := g.half[w.at].to
		c := g.points[v]
		if v == w.a || geom.Orient(a, b, c) != turn {
			w.done = true
			break
		}
		w.done = g.state[w.at] != open
		if w.tightest != none && geom.Orient(a, c, g.points[w.tightest]) != turn {
			continue
		}
		w.tightest = v
		if h := g.stamped(w.a, v); h != none && (g.exact == nil || g.empty(a, b, c, turn)) {
			return corner{h, w.at}, true
		}
	}
	return corner{}, false
}

func (g *lmt) empty(a, b, c geom.Point, turn int) bool {
	if turn < 0 {
		a, b = b, a
	}
	return g.exact.Empty(a, b, c)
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
			w := g.walk(a, h, cw)
			widest, ok := g.advance(&w)
			if !ok {
				covered = false
				continue
			}
			spans[h+1-lo]++
			spans[widest.fromA-lo]--
			spans[0] += int32(flag(widest.fromA < h))
		}
		for h, over := lo, int32(0); h < hi; h++ {
			if over += spans[h-lo]; over == 0 && g.state[h] == open {
				g.state[h], g.state[g.half[h].twin] = fixed, fixed
			}
		}
	}
	return covered, nil
}

// decidable reports whether a vertex has all its edges within the patch, so that all its triangles are known.
func (g *lmt) decidable(lo, hi int32) bool {
	for h := lo; h < hi; h++ {
		if g.state[h] != deleted && g.half[h].twin == none {
			return false
		}
	}
	return true
}

package lmt

import (
	"context"
)

// fix fixes each open edge that no triangle spans at one of its ends: in a triangulation without it, one would.
func (g *rule) fix(ctx context.Context) error {
	g.batch = g.batch[:0]
	for a := range g.inner {
		g.batch = append(g.batch, a)
	}
	return g.fixAt(ctx, g.batch)
}

// fixAt looks only at some ends.
func (g *rule) fixAt(ctx context.Context, vertices []int32) error {
	if err := g.share(ctx, vertices, (*reviewer).unspanned); err != nil {
		return err
	}
	var halves []int32
	for _, t := range g.tasks {
		for _, f := range t.findings {
			if g.fixEdge(f.h); !g.settled() {
				halves = append(halves, f.h)
			}
		}
	}
	ends := g.endsOf(halves)
	return g.pool.Ranges(ctx, len(ends), 64, func(lo, hi int) error {
		for _, a := range ends[lo:hi] {
			g.clampArcs(a)
		}
		return nil
	})
}

func (g *graph) fixEdge(h int32) { g.state[h], g.state[g.twin[h]] = fixed, fixed }

// unspanned finds the open edges at a that no triangle spans there, if all its triangles are known. It goes round
// once, and looks at the triangles of the earlier edges only until one spans the edge that it has come to.
func (r *reviewer) unspanned(a int32, t *task) {
	lo, hi := r.start[a], r.start[a+1]
	live, first := r.live[:0], none
	for h := lo; h < hi; h++ {
		if s := r.state[h]; s != deleted {
			if r.twin[h] == none {
				return
			}
			if s != open {
				first = len(live)
			}
			live = append(live, h)
		}
	}
	// Positions run on past a whole turn. Without a fixed edge to start from, any edge may span the first.
	degree, waiting := hi-lo, r.earlier[:0]
	for i := 0; i < len(live) && first == none; i++ {
		waiting = append(waiting, live[i]-degree)
	}
	reach := lo
	for i := range live {
		h := live[around(int32(max(0, first)+i), int32(len(live)))]
		at := h + degree&-int32(flag(max(0, first)+i >= len(live)))
		for r.state[h] == open && reach <= at && len(waiting) > 0 {
			from := waiting[len(waiting)-1]
			waiting = waiting[:len(waiting)-1]
			base := lo + around(from-lo, degree)
			// A witness has a triangle at hand, which may do.
			if leg := r.guards[base].first(); leg != 0 && r.state[base] == open && r.guarded(base) {
				reach = max(reach, from+around(leg, degree))
			}
			if reach > at {
				waiting = append(waiting, from)
			} else if widest := r.widest(a, base); widest != none {
				reach = max(reach, from+around(widest-base, degree))
			}
		}
		switch {
		case r.state[h] != open:
			waiting = waiting[:0]
		case reach > at:
		case r.rule.shared:
			t.findings = append(t.findings, finding{h: h})
		default:
			r.fixEdge(h)
		}
		if r.state[h] != finished {
			waiting = append(waiting, at)
		}
	}
	r.live, r.earlier = live, waiting
}

// around brings a number that is within one turn of the range from 0 to n-1 into it.
func around(i, n int32) int32 { return i + n&(i>>31) - n&((n-1-i)>>31) }

// widest returns the other side at a of the triangle on the left of h that has the greatest angle there, or none.
func (r *reviewer) widest(a, h int32) int32 {
	r.stamp(a)
	f, _ := r.startFlanks(h)
	for steps := int32(lanes); f.left > 0; steps = min(2*steps, 256) {
		if r.advance(f, steps); f.count > 0 {
			return r.leg(f.legs[0])
		}
	}
	return none
}

// covered reports whether each fixed edge has a triangle on its left. The open ones have their witnesses.
func (g *rule) covered() bool {
	var r reviewer
	r.attach(g)
	for h, s := range g.state {
		if s == fixed && r.widest(g.origin(int32(h)), int32(h)) == none {
			return false
		}
	}
	return true
}

package skeleton

import "context"

// fix fixes each open edge that no triangle spans at one of its ends: in a triangulation without it, one would.
func (g *lmt) fix(ctx context.Context) error {
	g.batch = g.batch[:0]
	for a := range g.inner {
		g.batch = append(g.batch, a)
	}
	if err := g.share(ctx, g.batch, (*reviewer).unspanned); err != nil {
		return err
	}
	for _, t := range g.tasks {
		for _, f := range t.findings {
			if twin := g.twin[f.h]; g.state[f.h] == open {
				if g.state[f.h], g.state[twin] = fixed, fixed; g.waiting > 0 || g.cheap != nil {
					g.clampArcs(g.to[f.h])
					g.clampArcs(g.to[twin])
				}
			}
		}
	}
	return nil
}

// unspanned appends the open edges at a that no triangle spans there, if all its triangles are known. It goes round
// once, and looks at the triangles of the earlier edges only until one spans the edge that it has come to.
func (r *reviewer) unspanned(a int32, findings []finding) []finding {
	lo, hi := r.start[a], r.start[a+1]
	live, first := r.live[:0], none
	for h := lo; h < hi; h++ {
		if s := r.state[h]; s != deleted {
			if r.twin[h] == none {
				return findings
			}
			if s != open {
				first = len(live)
			}
			live = append(live, h)
		}
	}
	// Positions run on past a whole turn. Without a wall to start from, any edge may span the first.
	degree, waiting := hi-lo, r.earlier[:0]
	for i := 0; i < len(live) && first == none; i++ {
		waiting = append(waiting, live[i]-degree)
	}
	reach := lo
	for i := range live {
		at := live[(max(0, first)+i)%len(live)]
		h := at
		if max(0, first)+i >= len(live) {
			at += degree
		}
		for r.state[h] == open && reach <= at && len(waiting) > 0 {
			from := waiting[len(waiting)-1]
			waiting = waiting[:len(waiting)-1]
			base := lo + (from-lo+degree)%degree
			if widest := r.widest(a, base); widest != none {
				reach = max(reach, from+(widest-base+degree)%degree)
			}
		}
		if r.state[h] != open {
			waiting = waiting[:0]
		} else if reach <= at {
			findings = append(findings, finding{h: h})
		}
		if r.state[h] != finished {
			waiting = append(waiting, at)
		}
	}
	r.live, r.earlier = live, waiting
	return findings
}

// widest returns the other side at a of the triangle on the left of h that has the greatest angle there, or none.
func (r *reviewer) widest(a, h int32) int32 {
	r.stamp(a)
	f := &r.flanks[0]
	r.startFlank(f, h, onLeft)
	for steps := int32(4); f.left > 0; steps *= 2 {
		if found := r.advance(f, steps); len(found) > 0 {
			return found[0].ac
		}
	}
	return none
}

// covered reports whether each fixed edge has a triangle on its left. The open ones have their witnesses.
func (g *lmt) covered() bool {
	var r reviewer
	r.attach(g)
	for h, s := range g.state {
		if s == fixed && r.widest(g.origin(int32(h)), int32(h)) == none {
			return false
		}
	}
	return true
}

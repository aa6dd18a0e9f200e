package pricing

import (
	"cmp"
	"context"
	"math"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// edge is the two halves of an edge. Its left is the left of h.
type edge struct{ h, twin int32 }

func (e edge) reversed() edge { return edge{e.twin, e.h} }

// enumerator lists the empty triangles on any edge of a face, on demand.
type enumerator struct {
	*geom.Fans
	largest float64    // coordinate, in size
	outside bitset     // the half-edges of the boundary that have no face on their left
	tree    *geom.Tree // nil for a complete face, whose fans show every point
}

func (n *enumerator) init(ctx context.Context, face *geom.Face, pool *parallel.Pool) (err error) {
	if n.Fans, err = face.Fans(ctx, pool); err != nil {
		return err
	}
	box := geom.Bounds(face.Points)
	n.largest = max(-box.Min.X, -box.Min.Y, box.Max.X, box.Max.Y)
	inside := newBitset(len(n.To))
	for _, e := range face.Boundary {
		inside.add(n.Find(e[0], e[1]))
	}
	n.outside = newBitset(len(n.To))
	for _, e := range face.Boundary {
		if h := n.Find(e[1], e[0]); !inside.has(h) {
			n.outside.add(h)
		}
	}
	if !face.Complete {
		n.tree, err = face.Index(ctx, pool)
	}
	return err
}

// turn returns the half-edge that is so many steps counter-clockwise from h round its origin a, within one turn.
func (n *enumerator) turn(a, h, steps int32) int32 {
	h += steps
	if lo, hi := n.Start[a], n.Start[a+1]; h >= hi {
		return h - (hi - lo)
	} else if h < lo {
		return h + (hi - lo)
	}
	return h
}

// triangles calls visit with the half-edges from a and from b to the apex of each empty triangle on the left of the
// edge ab, if want accepts that apex.
//
// As the angle at a of such triangles grows, their angle at b shrinks. So a walk round a meets them in turn, and so
// does a walk round b from the other end. Each is quick while its angle is the smaller one, and they meet there.
func (n *enumerator) triangles(e edge, want func(c int32) bool, visit func(ac, bc int32)) {
	if n.outside.has(e.h) {
		return
	}
	a, b := n.To[e.twin], n.To[e.h]
	pa, pb := n.Points[a], n.Points[b]
	offer := func(ac, bc, c int32) {
		if ac >= 0 && bc >= 0 && n.within(a, ac, bc) && (n.tree == nil || n.tree.Empty(pa, pb, n.Points[c])) {
			visit(ac, bc)
		}
	}
	last, ac := pa, e.h
	for first := true; first || geom.Dist2(pa, last) > geom.Dist2(pb, last); {
		if ac = n.turn(a, ac, 1); !first {
			ac = n.skip(a, ac, 1, n.sieve(pb, last), n.sieve(pb, last))
		}
		c := n.To[ac]
		pc := n.Points[c]
		if c == b || geom.Orient(pa, pb, pc) <= 0 {
			return
		}
		if !first && geom.Orient(pb, last, pc) <= 0 {
			continue
		}
		if last, first = pc, false; want(c) {
			offer(ac, n.Find(b, c), c)
		}
	}
	meeting, ahead := last, n.sieve(last, pb)
	for bc, first := e.twin, true; ; {
		if bc = n.turn(b, bc, -1); !first {
			bc = n.skip(b, bc, -1, ahead, n.sieve(last, pa))
		}
		c := n.To[bc]
		pc := n.Points[c]
		if c == a || geom.Orient(pb, meeting, pc) <= 0 || geom.Orient(pa, pb, pc) <= 0 {
			return
		}
		if !first && geom.Orient(pa, last, pc) >= 0 {
			continue
		}
		if last, first = pc, false; want(c) {
			offer(n.Find(a, c), bc, c)
		}
	}
}

// sieve is a quick test that holds only for points that are certainly on the right of a line.
type sieve struct{ dx, dy, limit float64 }

func (n *enumerator) sieve(from, to geom.Point) sieve {
	dx, dy := to.X-from.X, to.Y-from.Y
	// Each of the four products, with what it came from and is added to, has fewer than eight roundings.
	return sieve{dx, dy, dx*from.Y - dy*from.X - (math.Abs(dx)+math.Abs(dy))*n.largest*0x1p-48 - 0x1p-1000}
}

// skip turns round a from the half-edge h, past the points that both sieves hold. They must not hold all.
func (n *enumerator) skip(a, h, step int32, s, t sieve) int32 {
	lo := n.Start[a]
	fan, points, i := n.To[lo:n.Start[a+1]], n.Points, int(h-lo)
	for {
		for ; uint(i) < uint(len(fan)); i += int(step) {
			if p := points[fan[i]]; s.dx*p.Y-s.dy*p.X >= s.limit || t.dx*p.Y-t.dy*p.X >= t.limit {
				return lo + int32(i)
			}
		}
		i -= int(step) * len(fan)
	}
}

// within reports whether the face is on the inner side of a triangle's sides bc and ca. The wedge clockwise of ac is
// on the left of ca.
func (n *enumerator) within(a, ac, bc int32) bool {
	return !n.outside.has(bc) && !n.outside.has(n.turn(a, ac, -1))
}

// Triangles calls visit once with each empty triangle that the edges of a face allow, until visit fails.
func Triangles(ctx context.Context, face *geom.Face, pool *parallel.Pool, visit func(geom.Triangle) error) error {
	var n enumerator
	err := n.init(ctx, face, pool)
	for a := range int32(len(face.Points)) {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		for h := n.Start[a]; h < n.Start[a+1]; h++ {
			if b := n.To[h]; a < b {
				n.triangles(edge{h, n.Find(b, a)}, func(c int32) bool { return a < c }, func(ac, _ int32) {
					if err == nil {
						err = visit(geom.Triangle{a, b, n.To[ac]})
					}
				})
			}
		}
	}
	return err
}

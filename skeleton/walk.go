package skeleton

import (
	"math"

	"github.com/mwtcg/mwtcg/geom"
)

// legs is a triangle on an edge ab, given by the half-edges from a and from b to its apex.
type legs = [2]int32

// The ends of an edge.
const (
	atA = 0
	atB = 1
)

// The sides of an edge, as the turn from it to an apex.
const (
	onLeft  = 1
	onRight = -1
)

const (
	halfTurn = 1 << 31
	// bearingError bounds the error of a sum of two differences of bearings.
	bearingError = 8
)

// walk turns round b, away from the edge ab, and meets the triangles on one side of it, widest at a first. It passes
// the deleted edges too, since their ends show which triangles are not empty.
type walk struct {
	a, b, h int32
	side    int32
	loA     int32 // the first half-edge of a
	degreeA uint32
	back    uint32 // the bearing from b to a

	at int32
	// tightest is the fewest steps round a from b to a vertex that was met; any later apex with more encloses it. The
	// count wraps round in 32 bits, which keeps its order.
	tightest uint32
	done     bool
}

func (g *graph) startWalk(w *walk, a, h, side int32) {
	e := &g.half[h]
	w.a, w.b, w.h, w.side, w.loA, w.degreeA = a, e.to, h, side, g.start[a], uint32(g.start[a+1]-g.start[a])
	w.back, w.at, w.tightest, w.done = g.half[e.twin].bearing, e.twin, math.MaxUint32, false
}

// advance fills found with the walk's next triangles, and returns how many there were. Its vertex a must be stamped.
func (g *graph) advance(w *walk, found []legs) (n int) {
	for !w.done && n < len(found) {
		g.skip(w)
		e := &g.half[w.at]
		if angle := (w.back - e.bearing) * uint32(w.side); doubtful(angle) &&
			(!doubtful(angle+halfTurn) || e.to == w.a ||
				geom.Orient(g.points[w.a], g.points[w.b], g.points[e.to]) != int(w.side)) {
			w.done = true
			break
		}
		fromA, s := g.slot[e.to], g.state[w.at]
		if steps := uint32((fromA - w.h) * w.side); steps <= w.tightest && uint32(fromA-w.loA) < w.degreeA {
			w.tightest, found[n] = steps, legs{fromA, w.at}
			n += int(flag(s != deleted) & flag(g.state[fromA] != deleted))
		}
		w.done = s.wall()
	}
	return n
}

// doubtful reports whether an angle is not certainly between none and a half turn.
func doubtful(angle uint32) bool { return angle-bearingError >= halfTurn-2*bearingError }

// skip moves a walk on to the next edge that may end it or give a triangle. Most do neither.
func (g *graph) skip(w *walk) {
	lo, hi := g.start[w.b], g.start[w.b+1]
	half, slot := g.half[lo:hi], g.slot
	state, i := g.state[lo:hi][:len(half)], int(w.at-lo)
	side, back, h, tightest := w.side, w.back, w.h, w.tightest
	for {
		if i -= int(side); uint(i) >= uint(len(half)) {
			i += int(side) * len(half)
		}
		e := &half[i]
		fromA := slot[e.to]
		closer := flag(uint32((fromA-h)*side) <= tightest) & flag(uint32(fromA-w.loA) < w.degreeA)
		if closer != 0 || doubtful((back-e.bearing)*uint32(side)) || state[i].wall() {
			w.at = lo + int32(i)
			return
		}
	}
}

func (g *lmt) empty(w *walk, t legs) bool {
	a, b, c := g.points[w.a], g.points[w.b], g.points[g.half[t[atA]].to]
	if w.side == onRight {
		a, b = b, a
	}
	return g.exact.Empty(a, b, c)
}

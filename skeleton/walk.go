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
	a, h int32
	side int32
	at   int32
	// tightest is the fewest steps round a from b to a vertex that was met. Any later apex with more encloses it.
	tightest uint32
	done     bool
}

func (g *graph) walk(a, h, side int32) walk {
	return walk{a: a, h: h, side: side, at: g.half[h].twin, tightest: math.MaxInt32}
}

// advance fills found with the walk's next triangles, and returns how many there were. Its vertex a must be stamped.
// Whether a step finds one cannot be predicted, so the loop does not branch on that.
func (g *graph) advance(w *walk, found []legs) (n int) {
	if w.done {
		return 0
	}
	half, state, slot := g.half, g.state, g.slot
	h, side, at, tightest := w.h, w.side, w.at, w.tightest
	b := half[h].to
	back := half[half[h].twin].bearing
	loA, degreeA, loB, degreeB := g.start[w.a], g.start[w.a+1]-g.start[w.a], g.start[b], g.start[b+1]-g.start[b]
	for n < len(found) {
		if at -= side; uint32(at-loB) >= uint32(degreeB) {
			at += side * degreeB
		}
		e := &half[at]
		if angle := (back - e.bearing) * uint32(side); angle-bearingError >= halfTurn-2*bearingError &&
			(angle-halfTurn-bearingError < halfTurn-2*bearingError || e.to == w.a ||
				geom.Orient(g.points[w.a], g.points[b], g.points[e.to]) != int(side)) {
			w.done = true
			break
		}
		fromA := slot[e.to]
		stamped := -int32(flag(uint32(fromA-loA) < uint32(degreeA)))
		fromA = fromA&stamped | h&^stamped
		steps := (fromA - h) * side
		steps = (steps + degreeA&(steps>>31)) | ^stamped
		found[n] = legs{fromA, at}
		s := state[at]
		n += int(flag(uint32(steps) < tightest) & flag(s != deleted) & flag(state[fromA] != deleted))
		tightest = min(tightest, uint32(steps))
		if s == fixed || s == finished {
			w.done = true
			break
		}
	}
	w.at, w.tightest = at, tightest
	return n
}

func (g *lmt) empty(w *walk, t legs) bool {
	a, b, c := g.points[w.a], g.points[g.half[w.h].to], g.points[g.half[t[atA]].to]
	if w.side == onRight {
		a, b = b, a
	}
	return g.exact.Empty(a, b, c)
}

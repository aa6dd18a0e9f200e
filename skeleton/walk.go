package skeleton

import (
	"slices"

	"github.com/mwtcg/mwtcg/geom"
)

// The sides of an edge, as the turn from it to an apex.
const (
	onLeft  = 1
	onRight = -1
)

const (
	// A rank is the number of a stamp, above borrow and a neighbour's place in the stamped fan. The difference of two,
	// without borrow, counts the steps from one to the other in an order that holds round the end of the fan. A vertex
	// from an earlier stamp comes after all.
	borrow   = 1 << 31
	perStamp = 1 << 33

	// mostSteps is how far a walk goes at a time.
	mostSteps = 255
)

// apex is a triangle on an edge ab: its third corner, and the half-edges to that from a and from b.
type apex struct {
	geom.Point
	ac, bc int32
}

// reviewer is a worker's memory for finding the triangles at one vertex after another.
type reviewer struct {
	*lmt
	a      int32 // the vertex that is stamped, or none
	first  int32 // its first half-edge
	degree int32
	stamps uint64
	rank   []uint64 // by vertex

	flanks        [2]flank
	records       [mostSteps + 1][2]int32 // places in the fans of b and of a
	live, earlier []int32
}

func (r *reviewer) attach(g *lmt) {
	if r.lmt, r.a = g, none; len(r.rank) < len(g.ids) || r.stamps > 1<<62 {
		r.rank, r.stamps = make([]uint64, len(g.ids)+len(g.ids)/8), perStamp
	}
}

func (r *reviewer) stamp(a int32) {
	if r.a == a {
		return
	}
	r.a, r.first, r.degree, r.stamps = a, r.start[a], r.start[a+1]-r.start[a], r.stamps+perStamp
	rank, next := r.rank, r.stamps+borrow
	for _, b := range r.to[r.first:r.start[a+1]] {
		rank[b] = next
		next++
	}
}

// flank turns round b, away from the edge ab, and meets the triangles on one side of it, widest at a first. It passes
// the deleted edges too, since their ends show which triangles are not empty.
type flank struct {
	h, side int32
	first   int32 // the first half-edge of b
	left    int32 // steps to go
	// at is a place in the fan of b. On reaching stop it goes on from restart.
	at, stop, restart int32
	// A rank, with its bits flipped on the right, and plus base, counts the steps round a.
	flip, base uint64
	// tightest is 1 more than the fewest such steps to a vertex that was met. Any later apex with more encloses it.
	tightest uint64
	// The first so many apexes are found. There is room for one at each step.
	count  int
	apexes []apex
}

// startFlanks begins the walks on both sides of a half-edge from the stamped vertex.
func (r *reviewer) startFlanks(h int32) (left, right *flank) {
	b, twin, i := r.to[h], r.twin[h], h-r.first
	first, degree := r.start[b], r.start[b+1]-r.start[b]
	atA, atB := r.arcs[h], r.arcs[twin]
	leftA, leftB, rightA, rightB := atA.first(), atB.second(), atA.second(), atB.first()
	if max(leftA, leftB, rightA, rightB) == longArc {
		leftA, leftB, rightA, rightB = r.degree-1, degree-1, r.degree-1, degree-1
	}
	if left, right = &r.flanks[0], &r.flanks[1]; len(left.apexes) < int(degree) {
		left.apexes, right.apexes = make([]apex, 2*degree), make([]apex, 2*degree)
	}
	left.h, left.side, left.first, left.left, left.count = h, onLeft, first, leftB, 0
	left.at, left.stop, left.restart = twin-first, -1, degree-1
	left.flip, left.base, left.tightest = 0, -r.stamps-uint64(i), steps(leftA, r.degree-1-i, r.degree)
	right.h, right.side, right.first, right.left, right.count = h, onRight, first, rightB, 0
	right.at, right.stop, right.restart = twin-first, degree, 0
	right.flip, right.base, right.tightest = 1<<64-1, r.stamps+2*borrow+uint64(i)+1, steps(rightA, i, r.degree)
	return left, right
}

// steps returns 1 more than what two ranks differ by, that are so far apart with so much room before the fan's end.
func steps(apart, room, degree int32) uint64 {
	return uint64(uint32(apart)+(borrow-uint32(degree))&uint32((room-apart)>>31)) + 1
}

// advance takes up to so many steps, which must not be over mostSteps.
func (r *reviewer) advance(f *flank, steps int32) {
	if r.exact == nil {
		walk(r, f, steps)
	} else {
		r.advanceExactly(f, steps)
	}
}

func (r *reviewer) advanceExactly(f *flank, steps int32) {
	old := f.count
	walk(r, f, steps)
	f.count = old + len(slices.DeleteFunc(f.apexes[old:f.count], func(x apex) bool { return !r.empty(f, x.Point) }))
}

// walkPortable takes up to so many steps, and adds the triangles that have both their legs. Neither
// loop has a branch to mispredict but its end.
func walkPortable(r *reviewer, f *flank, steps int32) {
	steps = min(steps, f.left)
	at, tightest, records := f.at, f.tightest, uint8(0)
	for range steps {
		if at -= f.side; at == f.stop {
			at = f.restart
		}
		rank := r.rank[r.to[f.first+at]]
		apart := ((rank ^ f.flip) + f.base) &^ borrow
		r.records[records] = [2]int32{at, int32(rank & (borrow - 1))}
		records += flag(apart < tightest)
		tightest = min(tightest, apart)
	}
	f.at, f.tightest, f.left = at, tightest, f.left-steps
	for _, record := range r.records[:records] {
		ac, bc := r.first+record[1], f.first+record[0]
		f.apexes[f.count] = apex{r.points[r.to[bc]], ac, bc}
		f.count += int(flag(r.state[ac] != deleted) & flag(r.state[bc] != deleted))
	}
}

func (r *reviewer) empty(f *flank, c geom.Point) bool {
	a, b := r.points[r.a], r.points[r.to[f.h]]
	if f.side == onRight {
		a, b = b, a
	}
	return geom.Orient(a, b, c) > 0 && r.exact.Empty(a, b, c)
}

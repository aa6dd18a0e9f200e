package skeleton

import (
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// The sides of an edge, as the turn from it to an apex.
const (
	onLeft  = 1
	onRight = -1
)

// A rank is a neighbour's place in the stamped fan. These make the difference of two, masked, count the steps from one
// to the other in an order that holds round the end of the fan, and put a vertex that is no neighbour last.
const (
	stepsMask = 1<<28 - 1
	rankBase  = 1 << 28
	unranked  = 1<<30 | rankBase
	rankMask  = 1<<30 | stepsMask
)

// apex is a triangle on an edge ab: the offset of its third corner from a, and the half-edges to that from a and b.
type apex struct {
	x, y   float64
	ac, bc int32
}

// reviewer is a worker's memory for finding the triangles at one vertex after another.
type reviewer struct {
	*lmt
	a       int32        // the vertex that is stamped, or none
	rank    []uint32     // by vertex
	offsets []geom.Point // of its neighbours

	records       [256]uint64
	flanks        [2]flank
	live, earlier []int32
}

func (r *reviewer) attach(g *lmt) {
	if r.lmt, r.a = g, none; len(r.rank) < len(g.ids) {
		r.rank = slices.Repeat([]uint32{unranked}, len(g.ids)+len(g.ids)/8)
	}
}

func (r *reviewer) stamp(a int32) {
	if r.a == a {
		return
	}
	r.unstamp()
	fan, p := r.to[r.start[a]:r.start[a+1]], r.points[a]
	r.a, r.offsets = a, parallel.Resize(r.offsets, len(fan))
	for i, b := range fan {
		r.rank[b], r.offsets[i] = rankBase+uint32(i), geom.Point{X: r.points[b].X - p.X, Y: r.points[b].Y - p.Y}
	}
}

func (r *reviewer) unstamp() {
	if r.a != none {
		for _, b := range r.to[r.start[r.a]:r.start[r.a+1]] {
			r.rank[b] = unranked
		}
		r.a = none
	}
}

// flank turns round b, away from the edge ab, and meets the triangles on one side of it, widest at a first. It passes
// the deleted edges too, since their ends show which triangles are not empty.
type flank struct {
	h, side int32
	lo, hi  int32  // the fan of b
	at      int    // in that
	base    uint32 // from which the ranks count
	left    int32  // steps to go
	// tightest is the fewest steps round a from b to a vertex that was met. Any later apex with more encloses it.
	tightest uint32
	apexes   []apex
}

func (r *reviewer) startFlank(f *flank, h, side int32) {
	b, twin := r.to[h], r.twin[h]
	f.h, f.side, f.lo, f.hi, f.apexes = h, side, r.start[b], r.start[b+1], f.apexes[:0]
	i, degree := h-r.start[r.a], int32(len(r.offsets))
	atA, atB, room, base := r.arcs[h].first(), r.arcs[twin].second(), degree-1-i, uint32(i)
	if side == onRight {
		atA, atB, room, base = r.arcs[h].second(), r.arcs[twin].first(), i, 2*rankBase+uint32(i)
	}
	if max(atA, atB) == longArc {
		atA, atB = degree-1, f.hi-f.lo-1
	}
	atA += (stepsMask + 1 - degree) & ((room - atA) >> 31)
	f.at, f.left, f.tightest, f.base = int(twin-f.lo), atB, uint32(atA), base
}

// advance takes up to so many steps, and returns the triangles that it adds.
func (r *reviewer) advance(f *flank, steps int32) []apex {
	steps = min(steps, f.left, int32(len(r.records)-1))
	f.left -= steps
	var n int
	if fan := r.to[f.lo:f.hi]; f.side == onLeft {
		n = f.descend(fan, r.rank, steps, &r.records)
	} else {
		n = f.ascend(fan, r.rank, steps, &r.records)
	}
	return r.keep(f, r.records[:n])
}

// descend goes clockwise round b, and records the vertices that are fewer steps round a than all before them. A record
// is an index above a rank. There is no branch to mispredict but the end.
//
//go:noinline
func (f *flank) descend(fan []int32, rank []uint32, steps int32, records *[256]uint64) (n int) {
	i, least, base := f.at, f.tightest, f.base
	for ; steps > 0; steps-- {
		i += len(fan)&((i-1)>>63) - 1
		r := rank[fan[i]]
		apart := (r - base) & rankMask
		records[uint8(n)] = uint64(i)<<32 | uint64(r)
		n += int(flag(apart <= least))
		least = min(least, apart)
	}
	f.at, f.tightest = i, least
	return n
}

// ascend is descend the other way round.
//
//go:noinline
func (f *flank) ascend(fan []int32, rank []uint32, steps int32, records *[256]uint64) (n int) {
	i, least, base := f.at, f.tightest, f.base
	for ; steps > 0; steps-- {
		i = (i + 1) & ((i + 1 - len(fan)) >> 63)
		r := rank[fan[i]]
		apart := (base - r) & rankMask
		records[uint8(n)] = uint64(i)<<32 | uint64(r)
		n += int(flag(apart <= least))
		least = min(least, apart)
	}
	f.at, f.tightest = i, least
	return n
}

// keep adds the recorded triangles that have their sides, and may be empty, and returns them.
func (r *reviewer) keep(f *flank, records []uint64) []apex {
	old, fromB := len(f.apexes), f.lo
	n, fromA, state, offsets := len(f.apexes), r.start[r.a], r.state, r.offsets
	apexes := slices.Grow(f.apexes, len(records))[:n+len(records)]
	for _, record := range records {
		i := int32(record & stepsMask)
		x := &apexes[n]
		x.x, x.y, x.ac, x.bc = offsets[i].X, offsets[i].Y, fromA+i, fromB+int32(record>>32)
		n += int(flag(state[x.ac] != deleted) & flag(state[x.bc] != deleted))
	}
	if r.exact != nil {
		n = len(f.apexes) + len(slices.DeleteFunc(apexes[len(f.apexes):n], func(x apex) bool { return !r.empty(f, x) }))
	}
	f.apexes = apexes[:n]
	return apexes[old:n]
}

func (r *reviewer) empty(f *flank, x apex) bool {
	a, b, c := r.points[r.a], r.points[r.to[f.h]], r.points[r.to[x.ac]]
	if f.side == onRight {
		a, b = b, a
	}
	return geom.Orient(a, b, c) > 0 && r.exact.Empty(a, b, c)
}

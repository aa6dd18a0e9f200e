package skeleton

import (
	"context"
	"math/bits"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

const none = -1

// graph is a patch made ready to work on. Its vertices are the patch's points, and then those that they lead out to.
type graph struct {
	inner  int32 // how many vertices are the patch's
	ids    []int32
	points []geom.Point
	start  []int32 // of each inner vertex's half-edges

	// By half-edge. The twin is none if the edge leads out of the patch; nothing is decided about such an edge.
	to, twin []int32
	state    []state
	// arcs counts the half-edges that follow counter-clockwise, and clockwise, within a half turn and up to a wall.
	arcs []twain
	// guards has the two legs of an edge's witness that share this half's origin, by their distance from it:
	// first the one on its left.
	guards []twain

	slot []int32 // spare memory, by vertex
}

// twain holds two small numbers.
type twain int32

func newTwain(first, second int32) twain { return twain(first&0xffff | second<<16) }
func (t twain) first() int32             { return int32(int16(t)) }
func (t twain) second() int32            { return int32(t) >> 16 }

// load takes over the memory of a patch.
func (g *graph) load(p *patch, points []geom.Point) {
	// A walk may read a vector beyond the last half-edge.
	g.inner, g.to, g.state = int32(len(p.points)), slices.Grow(p.to, lanes), slices.Grow(p.state, lanes)
	g.ids, g.start = append(g.ids[:0], p.points...), append(append(g.start[:0], 0), p.ends...)
	g.twin = parallel.Resize(g.twin, len(p.to))
	g.arcs, g.guards = parallel.Resize(g.arcs, len(p.to)), parallel.Resize(g.guards, len(p.to)+lanes)[:len(p.to)]
	clear(g.to[len(g.to):][:lanes])
	g.number(p)
	g.points = parallel.Resize(g.points, len(g.ids))
	for v, id := range g.ids {
		g.points[v] = points[id]
	}
	g.pair()
}

func (g *graph) clearSlots(n int) {
	g.slot = parallel.Resize(g.slot, n)
	for i := range g.slot {
		g.slot[i] = none
	}
}

// number points each half-edge at a vertex.
func (g *graph) number(p *patch) {
	// A table serves the patch's own range unless it has few of those points, and a map the rest.
	tabled, others := p.hi-p.lo, map[int32]int32{}
	if int(tabled) > len(p.to) {
		tabled = 0
	}
	g.clearSlots(int(tabled))
	enter := func(id, v int32) {
		if uint32(id-p.lo) < uint32(tabled) {
			g.slot[id-p.lo] = v
		} else {
			others[id] = v
		}
	}
	g.ids = append(g.ids, p.unseen...)
	for v, id := range g.ids {
		enter(id, int32(v))
	}
	listed := int32(len(g.ids))
	for h, id := range g.to {
		v := int32(none)
		if uint32(id-p.lo) < uint32(tabled) {
			v = g.slot[id-p.lo]
		} else if known, ok := others[id]; ok {
			v = known
		}
		if v == none {
			v, g.ids = int32(len(g.ids)), append(g.ids, id)
			enter(id, v)
		}
		if v >= listed && id >= p.lo && id < p.hi { // that point has nothing left to decide
			g.state[h] = deleted
		}
		g.to[h], g.twin[h] = v, none
	}
}

// pair finds the twins, and deletes the half-edges that should have a twin and do not.
func (g *graph) pair() {
	// The half-edges into each vertex from earlier ones, and their origins, borrow the memory of the arcs and the guards.
	halves, origins, to, twins, inner := g.arcs, g.guards, g.to, g.twin, g.inner
	end := make([]int32, inner+1)
	for a := range inner {
		for _, b := range to[g.start[a]:g.start[a+1]] {
			if uint32(b-a) < uint32(inner-a) {
				end[b+1]++
			}
		}
	}
	for a := range inner {
		end[a+1] += end[a]
	}
	g.clearSlots(len(g.ids))
	slot := g.slot
	for a, k := int32(0), int32(0); a < inner; a++ {
		lo := g.start[a]
		for i, b := range to[lo:g.start[a+1]] {
			if slot[b] = lo + int32(i); uint32(b-a) < uint32(inner-a) {
				halves[end[b]], origins[end[b]] = twain(lo+int32(i)), twain(a)
				end[b]++
			}
		}
		for ; k < end[a]; k++ {
			if back := slot[origins[k]]; back >= lo {
				twins[halves[k]], twins[back] = back, int32(halves[k])
			}
		}
	}
	for h, twin := range twins {
		if twin == none && to[h] < inner {
			g.state[h] = deleted
		}
	}
}

func (g *graph) degree(v int32) int32 { return g.start[v+1] - g.start[v] }

func (g *graph) origin(h int32) int32 { return g.to[g.twin[h]] }

// remainder adds to a patch what is still undecided.
func (g *graph) remainder(p *patch) {
	for v := range g.inner {
		before := len(p.to)
		for h := g.start[v]; h < g.start[v+1]; h++ {
			if s, twin := g.state[h], g.twin[h]; s != deleted && (s != finished || twin == none || g.state[twin] != finished) {
				p.to, p.state = append(p.to, g.ids[g.to[h]]), append(p.state, s)
			}
		}
		if len(p.to) > before {
			p.endPoint(g.ids[v])
		}
	}
}

// newGuard returns one that is due at once if a leg is too far away.
func newGuard(h, first, second int32) twain {
	if t := newTwain(first-h, second-h); h+t.first() == first && h+t.second() == second {
		return t
	}
	return 0
}

// guarded reports whether a half-edge with a witness still has its legs.
func (g *graph) guarded(h int32) bool {
	legs := g.guards[h]
	return g.state[h+legs.first()] != deleted && g.state[h+legs.second()] != deleted
}

// compact drops the deleted edges, so that no walk has to pass them. Their ends then no longer show that a triangle
// is not empty, but by now the fixed edges mostly do.
func (g *graph) compact(ctx context.Context, pool *parallel.Pool) error {
	live := newRanks(g.state)
	if int(live.before(int32(len(g.to)))) > len(g.to)-len(g.to)/16 {
		return nil
	}
	err := pool.Ranges(ctx, int(g.inner), 256, func(lo, hi int) error {
		for a := lo; a < hi; a++ {
			g.renumber(g.start[a], g.start[a+1], live)
		}
		return nil
	})
	if err != nil {
		return err
	}
	moves := []func(){
		func() { g.to = squeeze(g.to, live) }, func() { g.twin = squeeze(g.twin, live) },
		func() { g.arcs = squeeze(g.arcs, live) }, func() { g.guards = squeeze(g.guards, live) },
		func() { g.state = squeeze(g.state, live) },
	}
	for a, h := range g.start {
		g.start[a] = live.before(h)
	}
	return pool.For(ctx, len(moves), func(i int) error { moves[i](); return nil })
}

// squeeze keeps the items of the live half-edges, in place.
func squeeze[T any](items []T, live ranks) []T {
	n := 0
	for w := range live {
		for left := live[w].live; left != 0; left &= left - 1 {
			items[n] = items[64*w+bits.TrailingZeros64(left)]
			n++
		}
	}
	return items[:n]
}

// renumber makes a fan's twins, arcs and guards count only the live half-edges.
func (g *graph) renumber(lo, hi int32, live ranks) {
	degree, kept := hi-lo, live.before(hi)-live.before(lo)
	// before is live.before, on a fan that goes on round.
	before := func(h int32) int32 {
		if h < lo {
			return live.before(h+degree) - kept
		} else if h > hi {
			return live.before(h-degree) + kept
		}
		return live.before(h)
	}
	for h := lo; h < hi; h++ {
		if g.state[h] == deleted {
			continue
		}
		if g.twin[h] != none {
			g.twin[h] = live.before(g.twin[h])
		}
		n := live.before(h)
		if ahead, behind := g.arcs[h].first(), g.arcs[h].second(); max(ahead, behind) < longArc {
			g.arcs[h] = newTwain(before(h+1+ahead)-n-1, n-before(h-behind))
		} else {
			g.arcs[h] = newTwain(longArc, longArc)
		}
		if guard := g.guards[h]; guard.first() != 0 && g.guarded(h) {
			g.guards[h] = newGuard(n, live.before(h+guard.first()), live.before(h+guard.second()))
		} else if guard.first() != 0 {
			g.guards[h] = 0
		}
	}
}

// ranks counts the half-edges before any that are not deleted.
type ranks []struct {
	live    uint64
	earlier int32
}

func newRanks(states []state) ranks {
	r := make(ranks, len(states)/64+1)
	for w := range r {
		var live uint64
		for i, s := range states[64*w : min(64*w+64, len(states))] {
			live |= uint64(flag(s != deleted)) << (i & 63)
		}
		if r[w].live = live; w > 0 {
			r[w].earlier = r[w-1].earlier + int32(bits.OnesCount64(r[w-1].live))
		}
	}
	return r
}

func (r ranks) before(h int32) int32 {
	w := &r[h>>6]
	return w.earlier + int32(bits.OnesCount64(w.live&(1<<(h&63)-1)))
}

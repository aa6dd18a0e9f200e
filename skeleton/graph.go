package skeleton

import (
	"context"
	"iter"
	"math/bits"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

const none = -1

// graph is a patch made ready to work on. Its vertices are the patch's points, and then those that they lead out to.
type graph struct {
	pool   *parallel.Pool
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
}

// twain holds two small numbers.
type twain int32

func newTwain(first, second int32) twain { return twain(first&0xffff | second<<16) }
func (t twain) first() int32             { return int32(int16(t)) }
func (t twain) second() int32            { return int32(t) >> 16 }

// load takes over the memory of a patch.
func (g *graph) load(ctx context.Context, p *patch, points []geom.Point, pool *parallel.Pool) error {
	g.pool = pool
	// A walk may read a vector beyond the last half-edge.
	g.inner, g.to, g.state = int32(len(p.points)), slices.Grow(p.to, lanes), slices.Grow(p.state, lanes)
	g.ids, g.start = append(g.ids[:0], p.points...), append(append(g.start[:0], 0), p.ends...)
	g.twin = parallel.Resize(g.twin, len(p.to))
	g.arcs, g.guards = parallel.Resize(g.arcs, len(p.to)), parallel.Resize(g.guards, len(p.to)+lanes)[:len(p.to)]
	clear(g.to[len(g.to):][:lanes])
	if len(p.points) < len(points) { // with all of them, each is its own vertex
		g.number(p)
	}
	g.points = parallel.Resize(g.points, len(g.ids))
	for v, id := range g.ids {
		g.points[v] = points[id]
	}
	return g.pair(ctx)
}

// number points each half-edge at a vertex.
func (g *graph) number(p *patch) {
	// A table serves the patch's own range unless it has few of those points, and a map the rest.
	tabled, others := p.hi-p.lo, map[int32]int32{}
	if int(tabled) > len(p.to) {
		tabled = 0
	}
	slot := slices.Repeat([]int32{none}, int(tabled))
	enter := func(id, v int32) {
		if uint32(id-p.lo) < uint32(tabled) {
			slot[id-p.lo] = v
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
			v = slot[id-p.lo]
		} else if known, ok := others[id]; ok {
			v = known
		}
		if v == none {
			v, g.ids = int32(len(g.ids)), append(g.ids, id)
			enter(id, v)
		}
		if v >= listed && id >= p.lo && id < p.hi && !p.partial { // that point has nothing left to decide
			g.state[h] = deleted
		}
		g.to[h] = v
	}
}

func (g *graph) degree(v int32) int32 { return g.start[v+1] - g.start[v] }

func (g *graph) end(h int32) geom.Point { return g.points[g.to[h]] }

// walls yields the half-edges at a vertex that are walls.
func (g *graph) walls(v int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for h, end := g.start[v], g.start[v+1]; h < end; h += 8 {
			for found := wallBits(g.state[h:end]); found != 0; found &= found - 1 {
				if !yield(h + int32(bits.TrailingZeros64(found)/8)) {
					return
				}
			}
		}
	}
}

func (g *graph) origin(h int32) int32 { return g.to[g.twin[h]] }

// endsOf returns the vertices of some edges, ascending and once each.
func (g *graph) endsOf(halves []int32) (ends []int32) {
	for _, h := range halves {
		ends = append(ends, g.origin(h), g.to[h])
	}
	slices.Sort(ends)
	return slices.Compact(ends)
}

// remainder adds to a patch what is still undecided.
func (g *graph) remainder(p *patch) {
	size := 0
	for _, s := range g.state {
		size += int(flag(s == open) + 2*flag(s == fixed))
	}
	p.to, p.state = slices.Grow(p.to, size), slices.Grow(p.state, size)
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

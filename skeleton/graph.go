package skeleton

import (
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

const none = -1

// halfEdge also stands for the wedge between it and its counter-clockwise neighbour.
type halfEdge struct {
	to      int32
	twin    int32 // none if the edge leads out of the patch; nothing is decided about such an edge
	bearing uint32
}

// graph is a patch made ready to work on. Its vertices are the patch's points, and then those that they lead out to.
type graph struct {
	inner  int32 // how many vertices are the patch's
	ids    []int32
	points []geom.Point
	start  []int32 // of each inner vertex's half-edges
	half   []halfEdge
	state  []state
	spare  [][2]int32 // by half-edge, for each step to use in its own way

	local map[int32]int32
	slot  []int32 // for each vertex, a half-edge to it; see stamp
}

func (g *graph) load(p *patch, points []geom.Point) {
	g.inner = int32(len(p.points))
	g.ids, g.state = append(g.ids[:0], p.points...), append(g.state[:0], p.state...)
	g.start = append(append(g.start[:0], 0), p.ends...)
	g.half = parallel.Resize(g.half, len(p.to))
	g.spare = parallel.Resize(g.spare, len(p.to))
	g.number(p)
	g.points = parallel.Resize(g.points, len(g.ids))
	for v, id := range g.ids {
		g.points[v] = points[id]
	}
	g.slot = parallel.Resize(g.slot, len(g.ids))
	for v := range g.slot {
		g.slot[v] = none
	}
	g.pair()
}

// number points each half-edge at a vertex.
func (g *graph) number(p *patch) {
	if g.local == nil {
		g.local = map[int32]int32{}
	}
	clear(g.local)
	whole := g.inner == p.hi-p.lo
	if !whole {
		for v, id := range p.points {
			g.local[id] = int32(v)
		}
	}
	for h, id := range p.to {
		within := id >= p.lo && id < p.hi
		v, known := id-p.lo, true
		if !whole || !within {
			v, known = g.local[id]
		}
		if !known {
			v = int32(len(g.ids))
			g.local[id], g.ids = v, append(g.ids, id)
		}
		if within && v >= g.inner { // that point has nothing left to decide
			g.state[h] = deleted
		}
		g.half[h] = halfEdge{to: v, twin: none}
	}
}

// pair finds the bearings and the twins, and deletes the half-edges that should have a twin and do not.
func (g *graph) pair() {
	// The half-edges into each vertex from earlier ones are chained through g.spare, each with its origin.
	waiting := slices.Repeat([]int32{none}, int(g.inner))
	for a := range g.inner {
		lo, hi, p := g.start[a], g.start[a+1], g.points[a]
		for h := lo; h < hi; h++ {
			e := &g.half[h]
			q := g.points[e.to]
			e.bearing, g.slot[e.to] = geom.Bearing(q.X-p.X, q.Y-p.Y), h
			if uint32(e.to-a) < uint32(g.inner-a) {
				g.spare[h], waiting[e.to] = [2]int32{waiting[e.to], a}, h
			}
		}
		for h := waiting[a]; h != none; h = g.spare[h][0] {
			if back := g.slot[g.spare[h][1]]; back >= lo {
				g.half[h].twin, g.half[back].twin = back, h
			}
		}
	}
	for h := range g.half {
		if e := &g.half[h]; e.twin == none && e.to < g.inner {
			g.state[h] = deleted
		}
	}
}

// stamp points the slot of each neighbour of a at the half-edge from a. No other slot points at one of a's.
func (g *graph) stamp(a int32) {
	lo := g.start[a]
	for i, e := range g.half[lo:g.start[a+1]] {
		g.slot[e.to] = lo + int32(i)
	}
}

func (g *graph) origin(h int32) int32 { return g.half[g.half[h].twin].to }

// remainder returns the patch of what is still undecided.
func (g *graph) remainder(lo, hi int) *patch {
	p := &patch{lo: int32(lo), hi: int32(hi)}
	for v := range g.inner {
		before := len(p.to)
		for h := g.start[v]; h < g.start[v+1]; h++ {
			e, s := &g.half[h], g.state[h]
			if s != deleted && (s != finished || e.twin == none || g.state[e.twin] != finished) {
				p.to, p.state = append(p.to, g.ids[e.to]), append(p.state, s)
			}
		}
		if len(p.to) > before {
			p.endPoint(g.ids[v])
		}
	}
	return p
}

package skeleton

import (
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/parallel"
)

const none = -1

// The two ways round a point.
const (
	ccw = 0
	cw  = 1
)

// halfEdge also stands for the wedge between it and its counter-clockwise neighbour.
type halfEdge struct {
	to     int32
	twin   int32    // none if the edge leads out of the patch; nothing is decided about such an edge
	around [2]int32 // its neighbours at its origin that are not deleted, by ccw and cw
}

// graph is a patch made ready to work on. Its vertices are the patch's points, and then those that they lead out to.
type graph struct {
	inner  int32 // how many vertices are the patch's
	ids    []int32
	points []geom.Point
	start  []int32 // of each inner vertex's half-edges
	half   []halfEdge
	state  []state

	local map[int32]int32
	slot  []int32 // for each vertex, the half-edge to it from the vertex that was stamped last, if there is one
}

func (g *graph) load(p *patch, points []geom.Point) {
	g.inner = int32(len(p.points))
	g.ids, g.state = append(g.ids[:0], p.points...), append(g.state[:0], p.state...)
	g.start = append(append(g.start[:0], 0), p.ends...)
	g.half = parallel.Resize(g.half, len(p.to))
	g.number(p)
	g.points = parallel.Resize(g.points, len(g.ids))
	for v, id := range g.ids {
		g.points[v] = points[id]
	}
	g.slot = parallel.Resize(g.slot, len(g.ids))
	g.pair()
	for v := range g.inner {
		g.link(v)
	}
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
		switch {
		case known:
		case within:
			v, g.state[h] = none, deleted
		default:
			v = int32(len(g.ids))
			g.local[id], g.ids = v, append(g.ids, id)
		}
		g.half[h] = halfEdge{to: v, twin: none}
	}
}

// pair finds the twins, and deletes the half-edges that should have one and do not.
func (g *graph) pair() {
	// Until they are linked, the half-edges into each vertex from earlier ones are chained through their spare fields.
	waiting := slices.Repeat([]int32{none}, int(g.inner))
	for a := range g.inner {
		for h := g.start[a]; h < g.start[a+1]; h++ {
			if e := &g.half[h]; e.to != none {
				g.slot[e.to] = h
				if e.to > a && e.to < g.inner {
					e.around, waiting[e.to] = [2]int32{waiting[e.to], a}, h
				}
			}
		}
		for h := waiting[a]; h != none; h = g.half[h].around[0] {
			if back := g.stamped(a, g.half[h].around[1]); back != none {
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

func (g *graph) link(v int32) {
	first, last := int32(none), int32(none)
	for h := g.start[v]; h < g.start[v+1]; h++ {
		if g.state[h] == deleted {
			continue
		}
		if first == none {
			first = h
		} else {
			g.half[last].around[ccw], g.half[h].around[cw] = h, last
		}
		last = h
	}
	if first != none {
		g.half[last].around[ccw], g.half[first].around[cw] = first, last
	}
}

// stamp prepares stamped for the vertex a.
func (g *graph) stamp(a int32) {
	for h := g.start[a]; h < g.start[a+1]; h++ {
		if g.state[h] != deleted {
			g.slot[g.half[h].to] = h
		}
	}
}

// stamped returns the half-edge from a, the vertex stamped last, to c, or none.
func (g *graph) stamped(a, c int32) int32 {
	if h := g.slot[c]; h >= g.start[a] && h < g.start[a+1] && g.half[h].to == c && g.state[h] != deleted {
		return h
	}
	return none
}

func (g *graph) origin(h int32) int32 { return g.half[g.half[h].twin].to }

func (g *graph) delete(h int32) {
	for _, k := range [...]int32{h, g.half[h].twin} {
		around := g.half[k].around
		g.half[around[ccw]].around[cw], g.half[around[cw]].around[ccw] = around[cw], around[ccw]
		g.state[k] = deleted
	}
}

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

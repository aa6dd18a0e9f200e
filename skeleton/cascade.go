package skeleton

import (
	"math/bits"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

const (
	// cascadeDegree is the most edges at a point, on average, in a graph for which the cascade is worth its memory.
	cascadeDegree = 48
	// bytesPerCell is that memory, for each half-edge.
	bytesPerCell = 32

	slots       = 8   // for triangles on each side of an edge
	smallDegree = 127 // so that a leg's distance from its base fits a byte
	unranked    = smallDegree + 1
	eachByte    = 0x0101010101010101
)

// cell is one side of an edge, with the triangles on its left.
type cell struct {
	// legs has a byte for each slot: how far the leg at a is from this half-edge, and the leg at b from its twin.
	legs [2]uint64
	// pairs, in the cell of an edge's lesser half, has bit 8i+j set if the triangles in its own slot i and its twin's
	// slot j are a witness.
	pairs uint64
	count uint8 // of triangles; more than slots leaves the edge out of the cascade
	alive uint8 // a bit for each slot
}

// cascade does most of the LMT's deleting in a sparse graph, several times faster than searching for witnesses. It
// lists the triangles once, notes all the witnesses of each edge in one word, and lets each deletion clear bits. It
// also drops each triangle that is in no witness of one of its sides, which the search cannot.
//
// It leaves alone the edges that have too many triangles, or that lie near the seam or a point of high degree.
type cascade struct {
	*lmt
	cells   []cell
	pending []int32
	rank    []uint8 // of each vertex among the neighbours of the one being listed
}

func cascades(halfEdges, points int64) bool { return halfEdges <= cascadeDegree*points }

// run deletes edges, and gives a witness to each that it has worked on and kept.
func (c *cascade) run(g *lmt) {
	c.lmt, c.cells = g, parallel.Resize(c.cells, len(g.half))
	clear(c.cells)
	c.rank = parallel.Resize(c.rank, len(g.ids))
	for v := range c.rank {
		c.rank[v] = unranked
	}
	for a := range g.inner {
		c.exempt(a)
		c.list(a)
	}
	for a := range g.inner {
		for h := g.start[a]; h < g.start[a+1]; h++ {
			if twin := g.half[h].twin; h < twin {
				c.pair(a, h, twin)
			}
		}
	}
	for h := range int32(len(g.half)) {
		if h < g.half[h].twin && c.cells[h].count <= slots {
			for c.settle(h); len(c.pending) > 0; {
				next := c.pending[len(c.pending)-1]
				c.pending = c.pending[:len(c.pending)-1]
				c.settle(next)
			}
		}
	}
	for h := range int32(len(g.half)) {
		if pairs := c.cells[h].pairs; pairs != 0 {
			k, twin := bits.TrailingZeros64(pairs), g.half[h].twin
			g.spare[h], g.spare[twin] = c.triangle(h, twin, k/slots), c.triangle(twin, h, k%slots)
		}
	}
}

func (g *graph) small(v int32) bool { return v < g.inner && g.start[v+1]-g.start[v] <= smallDegree }

// exempt leaves out the edges at a, unless list is sure to find all their triangles.
func (c *cascade) exempt(a int32) {
	lo, hi := c.start[a], c.start[a+1]
	all := c.small(a)
	for h := lo; h < hi && all; h++ {
		all = c.small(c.half[h].to)
	}
	for h := lo; h < hi && !all; h++ {
		c.cells[h].count = slots + 1
	}
}

// list enters each triangle whose least corner is a in the cells of its three sides.
func (c *cascade) list(a int32) {
	if !c.small(a) {
		return
	}
	half, cells, lo := c.half, c.cells, c.start[a]
	fan := half[lo:c.start[a+1]]
	for i, e := range fan {
		c.rank[e.to] = uint8(i)
	}
	var found [smallDegree + 1]uint16
	for i := range fan {
		ab := lo + int32(i)
		if e := &fan[i]; e.to < a || c.state[ab] > fixed || !c.small(e.to) {
			continue
		}
		ba, loB := half[ab].twin, c.start[half[ab].to]
		for _, t := range found[:c.apexes(a, ab, &found)] {
			ac, bc := lo+int32(t>>8), loB+int32(t&0xff)
			// Half-edges are numbered by origin, so the first test says that the apex comes after a.
			ca, cb := half[ac].twin, half[bc].twin
			if ca > ab && cb != none && c.state[ac] != deleted && c.state[bc] != deleted {
				cells[ab].enter(ac-ab, bc-ba)
				cells[bc].enter(ba-bc, ca-cb)
				cells[ca].enter(cb-ca, ab-ac)
			}
		}
	}
	for _, e := range fan {
		c.rank[e.to] = unranked
	}
}

// apexes is a whole walk on the left of ab, cut down for small degrees: it has no branch to mispredict but its end.
// Each triangle is the ranks of its legs at a and at b.
func (c *cascade) apexes(a, ab int32, found *[smallDegree + 1]uint16) (n int) {
	b, ba := c.half[ab].to, c.half[ab].twin
	fan, rank := c.half[c.start[b]:c.start[b+1]], c.rank
	i, back, first, tightest := int(ba-c.start[b]), c.half[ba].bearing, rank[b], uint(0x100)
	for {
		i += len(fan)&((i-1)>>31) - 1
		e := &fan[i]
		if angle := back - e.bearing; doubtful(angle) &&
			(!doubtful(angle+halfTurn) || e.to == a || geom.Orient(c.points[a], c.points[b], c.points[e.to]) <= 0) {
			return n
		}
		r := rank[e.to]
		steps := uint(r-first) | uint(r&unranked)<<1
		found[n&smallDegree] = uint16(r)<<8 | uint16(i)
		n += int(flag(steps < tightest))
		tightest = min(tightest, steps)
	}
}

func (c *cell) enter(fromA, fromB int32) {
	c.legs[atA], c.legs[atB] = c.legs[atA]<<8|uint64(uint8(fromA)), c.legs[atB]<<8|uint64(uint8(fromB))
	c.count += flag(c.count <= slots)
}

func (c *cascade) triangle(h, twin int32, slot int) legs {
	cell, shift := &c.cells[h], 8*uint(slot)&63
	return legs{h + int32(int8(cell.legs[atA]>>shift)), twin + int32(int8(cell.legs[atB]>>shift))}
}

// pair finds all the witnesses of an edge from a.
func (c *cascade) pair(a, h, twin int32) {
	left, right := &c.cells[h], &c.cells[twin]
	if left.count > slots || right.count > slots || c.state[h] != open {
		left.count, right.count = slots+1, slots+1
		return
	}
	half, points := c.half, c.points
	least := keptDiagonals(points[a], points[half[h].to], false).least
	out, back := half[h].bearing, half[twin].bearing
	// For each triangle on the right, its apex and what its angles leave of a half turn.
	var apexes [slots]geom.Point
	var restA, restB [slots]int64
	for j := range int(right.count) {
		t := c.triangle(twin, h, j)
		bd, ad := &half[t[atA]], &half[t[atB]]
		apexes[j&7] = points[bd.to]
		restA[j&7] = halfTurn - int64(out-ad.bearing+bearingError)
		restB[j&7] = halfTurn - int64(bd.bearing-back+bearingError)
	}
	var pairs uint64
	for i := range int(left.count) {
		t := c.triangle(h, twin, i)
		ac, bc := &half[t[atA]], &half[t[atB]]
		p, angleA, angleB := points[ac.to], int64(ac.bearing-out+bearingError), int64(back-bc.bearing+bearingError)
		var row uint8
		for j := int(right.count) - 1; j >= 0; j-- {
			row = row<<1 | flag(geom.Dist2(p, apexes[j&7]) >= least) | flag(angleA >= restA[j&7]) | flag(angleB >= restB[j&7])
		}
		pairs |= uint64(row) << (8 * uint(i) & 63)
	}
	left.pairs, left.alive, right.alive = pairs, 1<<left.count-1, 1<<right.count-1
}

// settle drops the triangles of an edge that are in none of its witnesses, and the edge itself if it has none.
func (c *cascade) settle(h int32) {
	twin, pairs := c.half[h].twin, c.cells[h].pairs
	// The product gathers the top bits of the bytes, each set if its byte is not zero.
	rows := (pairs&(0x7f*eachByte) + 0x7f*eachByte | pairs) & (0x80 * eachByte) * 0x0002040810204081 >> 56
	columns := pairs | pairs>>32
	columns |= columns >> 16
	columns |= columns >> 8
	c.drop(h, twin, uint8(rows))
	c.drop(twin, h, uint8(columns))
	if pairs == 0 {
		c.state[h], c.state[twin] = deleted, deleted
	}
}

// drop takes the triangles on the left of ab that are not to be kept from their other two sides.
func (c *cascade) drop(ab, ba int32, keep uint8) {
	cell := &c.cells[ab]
	dead := cell.alive &^ keep
	for cell.alive &= keep; dead != 0; dead &= dead - 1 {
		t := c.triangle(ab, ba, bits.TrailingZeros8(dead))
		ac, bc := t[atA], t[atB]
		ca, cb := c.half[ac].twin, c.half[bc].twin
		c.remove(bc, cb, ba-bc)
		c.remove(ca, ac, cb-ca)
	}
}

// remove takes a triangle, known by its leg at a, from the left of h.
func (c *cascade) remove(h, twin, fromA int32) {
	cell := &c.cells[h]
	if cell.count > slots {
		return
	}
	differences := cell.legs[atA] ^ uint64(uint8(fromA))*eachByte
	slot := uint(bits.TrailingZeros64((differences-eachByte)&^differences&(0x80*eachByte))) / 8 & 7
	cell.alive &^= 1 << slot
	mask := uint64(0xff) << (8 * slot)
	if twin < h {
		mask = eachByte << slot
	}
	lesser := min(h, twin)
	if pairs := &c.cells[lesser].pairs; *pairs&mask != 0 {
		*pairs &^= mask
		c.pending = append(c.pending, lesser)
	}
}

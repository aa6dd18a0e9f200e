package skeleton

import (
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// neighbour is the offset of a point from the centre of a search.
type neighbour struct{ x, y, dist2 float64 }

// blocking applies the diamond test among the points that a corner sees. None blocks across a wall, which may be a
// required edge.
type blocking struct {
	fan, nearer []neighbour
	blocked     []uint8 // on how many sides
}

// unblocked returns, in place, those that a look has met with a side that none of the others blocks.
func (b *blocking) unblocked(m *mesh, corner int32, met []int32) []int32 {
	centre, lone := m.points[m.from[corner]], m.twin[corner] != none
	b.fan = parallel.Resize(b.fan, len(met)+1)
	fan, nearest := b.fan[:len(met)], 0
	for i, h := range met {
		p := m.points[m.from[h]]
		x, y := p.X-centre.X, p.Y-centre.Y
		fan[i] = neighbour{x, y, x*x + y*y}
	}
	if lone && len(met) > 0 { // its turn is cut open at the nearest point, which nothing blocks
		for i := range fan {
			if fan[i].dist2 < fan[nearest].dist2 {
				nearest = i
			}
		}
		rotate(met, nearest)
		rotate(fan, nearest)
		fan = append(fan, fan[0])
	}
	b.blocked = parallel.Resize(b.blocked, len(fan))
	clear(b.blocked)
	b.testSide(fan, onRight, m.base)
	b.testSide(fan, onLeft, m.base)
	n := 0
	for i, h := range met {
		met[n] = h
		n += int(flag(b.blocked[i] < 2))
	}
	return met[:n]
}

// testSide keeps the neighbours on one side of an edge that are within the base angle, and nearer than all between them
// and the edge: any other blocks less than one of those. Trying the first and the last finds nearly all that they block.
func (b *blocking) testSide(fan []neighbour, side int, base *baseAngle) {
	b.nearer = parallel.Resize(b.nearer, len(fan))
	nearer, lo, hi := b.nearer, 0, 0
	for i := (len(fan) - 1) * max(side, 0); uint(i) < uint(len(fan)); i -= side {
		p := fan[i]
		p.y *= float64(side) // the right is seen in a mirror
		for hi > lo && nearer[hi-1].dist2 >= p.dist2 {
			hi--
		}
		for lo < hi && base.beside(p, nearer[lo]) == 0 {
			lo++
		}
		if lo < hi {
			first, last := nearer[lo], nearer[hi-1]
			b.blocked[i] += base.beyond(p, first) | base.beyond(p, last)&base.beside(p, last)
		}
		nearer[hi], hi = p, hi+1
	}
}

// beside is 1 if q is certainly counter-clockwise of p, by less than the base angle.
func (base *baseAngle) beside(p, q neighbour) uint8 {
	l, r := p.x*q.y, p.y*q.x
	return flag(l-r < base.tan*(p.x*q.x+p.y*q.y)) & flag(l-r > 0x1p-49*math.Abs(l)+negligible)
}

// beyond is 1 if the edge to p is so long that q, which is beside it, blocks its left.
func (base *baseAngle) beyond(p, q neighbour) uint8 {
	return flag((p.x*q.x+p.y*q.y+(p.x*q.y-p.y*q.x)*base.cot)*(1+0x1p-40)+negligible < p.dist2)
}

// rotate moves the first so many items to the end.
func rotate[T any](items []T, n int) {
	slices.Reverse(items[:n])
	slices.Reverse(items[n:])
	slices.Reverse(items)
}

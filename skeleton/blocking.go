package skeleton

import (
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// neighbour is the offset of a point from the centre of a search.
type neighbour struct {
	x, y, dist2 float64
	nearer      int32 // the next neighbour, on the side that is being tested, that is nearer to the centre
	blocked     bool  // on each side so far
}

// blocking applies the diamond test among the points that a corner sees. None blocks across a wall, which may be a
// required edge.
type blocking struct{ fan []neighbour }

// unblocked returns, in place, those that a look has met with a side that none of the others blocks.
func (b *blocking) unblocked(m *mesh, corner int32, met []int32) []int32 {
	centre, lone := m.points[m.from[corner]], m.twin[corner] != none
	b.fan = parallel.Resize(b.fan, len(met)+1)
	fan, nearest := b.fan[:len(met)], 0
	for i, h := range met {
		p := m.points[m.from[h]]
		x, y := p.X-centre.X, p.Y-centre.Y
		fan[i] = neighbour{x: x, y: y, dist2: x*x + y*y, blocked: true}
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
	m.base.testSide(fan, onRight)
	m.base.testSide(fan, onLeft)
	n := 0
	for i, h := range met {
		met[n] = h
		n += int(flag(!fan[i].blocked))
	}
	return met[:n]
}

// testSide tries, on one side of each edge, only the neighbours that are nearer than all between them and the edge. Any
// other blocks less than one of those. Along a convex curve they are many, and only some are tried.
func (base *baseAngle) testSide(fan []neighbour, side int32) {
	const mostTries = 64
	n, tan, cot, sense := uint32(len(fan)), base.tan, base.cot, float64(side)
	for i := (int32(n) - 1) * max(side, 0); uint32(i) < n; i -= side {
		p, j := &fan[i], i+side
		for uint32(j) < n && fan[j].dist2 >= p.dist2 {
			j = fan[j].nearer
		}
		if p.nearer = j; !p.blocked {
			continue
		}
		p.blocked = false
		for tries := mostTries; tries > 0 && uint32(j) < n; tries-- {
			q := &fan[j]
			l := p.x * q.y
			dot, cross := p.x*q.x+p.y*q.y, sense*(l-p.y*q.x)
			// A cross product that may be below zero could be nearly a whole turn.
			if cross >= tan*dot || cross <= 0x1p-49*math.Abs(l)+negligible {
				break
			}
			if (dot+cross*cot)*(1+0x1p-40)+negligible < p.dist2 {
				p.blocked = true
				break
			}
			j = q.nearer
		}
	}
}

// rotate moves the first so many items to the end.
func rotate[T any](items []T, n int) {
	slices.Reverse(items[:n])
	slices.Reverse(items[n:])
	slices.Reverse(items)
}

package skeleton

import (
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// The two ways round a point.
const (
	ccw = 0
	cw  = 1
)

// neighbour is a point with its offset from the centre of a search.
type neighbour struct {
	dx, dy, dist2 float64
	id            int32
	bearing       uint32
	wall          bool // the edge to it is fixed
}

func newNeighbour(centre, p geom.Point, id int32) neighbour {
	dx, dy := p.X-centre.X, p.Y-centre.Y
	return neighbour{dx, dy, geom.Dist2(p, centre), id, geom.Bearing(dx, dy), false}
}

// blocking applies the diamond test among the neighbours of a point.
type blocking struct {
	// nearer gives, for each way round, the next neighbour that is nearer to the centre, or none.
	nearer [2][]int32
	stack  []int32
	keep   []uint8
}

// unblocked returns, in place, those of the sorted neighbours with a side that none of the others blocks. None blocks
// across a wall, which may be a required edge.
func (b *blocking) unblocked(sorted []neighbour, base *baseAngle) []neighbour {
	b.keep = parallel.Resize(b.keep, len(sorted))
	b.testNearer(sorted, base)
	n := 0
	for i, keep := range b.keep {
		sorted[n] = sorted[i]
		n += int(keep | flag(sorted[n].wall))
	}
	return sorted[:n]
}

// limit2 returns the squared length beyond which the edge to one of two neighbours is blocked by the other. It reports
// false unless q is counter-clockwise of p by less than the base angle. Wrapped says that q is earlier in the order.
func (base *baseAngle) limit2(p, q *neighbour, wrapped uint8) (float64, bool) {
	dot, cross := p.dx*q.dx+p.dy*q.dy, p.dx*q.dy-p.dy*q.dx
	// The order is exact, so the sign of a tiny cross product does not matter.
	return (dot+cross*base.cot)*(1+0x1p-40) + negligible,
		cross < base.tan*dot && int64(q.bearing)+int64(wrapped)<<32-int64(p.bearing) < 1<<30
}

// testNearer tries, on each side of an edge, only the neighbours that are nearer than all between them and the edge.
// Any other blocks less than one of those. Along a convex curve they are many, and only some dozens are tried.
func (b *blocking) testNearer(sorted []neighbour, base *baseAngle) {
	const mostTries = 48
	b.linkNearer(sorted, ccw)
	b.linkNearer(sorted, cw)
	for i := range sorted {
		p, keep := &sorted[i], true
		// The two sides take turns, since one that is open may show it at once.
		next, blocked := [2]int32{b.nearer[ccw][i], b.nearer[cw][i]}, [2]bool{}
		for way, tries := ccw, 0; keep && next[way] != none && tries < mostTries; tries++ {
			j := next[way]
			first, second, wrapped := p, &sorted[j], flag(int(j) < i)
			if way == cw {
				first, second, wrapped = second, first, 1-wrapped
			}
			limit, within := base.limit2(first, second, wrapped)
			if !within {
				break
			}
			blocked[way], next[way] = limit < p.dist2, b.nearer[way][j]
			if keep = !blocked[ccw] || !blocked[cw]; !blocked[way^1] {
				way ^= 1
			}
		}
		b.keep[i] = flag(keep)
	}
}

func (b *blocking) linkNearer(sorted []neighbour, way int) {
	n := int32(len(sorted))
	nearer, stack := parallel.Resize(b.nearer[way], len(sorted)), b.stack[:0]
	// The first of two rounds only fills the stack.
	for k := range 2 * n {
		i := k - n*int32(flag(k >= n))
		if way == ccw {
			i = n - 1 - i
		}
		for len(stack) > 0 && sorted[stack[len(stack)-1]].dist2 >= sorted[i].dist2 {
			stack = stack[:len(stack)-1]
		}
		if nearer[i] = none; len(stack) > 0 && !sorted[i].wall {
			nearer[i] = stack[len(stack)-1]
		}
		if sorted[i].wall {
			stack = stack[:0]
		}
		stack = append(stack, i)
	}
	b.nearer[way], b.stack = nearer, stack
}

package empty

import (
	"math"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// queue is the part of Lister.from with the earlier points that see one point, and may still see a later one past it.
type queue struct{ head, end int32 }

// aboveComplete takes constant time for each triangle, by the method of Dobkin, Edelsbrunner and Overmars. The points
// above a form a star-shaped polygon, and the far sides are its diagonals. If k sees i and i sees j, then k sees j
// exactly if the three turn left; and after that, j hides from k whatever else it could have seen past i.
//
// A complete face has fewer than 2^16 points.
func (l *Lister) aboveComplete(g *Graph, a int32, visit func([]Triangle)) {
	ups := g.Ups(a)
	l.points, l.queues = parallel.Resize(l.points, len(ups)), parallel.Resize(l.queues, len(ups))
	points, queues, from, stack := l.points, l.queues, l.from[:0], l.stack
	for i, b := range ups {
		points[i], queues[i] = g.Points[b], queue{}
	}
	for j := 1; j < len(ups); j++ {
		head := len(from)
		for stack = append(stack[:0], uint16(j-1)); len(stack) > 0; {
			i := stack[len(stack)-1]
			if q := &queues[i]; q.head < q.end && geom.Orient(points[from[q.head]], points[i], points[j]) > 0 {
				stack = append(stack, from[q.head])
				q.head++
			} else {
				stack, from = stack[:len(stack)-1], append(from, i)
				l.batch = append(l.batch, Triangle{int32(i), int32(j), g.pair(ups[i], ups[j])})
			}
		}
		queues[j] = queue{int32(head), int32(len(from))}
		l.flush(visit)
	}
	l.from, l.stack = from, stack
}

// walk appends the triangles on the left of the edge with these places in the fans of its ends, a and b.
//
// As the angle at a of such triangles grows, their angle at b shrinks. So a walk round a meets them in turn, and so
// does a walk round b from the other end. Each is quick while its angle is the smaller one, and they meet there.
func (g *Graph) walk(ab, ba int32, found []Apex) []Apex {
	a, b := g.To[ba], g.To[ab]
	pa, pb := g.Points[a], g.Points[b]
	last, ac := pa, ab
	for first := true; first || geom.Dist2(pa, last) > geom.Dist2(pb, last); {
		if ac = g.turn(a, ac, 1); !first {
			ac = g.skip(a, ac, 1, g.sieve(pb, last), g.sieve(pb, last))
		}
		c := g.To[ac]
		pc := g.Points[c]
		if c == b || geom.Orient(pa, pb, pc) <= 0 {
			return found
		}
		if first || geom.Orient(pb, last, pc) > 0 {
			last, first, found = pc, false, append(found, Apex{c, g.pair(b, c), g.pair(c, a)})
		}
	}
	meeting, ahead := last, g.sieve(last, pb)
	for bc, first := ba, true; ; {
		if bc = g.turn(b, bc, -1); !first {
			bc = g.skip(b, bc, -1, ahead, g.sieve(last, pa))
		}
		c := g.To[bc]
		pc := g.Points[c]
		if c == a || geom.Orient(pb, meeting, pc) <= 0 || geom.Orient(pa, pb, pc) <= 0 {
			return found
		}
		if first || geom.Orient(pa, last, pc) < 0 {
			last, first, found = pc, false, append(found, Apex{c, g.pair(b, c), g.pair(c, a)})
		}
	}
}

// turn returns the place that is one step counter-clockwise, or clockwise, in the fan of a.
func (g *Graph) turn(a, place, step int32) int32 {
	if place += step; place == g.Start[a+1] {
		return g.Start[a]
	} else if place < g.Start[a] {
		return g.Start[a+1] - 1
	}
	return place
}

// sieve is a quick test that holds only for points that are certainly on the right of a line.
type sieve struct{ dx, dy, limit float64 }

func (g *Graph) sieve(from, to geom.Point) sieve {
	dx, dy := to.X-from.X, to.Y-from.Y
	// Each of the four products, with what it came from and is added to, has fewer than eight roundings.
	return sieve{dx, dy, dx*from.Y - dy*from.X - (math.Abs(dx)+math.Abs(dy))*g.largest*0x1p-48 - 0x1p-1000}
}

// skip turns round a from a place, past the points that both sieves hold. They must not hold all.
func (g *Graph) skip(a, place, step int32, s, t sieve) int32 {
	fan, points, i := g.fan(a), g.Points, int(place-g.Start[a])
	for {
		for ; uint(i) < uint(len(fan)); i += int(step) {
			if p := points[fan[i]]; s.dx*p.Y-s.dy*p.X >= s.limit || t.dx*p.Y-t.dy*p.X >= t.limit {
				return g.Start[a] + int32(i)
			}
		}
		i -= int(step) * len(fan)
	}
}

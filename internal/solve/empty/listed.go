package empty

import "github.com/mwtcg/mwtcg/internal/base/parallel"

// In a face that lists its edges, a triangle is an edge and a common neighbour of its ends, with a tally of zero. The
// edges that run up from one point are numbered counter-clockwise, so their numbers tell which way it turns.

// mark notes the half from a to each of its neighbours.
func (l *Lister) mark(g *Graph, a int32) {
	if l.marked == a+1 {
		return
	}
	if l.marked == 0 {
		l.marks = make([]Half, len(g.Points))
	} else {
		for _, b := range g.fan(l.marked - 1) {
			l.marks[b] = 0
		}
	}
	for i, b := range g.fan(a) {
		l.marks[b] = g.halves[int(g.Start[a])+i] + 1
	}
	l.marked = a + 1
}

// common returns the places in a list of the points that are marked. It has no branch to mispredict.
func (l *Lister) common(points []int32) []int32 {
	l.hits = parallel.Resize(l.hits, len(points))
	hits, marks, n := l.hits, l.marks, 0
	for k, c := range points {
		hits[n] = int32(k)
		n += int(uint64(-int64(marks[c])) >> 63)
	}
	return hits[:n]
}

func (l *Lister) aboveListed(g *Graph, a int32, visit func([]Triangle)) {
	l.mark(g, a)
	first, tally := g.first[a], g.tally.half
	for i, b := range g.Ups(a) {
		ab, ups, batch := Half(first+int32(i))<<1, g.Ups(b), l.batch
		right, left := tally[ab], tally[ab|1]+g.tally.corner[b]
		for _, k := range l.common(ups) {
			ac, bc := l.marks[ups[k]]-1, Half(g.first[b]+k)<<1
			if ac > ab {
				if right+tally[bc]+tally[ac|1] == 0 {
					batch = append(batch, Triangle{int32(i), ac.Edge() - first, bc})
				}
			} else if left+tally[bc|1]+tally[ac] == 0 {
				batch = append(batch, Triangle{ac.Edge() - first, int32(i), bc | 1})
			}
		}
		l.batch = batch
		l.flush(visit)
	}
}

func (l *Lister) besideListed(g *Graph, a, b int32) {
	l.mark(g, a)
	ab, fan, halves, tally := l.marks[b]-1, g.fan(b), g.halves[g.Start[b]:], g.tally.half
	for _, k := range l.common(fan) {
		c := fan[k]
		ac, bc := l.marks[c]-1, halves[k]
		if bc == None {
			continue
		}
		// The middle corner is covered if it is c and on the left, or if it is a or b and c is on the right.
		var left bool
		var onLeft, onRight int32
		switch {
		case ac.Down() == 1:
			left, onRight = bc > ac, g.tally.corner[a]
		case bc.Down() == 1:
			left, onLeft = ac > ab, g.tally.corner[c]
		default:
			left, onRight = ac > ab, g.tally.corner[b]
		}
		if left {
			if tally[ab]+tally[bc]+tally[ac^1]+onLeft == 0 {
				l.sides[0] = append(l.sides[0], Apex{c, bc, ac ^ 1})
			}
		} else if tally[ab^1]+tally[ac]+tally[bc^1]+onRight == 0 {
			l.sides[1] = append(l.sides[1], Apex{c, ac, bc ^ 1})
		}
	}
}

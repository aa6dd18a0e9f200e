package geom

import (
	"context"
	"math"

	"github.com/mwtcg/mwtcg/internal/base/arrays"
)

// Greedy triangulates the face by taking the shortest segment that fits, again and again, whether or not it is in
// Open. Before that it takes, in order, each of the preferred edges that fits.
//
// The shortest segment that fits is an edge of the constrained Delaunay triangulation, or closes a triangle with two
// edges already taken. Only those are queued, which makes the time nearly linear.
func (f *Face) Greedy(ctx context.Context, preferred []Edge) ([]Triangle, error) {
	return f.GreedyByParts(ctx, preferred, len(f.Points))
}

// GreedyByParts is like [Face.Greedy], but takes the edges of nearly one length by runs of so many points, and so
// stays in the cache. If neighbours have close indices, the result differs only a little, along the seams.
func (f *Face) GreedyByParts(ctx context.Context, preferred []Edge, run int) ([]Triangle, error) {
	m, inside, err := constrainedDelaunay(ctx, f)
	if err != nil {
		return nil, err
	}
	for i, e := range preferred {
		if i&0xfff == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		m.force(e)
	}
	queue := partQueue{heaps: make([]arrays.Heap[Edge], (len(f.Points)-1)/run+1)}
	offer := func(e Edge) { queue.heaps[int(e[0])/run].Push(Dist2(f.Points[e[0]], f.Points[e[1]]), e) }
	for h := range int32(len(m.From)) {
		switch {
		case !m.fixed[h] && h < m.Twin[h]:
			offer(Edge{m.From[h], m.To(h)})
		case m.fixed[h] && inside[h/3]:
			m.offerEar(h, 1, offer)
		}
	}
	m.flipped = offer
	for step := 0; queue.advance(); step++ {
		if step&0xfff == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		_, e := queue.heaps[queue.part].Pop()
		if h := m.find(e[0], e[1]); h >= 0 && m.fixed[h] {
			continue
		}
		if h := m.force(e); h >= 0 {
			for _, g := range [...]int32{h, m.Twin[h]} {
				m.offerEar(g, 1, offer)
				m.offerEar(g, -1, offer)
			}
		}
	}
	return m.triangles(inside), nil
}

// partQueue goes round its heaps, and empties each up to a limit, which then rises.
type partQueue struct {
	heaps []arrays.Heap[Edge]
	part  int
	limit float64
}

// advance moves on to the heap that is next, and reports false if all are empty.
func (q *partQueue) advance() bool {
	for {
		for ; q.part < len(q.heaps); q.part++ {
			if h := &q.heaps[q.part]; h.Len() > 0 && h.Least() <= q.limit {
				return true
			}
		}
		least, found := math.Inf(1), false
		for i := range q.heaps {
			if h := &q.heaps[i]; h.Len() > 0 {
				least, found = min(least, h.Least()), true
			}
		}
		if q.part, q.limit = 0, 1.5*least; !found {
			return false
		}
	}
}

// offerEar offers the edge that closes a triangle with h and the next fixed edge round its origin, counter-clockwise
// if turn is 1 and clockwise if it is -1.
func (m *mesh) offerEar(h int32, turn int, offer func(Edge)) {
	c, a := m.From[h], m.To(h)
	for steps := 1; ; steps++ {
		if turn > 0 {
			h = m.CCW(h)
		} else {
			h = m.cw(h)
		}
		b := m.To(h)
		if m.orient(c, a, b) != turn {
			return
		}
		if m.fixed[h] {
			if steps > 1 { // otherwise the mesh has the edge, and it has been offered
				offer(Edge{a, b})
			}
			return
		}
	}
}

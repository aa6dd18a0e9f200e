package geom

import (
	"context"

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

// GreedyByParts is like [Face.Greedy], but works through the points in runs of so many, and so stays in the cache. If
// neighbours have close indices, the result differs only along the seams.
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
	queues, part := make([]arrays.Heap[Edge], (len(f.Points)-1)/run+1), 0
	offer := func(e Edge) {
		queues[max(part, int(max(e[0], e[1]))/run)].Push(Dist2(f.Points[e[0]], f.Points[e[1]]), e)
	}
	for h := range int32(len(m.from)) {
		switch {
		case !m.fixed[h] && h < m.twin[h]:
			offer(Edge{m.from[h], m.to(h)})
		case m.fixed[h] && inside[h/3]:
			m.offerEar(h, 1, offer)
		}
	}
	m.flipped = offer
	for step := 0; part < len(queues); step++ {
		if step&0xfff == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if queues[part].Len() == 0 {
			queues[part], part = arrays.Heap[Edge]{}, part+1
			continue
		}
		_, e := queues[part].Pop()
		if h := m.find(e[0], e[1]); h >= 0 && m.fixed[h] {
			continue
		}
		if h := m.force(e); h >= 0 {
			for _, g := range [...]int32{h, m.twin[h]} {
				m.offerEar(g, 1, offer)
				m.offerEar(g, -1, offer)
			}
		}
	}
	return m.triangles(inside), nil
}

// offerEar offers the edge that closes a triangle with h and the next fixed edge round its origin, counter-clockwise
// if turn is 1 and clockwise if it is -1.
func (m *mesh) offerEar(h int32, turn int, offer func(Edge)) {
	c, a := m.from[h], m.to(h)
	for steps := 1; ; steps++ {
		if turn > 0 {
			h = m.ccw(h)
		} else {
			h = m.cw(h)
		}
		b := m.to(h)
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

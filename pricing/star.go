package pricing

import (
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/solve/empty"
)

// star prices the triangles whose lowest corner is one point.
type star struct {
	centre int32
	rays   []ray // the edges that run up from it
	costs  []int64
}

type ray struct {
	half      empty.Half
	end       int32
	out, back int64 // the shares of its two halves
	// The best triangle on its left, for those who keep it.
	least int64
	apex  int32
}

// eachAbove calls visit with batches of the triangles whose lowest corner is a, and their reduced costs.
func (p *Pricer) eachAbove(w *worker, a int32, visit func(triangles []empty.Triangle, costs []int64)) {
	s, ups := &w.star, p.graph.Ups(a)
	s.centre, s.rays = a, parallel.Resize(s.rays, len(ups))
	for i, b := range ups {
		h := p.graph.At(a, p.Start[a]+int32(i))
		s.rays[i] = ray{half: h, end: b, out: p.share[h.Edge()], back: p.Units.Length(a, b), least: noTriangle}
	}
	for i := range s.rays {
		s.rays[i].back -= s.rays[i].out
	}
	w.Above(p.graph, a, func(triangles []empty.Triangle) {
		s.costs = parallel.Resize(s.costs, len(triangles))
		costs, rays := s.costs[:len(triangles)], s.rays
		// In a loop of their own, the cache misses overlap.
		for k, t := range triangles {
			costs[k] = p.share[t.Far.Edge()]
		}
		for k, t := range triangles {
			b, c, down := &rays[t.I], &rays[t.J], -t.Far.Down()
			far := costs[k] + down&(p.Units.Length(b.end, c.end)-p.credit[c.end]-2*costs[k])
			costs[k] = b.out + far + c.back
		}
		visit(triangles, costs)
	})
}

func (s *star) corners(i, j int32) geom.Triangle {
	return geom.Triangle{s.centre, s.rays[i].end, s.rays[j].end}
}

// sides returns the halves that have a triangle on their left.
func (s *star) sides(t empty.Triangle) [3]empty.Half {
	return [3]empty.Half{s.rays[t.I].half, t.Far, s.rays[t.J].half | 1}
}

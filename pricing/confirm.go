package pricing

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"sync"
	"sync/atomic"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/solve/empty"
)

// proof is what a pass over every candidate found out about the reduced costs. A triangle belongs to its first side,
// counter-clockwise from its lowest corner.
type proof struct {
	current    bool // no dual has moved since
	candidates int64
	least      int64   // the least reduced cost, or 0
	total      big.Int // the sum over all sides of the least that each has, where that is negative
	sides      [64]int // how many sides have a least reduced cost of each number of bits; none, if it is negative
}

func (p *proof) add(q *proof) {
	p.candidates, p.least = p.candidates+q.candidates, min(p.least, q.least)
	p.total.Add(&p.total, &q.total)
	for i, n := range q.sides {
		p.sides[i] += n
	}
}

// confirm prices every candidate. It trusts nothing that the sweeps did. It returns the best negative triangle of each
// side, up to a limit, and leaves in the queue the free edges of all negative triangles.
func (p *Pricer) confirm(ctx context.Context, limit int) ([]column, error) {
	var (
		mu      sync.Mutex
		columns []column
		whole   proof
	)
	p.queue.edges = nil
	clear(p.queue.holds)
	err := p.graph.Each(ctx, p.Pool, func(lo, hi int32) {
		w := p.workers.Get()
		defer p.workers.Put(w)
		var part proof
		var found []column
		for a := lo; a < hi; a++ {
			found = p.confirmAbove(w, a, &part, found)
		}
		mu.Lock()
		defer mu.Unlock()
		whole.add(&part)
		columns = gather(columns, found, limit)
	})
	if p.enqueueHeld(); err != nil {
		return nil, err
	}
	whole.current = true
	p.proof, p.effort = whole, 0
	return columns, nil
}

func (p *Pricer) confirmAbove(w *worker, a int32, proof *proof, found []column) []column {
	s := &w.star
	p.eachAbove(w, a, func(triangles []empty.Triangle, costs []int64) {
		proof.candidates += int64(len(triangles))
		for k, t := range triangles {
			r, cost := &s.rays[t.I], costs[k]
			if cost < -p.Tolerance {
				p.hold(s.sides(t))
				if cost < r.least {
					r.apex = t.J
				}
			}
			r.least = min(r.least, cost)
		}
	})
	var term big.Int
	for i := range s.rays {
		r := &s.rays[i]
		if r.least == noTriangle {
			continue
		}
		if proof.sides[bits.Len64(uint64(max(0, r.least)))&63]++; r.least < 0 {
			proof.least = min(proof.least, r.least)
			proof.total.Add(&proof.total, term.SetInt64(r.least))
		}
		if r.least < -p.Tolerance {
			found = append(found, newColumn(s.corners(int32(i), r.apex), r.least))
		}
	}
	return found
}

// hold marks the free ones of some edges for the queue. Workers may call it at once.
func (p *Pricer) hold(sides [3]empty.Half) {
	for _, h := range sides {
		e := h.Edge()
		if word, bit := &p.queue.holds[e>>6], uint64(1)<<(e&63); atomic.LoadUint64(word)&bit == 0 && !p.pinned.has(e) {
			atomic.OrUint64(word, bit)
		}
	}
}

// bound returns the bound that the last pass proves.
func (p *Pricer) bound() float64 {
	// A triangulation has so many triangles, and at most one on each side of an edge. Either limits its negative terms.
	inner := big.NewInt(p.proof.least)
	if inner.Mul(inner, big.NewInt(int64(p.Triangles))).Cmp(&p.proof.total) < 0 {
		inner.Set(&p.proof.total)
	}
	var outline geom.Sum
	var term big.Int
	for _, credit := range p.credit {
		inner.Add(inner, term.SetInt64(credit))
	}
	inside := make(map[geom.Edge]bool, len(p.face.Boundary))
	for _, e := range p.face.Boundary {
		inside[e] = true
	}
	for _, e := range p.face.Boundary {
		if !inside[geom.Edge{e[1], e[0]}] {
			inner.Sub(inner, term.SetInt64(p.Share(e)))
			outline.Add(geom.Dist(p.Points[e[0]], p.Points[e[1]]))
		}
	}
	units, _ := inner.Float64()
	length, half := units/p.Units.scale, outline.Value()/2
	// The last term covers the error of each length, and the roundings of these lines.
	return length + p.Units.sense*half - (math.Abs(length)+half)*0x1p-49
}

package pricing

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"sync"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/store"
)

// column is a triangle, least corner first, with its reduced cost.
type column struct {
	corners geom.Triangle
	cost    int64
}

func newColumn(a, b, c int32, cost int64) column {
	return column{arrays.LeastFirst(geom.Triangle{a, b, c}), cost}
}

// cheapest returns up to limit distinct columns, in an order that does not depend on the one given.
func cheapest(columns []column, limit int) []column {
	slices.SortFunc(columns, func(x, y column) int {
		if x.cost != y.cost {
			return cmp.Compare(x.cost, y.cost)
		}
		return arrays.CompareTriangles(x.corners, y.corners)
	})
	columns = slices.Compact(columns)
	return columns[:min(limit, len(columns))]
}

func best(columns []column, limit int) []geom.Triangle {
	var triangles []geom.Triangle
	for _, c := range cheapest(columns, limit) {
		triangles = append(triangles, c.corners)
	}
	return triangles
}

// proof is what a pass over every candidate found out about the reduced costs.
type proof struct {
	candidates int64
	least      int64   // the least reduced cost, or 0
	total      big.Int // the sum over the sides of all edges of the least that each owns, where that is negative
	sides      [64]int // how many sides own a least reduced cost of each number of bits; none, if it is negative
}

// confirm prices every candidate under the finished shares. It trusts nothing that the sweeps did. It returns the
// best negative triangle that each side owns, up to a limit.
func (p *Pricer) confirm(ctx context.Context, limit int) ([]column, error) {
	var (
		mu      sync.Mutex
		columns []column
	)
	p.proof = proof{}
	err := p.stream(ctx, 0, p.Shards.Len(), func(_ int, block *store.Block) {
		found, counts := p.negatives(block)
		mu.Lock()
		defer mu.Unlock()
		p.proof.candidates += int64(len(block.Columns[colAtA]))
		for i, n := range counts {
			p.proof.sides[i] += n
		}
		var term big.Int
		for _, c := range found {
			p.proof.least = min(p.proof.least, c.cost)
			p.proof.total.Add(&p.proof.total, term.SetInt64(c.cost))
			if c.cost < -p.Tolerance {
				columns = append(columns, c)
			}
		}
		if len(columns) > 2*limit {
			columns = cheapest(columns, limit)
		}
	})
	return columns, err
}

// negatives returns the best triangle of each side in a block where that is below zero, and counts for proof.sides.
func (p *Pricer) negatives(block *store.Block) (found []column, counts [64]int) {
	var s side
	for i := range sides(block) {
		if p.side(block, i, &s); len(s.atA) == 0 {
			continue
		}
		least, best := int64(noTriangle), int32(0)
		for k := range s.atA {
			ac, bc := p.legs(&s, k)
			if legs := p.legShares(s.a, ac, bc); legs < least {
				least, best = legs, ac
			}
		}
		if least += p.share[s.h]; least < 0 {
			found = append(found, newColumn(s.a, s.b, p.To[best], least))
		}
		counts[bits.Len64(uint64(max(0, least)))&63]++
	}
	return found, counts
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
	for _, e := range p.face.Boundary {
		if p.outside.has(p.Find(e[1], e[0])) {
			inner.Sub(inner, term.SetInt64(p.Share(e)))
			outline.Add(geom.Dist(p.Points[e[0]], p.Points[e[1]]))
		}
	}
	units, _ := inner.Float64()
	length, half := units/p.Units.scale, outline.Value()/2
	// The last term covers the error of each length, and the roundings of these lines.
	return length + p.Units.sense*half - (math.Abs(length)+half)*0x1p-49
}

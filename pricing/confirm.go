package pricing

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/store"
)

// column is a triangle, least corner first, with its reduced cost.
type column struct {
	corners geom.Triangle
	cost    int64
}

func newColumn(a, b, c int32, cost int64) column {
	for a > b || a > c {
		a, b, c = b, c, a
	}
	return column{geom.Triangle{a, b, c}, cost}
}

// cheapest returns up to limit distinct columns, in an order that does not depend on the one given.
func cheapest(columns []column, limit int) []column {
	slices.SortFunc(columns, func(x, y column) int {
		if x.cost != y.cost {
			return cmp.Compare(x.cost, y.cost)
		}
		return slices.Compare(x.corners[:], y.corners[:])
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

// proof is what a pass over every candidate found out about the negative reduced costs.
type proof struct {
	least int64   // the least reduced cost, or 0
	total big.Int // the sum over the sides of all edges of the least that each owns, where that is negative
}

// confirm prices every candidate under the finished shares. It trusts nothing that the sweeps did. It returns the
// best negative triangle that each side owns, up to a limit.
func (p *Pricer) confirm(ctx context.Context, limit int) ([]column, error) {
	var (
		mu      sync.Mutex
		columns []column
	)
	p.proof = proof{}
	err := p.stream(ctx, 0, p.shards.Len(), func(_ int, block *store.Block) {
		var (
			s     side
			found []column
		)
		for i := range sides(block) {
			p.side(block, i, &s)
			least, apex := -p.share[s.h], int32(-1)
			for k := range s.atA {
				ac, bc := p.legs(&s, k)
				if legs := p.legShares(s.a, ac, bc); legs < least {
					least, apex = legs, p.To[ac]
				}
			}
			if apex >= 0 {
				found = append(found, newColumn(s.a, s.b, apex, least+p.share[s.h]))
			}
		}
		mu.Lock()
		defer mu.Unlock()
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
	return length + half - (math.Abs(length)+half)*0x1p-49
}

// Useful returns the open edges of the triangles that the last round leaves possible in a triangulation that costs
// less than cutoff.
func (p *Pricer) Useful(ctx context.Context, cutoff float64) ([]geom.Edge, error) {
	// The bound counts negative terms only, so the positive ones of the two triangles on an edge come on top of it.
	gap := p.Units.Of((cutoff-p.bound())*(1+0x1p-40)+cutoff*0x1p-48) + 1
	var mu sync.Mutex
	least := map[geom.Edge]int64{}
	err := p.stream(ctx, 0, p.shards.Len(), func(_ int, block *store.Block) {
		var (
			s     side
			found []column
		)
		for i := range sides(block) {
			p.side(block, i, &s)
			for k := range s.atA {
				ac, bc := p.legs(&s, k)
				if cost := p.legShares(s.a, ac, bc) + p.share[s.h]; cost <= gap {
					found = append(found, column{geom.Triangle{s.a, s.b, p.To[ac]}, max(0, cost)})
				}
			}
		}
		mu.Lock()
		defer mu.Unlock()
		for _, c := range found {
			for i, a := range c.corners {
				e := geom.Edge{a, c.corners[(i+1)%3]}
				if old, known := least[e]; !known || c.cost < old {
					least[e] = c.cost
				}
			}
		}
	})
	for _, e := range p.face.Boundary {
		delete(least, e)
	}
	var edges []geom.Edge
	for e, left := range least {
		if right, known := least[geom.Edge{e[1], e[0]}]; known && e[0] < e[1] && left+right <= gap {
			edges = append(edges, e)
		}
	}
	slices.SortFunc(edges, func(e, f geom.Edge) int { return slices.Compare(e[:], f[:]) })
	return edges, err
}

package pricing

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/solve/empty"
)

// gap returns a little more than the units from the last round's bound to a cutoff. The bound counts negative reduced
// costs only, so the positive ones of a triangulation that costs less than the cutoff add up to no more than this.
func (p *Pricer) gap(cutoff float64) int64 {
	gap := p.Units.Of(max(0, cutoff-p.bound())*(1+0x1p-40) + math.Abs(cutoff)*0x1p-48)
	if gap == MaxShare {
		return math.MaxInt64 - 1
	}
	return gap + 1
}

// Promising estimates, without a pass, how many edges Useful would return.
func (p *Pricer) Promising(cutoff float64) (edges int) {
	for _, n := range p.proof.sides[:bits.Len64(uint64(p.gap(cutoff)))] {
		edges += n
	}
	return edges
}

// Useful returns the open edges that the last round leaves possible in a triangulation that costs less than cutoff.
func (p *Pricer) Useful(ctx context.Context, cutoff float64) ([]geom.Edge, error) {
	if !p.Proved() {
		if _, err := p.confirm(ctx, 0); err != nil {
			return nil, err
		}
	}
	levels, err := p.levels(ctx, p.gap(cutoff))
	if err != nil {
		return nil, err
	}
	for _, e := range p.face.Boundary {
		levels[p.graph.Half(e[0], e[1])] = beyond
	}
	var edges []geom.Edge
	for a := range int32(len(p.Points)) {
		for place := p.Start[a]; place < p.Start[a+1]; place++ {
			if b := p.To[place]; a < b {
				if h := p.graph.At(a, place); h != empty.None && int(levels[h])+int(levels[h^1]) < beyond {
					edges = append(edges, geom.Edge{a, b})
				}
			}
		}
	}
	return edges, nil
}

// beyond is the level of a reduced cost that exceeds the gap.
const beyond = math.MaxUint8

// levels returns for each half the least reduced cost on its left, rounded down to a part of the gap that fits a byte.
func (p *Pricer) levels(ctx context.Context, gap int64) ([]uint8, error) {
	var mu sync.Mutex
	levels, step := slices.Repeat([]uint8{beyond}, 2*len(p.share)), gap/(beyond-1)+1
	return levels, p.graph.Each(ctx, p.Pool, func(lo, hi int32) {
		w := p.workers.Get()
		defer p.workers.Put(w)
		lower := func(triangles []empty.Triangle, costs []int64) {
			mu.Lock()
			defer mu.Unlock()
			for k, cost := range costs {
				if cost <= gap {
					for _, h := range w.star.sides(triangles[k]) {
						levels[h] = min(levels[h], uint8(max(0, cost)/step))
					}
				}
			}
		}
		for a := lo; a < hi; a++ {
			p.eachAbove(w, a, lower)
		}
	})
}

package pricing

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/store"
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
	// For each half-edge, the least reduced cost on its left, rounded down to a level so that it fits a byte.
	const beyond = math.MaxUint8
	gap := p.gap(cutoff)
	step := gap/(beyond-1) + 1
	levels := slices.Repeat([]uint8{beyond}, len(p.To))
	type level struct {
		h     int32
		level uint8
	}
	var mu sync.Mutex
	err := p.stream(ctx, 0, p.Shards.Len(), func(_ int, block *store.Block) {
		var (
			s     side
			found []level
		)
		for i := range sides(block) {
			p.side(block, i, &s)
			for k := range s.atA {
				ac, bc := p.legs(&s, k)
				if cost := p.legShares(s.a, ac, bc) + p.share[s.h]; cost <= gap {
					l := uint8(max(0, cost) / step)
					found = append(found, level{s.h, l}, level{bc, l}, level{p.Find(p.To[ac], s.a), l})
				}
			}
		}
		mu.Lock()
		defer mu.Unlock()
		for _, f := range found {
			levels[f.h] = min(levels[f.h], f.level)
		}
	})
	for _, e := range p.face.Boundary {
		levels[p.Find(e[0], e[1])] = beyond
	}
	var edges []geom.Edge
	for a := range int32(len(p.Points)) {
		for h := p.Start[a]; h < p.Start[a+1]; h++ {
			if b := p.To[h]; a < b && levels[h] != beyond && int(levels[h])+int(levels[p.Find(b, a)]) < beyond {
				edges = append(edges, geom.Edge{a, b})
			}
		}
	}
	return edges, err
}

package pricing

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/base/rounding"
	"github.com/mwtcg/mwtcg/pricing/internal/candidates"
	"github.com/mwtcg/mwtcg/pricing/internal/star"
)

// gap returns a little more than the units from the last round's bound to a cutoff. The bound counts negative reduced
// costs only, so the positive ones of a triangulation that costs less than the cutoff add up to no more than this.
func (p *Pricer) gap(cutoff float64) int64 {
	gap := p.Units.Of(max(0, cutoff-p.bound())*(1+rounding.Formula) + math.Abs(cutoff)*rounding.Weight)
	if gap == MaxShare {
		return 12 * MaxShare // above any reduced cost
	}
	return gap + 1
}

// Useful is reduced-cost fixing. It returns the open edges that the last round leaves possible in a triangulation that
// costs less than cutoff.
func (p *Pricer) Useful(ctx context.Context, cutoff float64) ([]geom.Edge, error) {
	return p.UsefulIn(ctx, p.face, cutoff)
}

// UsefulIn is like [Pricer.Useful], for the triangulations of the same face with fewer open edges.
func (p *Pricer) UsefulIn(ctx context.Context, face *geom.Face, cutoff float64) (edges []geom.Edge, err error) {
	if !p.Proved() {
		if err := p.pass(ctx); err != nil {
			return nil, err
		}
	}
	p.Forget()
	in := p.candidates.Space
	if face != p.face {
		if in, err = candidates.NewSpace(ctx, face, p.first, p.Pool); err != nil {
			return nil, err
		}
	}
	fans := in.Edges
	if fans == nil {
		if fans, err = face.Fans(ctx, p.Pool); err != nil {
			return nil, err
		}
	}
	parts, err := p.partsOfGap(ctx, in, fans, p.gap(cutoff))
	if err != nil {
		return nil, err
	}
	for _, e := range face.Boundary {
		parts[fans.Find(e[0], e[1])] = beyond
	}
	for a := range int32(len(p.Points)) {
		for h := fans.Start[a]; h < fans.Start[a+1]; h++ {
			if b := fans.To[h]; a < b && parts[h] < beyond {
				if twin := fans.Find(b, a); twin >= 0 && int(parts[h])+int(parts[twin]) < beyond {
					edges = append(edges, geom.Edge{a, b})
				}
			}
		}
	}
	return edges, nil
}

// beyond is the part of a reduced cost that exceeds the gap.
const beyond = math.MaxUint8

// partsOfGap returns for each half-edge the least reduced cost on its left, rounded down to a part of the gap that fits
// a byte. The shards hold only what may be negative, so this takes a wider search of its own.
func (p *Pricer) partsOfGap(ctx context.Context, in *candidates.Space, fans *geom.Fans, gap int64) ([]uint8, error) {
	var (
		mu      sync.Mutex
		workers parallel.Scratch[candidates.Search]
	)
	parts, step := slices.Repeat([]uint8{beyond}, len(fans.To)), gap/(beyond-1)+1
	return parts, candidates.Run(ctx, p.duals, true, p.Pool, func(_ int, run func(*candidates.Search) error) error {
		s := workers.Get()
		defer workers.Put(s)
		var rays []ray
		s.Space, s.Off = in, gap+1
		s.Begin = func() { rays = unknownRays(rays, len(s.Rim)) }
		s.Visit = func(pair star.Pair) {
			t := geom.Triangle{s.Centre, s.Rim[pair.I], s.Rim[pair.J]}
			cost, _ := priceOne(p.duals, t, &rays[pair.I], &rays[pair.J])
			if cost > gap {
				return
			}
			if ab, bc, ca := fans.Find(t[0], t[1]), fans.Find(t[1], t[2]), fans.Find(t[2], t[0]); min(ab, bc, ca) >= 0 {
				mu.Lock()
				defer mu.Unlock()
				for _, h := range [...]int32{ab, bc, ca} {
					parts[h] = min(parts[h], uint8(max(0, cost)/step))
				}
			}
		}
		return run(s)
	})
}

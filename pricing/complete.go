package pricing

import (
	"context"

	"github.com/mwtcg/mwtcg/store"
)

// partial is an edge with the least leg shares found so far on its left and on its right.
type partial struct {
	edge
	length int64
	least  [2]int64
}

// postponed is a triangle with a leg whose share is set in the same wave.
type postponed struct{ side, a, ac, bc int32 }

type shardWork struct {
	edges     []partial
	postponed []postponed
}

const (
	// firstStage is how many edges a point there are in the first stage. Each later stage doubles them.
	firstStage = 8
	// The sweeps after a stage, and after the last. What stays negative then is most likely a real improvement; too
	// few flood the master with useless columns.
	stageSweeps, lastSweeps = 20, 150
)

// complete gives every absent edge a share, and returns the best triangle on each side of those that stay negative.
//
// A long edge inherits the errors of all the short ones under it. So the edges come in stages of growing length, and
// each stage is swept before the next builds on it.
func (p *Pricer) complete(ctx context.Context) ([]column, error) {
	var negative []edge
	for lo, hi := 0, 1+firstStage*len(p.Points)/p.edgesPerShard; ; lo, hi = hi, 2*hi {
		hi = min(hi, p.Shards.Len())
		var err error
		if negative, err = p.extend(ctx, lo, hi, negative); err != nil {
			return nil, err
		}
		sweeps := stageSweeps
		if hi == p.Shards.Len() {
			sweeps = lastSweeps
		}
		if negative, err = p.sweep(ctx, negative, sweeps); err != nil {
			return nil, err
		}
		if hi == p.Shards.Len() {
			return p.bestBeside(ctx, negative)
		}
	}
}

// extend gives each absent edge in some shards its share, shortest first, from the triangles that it owns. It appends
// the edges that own a negative triangle.
//
// Workers read a wave of shards and price the triangles whose legs are known. The others are then priced in order.
// A minimum does not depend on which is which, so neither does the result on the size of a wave.
func (p *Pricer) extend(ctx context.Context, first, end int, negative []edge) ([]edge, error) {
	work := make([]shardWork, p.wave())
	for lo := first; lo < end; lo += len(work) {
		hi := min(lo+len(work), end)
		if err := p.stream(ctx, lo, hi, func(i int, block *store.Block) { p.prepare(block, &work[i-lo]) }); err != nil {
			return nil, err
		}
		for i := range hi - lo {
			negative = p.finish(&work[i], negative)
		}
	}
	return negative, nil
}

func (p *Pricer) prepare(block *store.Block, work *shardWork) {
	edges, later := work.edges[:0], work.postponed[:0]
	var s side
	for i := range sides(block) {
		if p.side(block, i, &s); i%2 == 0 {
			edges = append(edges, partial{edge: s.edge, length: p.Units.Length(s.a, s.b)})
		}
		least := int64(noTriangle)
		for k := range s.atA {
			if ac, bc := p.legs(&s, k); p.share[ac] == unset || p.share[bc] == unset {
				later = append(later, postponed{int32(i), s.a, ac, bc})
			} else {
				least = min(least, p.legShares(s.a, ac, bc))
			}
		}
		edges[i/2].least[i%2] = least
	}
	work.edges, work.postponed = edges, later
}

func (p *Pricer) finish(work *shardWork, negative []edge) []edge {
	later := work.postponed
	for i := range work.edges {
		e := &work.edges[i]
		for ; len(later) > 0 && int(later[0].side/2) == i; later = later[1:] {
			t := later[0]
			e.least[t.side%2] = min(e.least[t.side%2], p.legShares(t.a, t.ac, t.bc))
		}
		if !p.pinned.has(e.h) {
			p.balance(e.edge, e.length, e.least[0], e.least[1])
		}
		if (p.negative(e.h, e.least[0]) || p.negative(e.twin, e.least[1])) && len(negative) < p.maxHot() {
			negative = append(negative, e.edge)
		}
	}
	return negative
}

// negative reports whether a triangle on the left of h with these leg shares is negative.
func (p *Pricer) negative(h int32, legs int64) bool { return legs < -p.Tolerance-p.share[h] }

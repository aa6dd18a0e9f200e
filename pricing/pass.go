package pricing

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/base/rounding"
	"github.com/mwtcg/mwtcg/pricing/internal/ascent"
	"github.com/mwtcg/mwtcg/pricing/internal/candidates"
	"github.com/mwtcg/mwtcg/pricing/internal/duals"
	"github.com/mwtcg/mwtcg/store"
)

// A triangle joins the working set if its reduced cost is below a margin, as a part of its own cost. While the duals
// move far, a wider margin saves passes.
const usualMargin, wideMargin = 0.04, 0.25

// shardsAtOnce is how many shards the workers price before the working set takes what they found.
const shardsAtOnce = 16

// proof is what a pass found out about the reduced costs.
type proof struct {
	current bool    // no dual has moved since
	least   int64   // the least reduced cost, or 0
	total   big.Int // at most the sum of the negative ones in any triangulation
}

// reader prices one shard at a time.
type reader struct {
	proof
	block store.Block
	rays  []ray
	tight []ascent.Triangle
}

// ray is an edge from the centre of a group.
type ray struct {
	share, length int64
	known         bool
	least         int64 // of the triangles on its left, or 0
}

// pass lists what the duals need, prices every candidate, and fills the working set. It trusts nothing that the ascent
// did. If a shard is damaged, it lists them all again.
func (p *Pricer) pass(ctx context.Context) error {
	err := p.tryPass(ctx)
	if errors.Is(err, store.ErrDamaged) {
		p.Forget()
		if err = p.candidates.Clear(); err == nil {
			err = p.tryPass(ctx)
		}
	}
	if err != nil {
		p.Forget()
	}
	return err
}

func (p *Pricer) tryPass(ctx context.Context) error {
	if err := p.candidates.Extend(ctx); err != nil {
		return err
	}
	p.pinCredits()
	room, err := p.makeRoom()
	if err != nil {
		return err
	}
	// Among scattered points the first listing is nearly all.
	if p.firstListed = cmp.Or(p.firstListed, p.Candidates()); p.Candidates() > p.firstListed*9/8 {
		p.working.Margin = wideMargin
	} else {
		p.working.Margin = usualMargin
	}
	p.proof = proof{}
	priced, shards, scope := len(p.memos), p.candidates.NumShards(), parallel.From(ctx)
	readers := make([]reader, min(shards, shardsAtOnce))
	p.memos = append(p.memos, make([]memo, shards-len(p.memos))...)
	for first := 0; first < shards; first += len(readers) {
		batch := readers[:min(len(readers), shards-first)]
		err := p.Pool.For(ctx, len(batch), func(i int) error {
			return p.priceShard(&batch[i], first+i, first+i >= priced)
		})
		if err != nil {
			return err
		}
		for i := range batch {
			p.working.Add(batch[i].tight, room)
		}
		if len(p.Points) >= candidates.ReportedPoints {
			scope.Report("pricing triangles", len(p.Points), float64(first+len(batch))/float64(shards))
		}
	}
	for i := range readers {
		p.proof.least = min(p.proof.least, readers[i].least)
		p.proof.total.Add(&p.proof.total, &readers[i].total)
	}
	clear(p.duals.Stale)
	err = p.working.Index(ctx, p.Pool)
	p.proof.current = err == nil
	return err
}

// mostOverflows is how many passes of a round may find more negative triangles than the working set holds. With so
// little room the ascent would go round in circles.
const mostOverflows = 5

// makeRoom returns how many triangles the working set may hold. If it is nearly full, it starts afresh.
func (p *Pricer) makeRoom() (int, error) {
	const edgeBytes = duals.EdgeBytes + ascent.EdgeBytes
	const triangleBytes = ascent.TriangleBytes + edgeBytes/2 // most share their edges
	room := func() int {
		return int(min(math.MaxInt32/4, (p.SweepMemory-edgeBytes*int64(p.duals.Len()))/triangleBytes))
	}
	// The edges that the set has brought already are counted twice here.
	if kept := p.working.Len(); kept > (room()+kept*edgeBytes/2/triangleBytes)*7/8 {
		p.overflows += int(arrays.Flag(p.working.Margin < 0))
		p.Forget()
		p.duals.Compact()
	}
	have, least := room()+p.working.Len()*edgeBytes/2/triangleBytes, max(1024, p.Triangles/4, p.duals.Len()/8)
	if (have < least || p.overflows > mostOverflows) && !p.lenient {
		// The moved shares will hardly stop growing here.
		need := 2*edgeBytes*int64(p.duals.Len()) + triangleBytes*int64(4*max(have, least))
		return 0, &store.ShortError{Need: need, Have: p.SweepMemory}
	}
	return max(have, least), nil
}

func unknownRays(rays []ray, n int) []ray { return append(rays[:0], make([]ray, n)...) }

// priceOne returns a reduced cost, and the size of the triangle's own cost. It sets the rays from its centre.
func priceOne(d *duals.Duals, t geom.Triangle, out, back *ray) (cost int64, own float64) {
	if !out.known {
		out.share, out.length = d.Share(t[0], t[1])
	}
	if !back.known {
		back.share, back.length = d.Share(t[0], t[2])
	}
	out.known, back.known = true, true
	cost, far := d.ReducedCost(t, out.share+back.length-back.share)
	return cost, math.Abs(float64(out.length+back.length+far))/2 + 1
}

// memo is what the passes have learnt of a shard, since the working set was last emptied.
type memo struct {
	negative []int32       // the groups that had a negative triangle in the last one
	members  arrays.Bitset // triangles that are known to be in the working set
}

// priceShard skips a triangle that the last pass found not negative, if none of its duals has changed since.
func (p *Pricer) priceShard(r *reader, shard int, fresh bool) error {
	m := &p.memos[shard]
	earlier, group := m.negative, int32(0)
	m.negative, r.tight = nil, r.tight[:0]
	return p.candidates.Read(shard, &r.block, func(g candidates.Group) {
		again := len(earlier) > 0 && earlier[0] == group
		if again {
			earlier = earlier[1:]
		}
		if words := (int(g.Place)+len(g.First))/64 + 1; words > len(m.members) {
			m.members = append(m.members, make([]uint64, words-len(m.members))...)
		}
		if r.price(p, g, m.members, fresh || again) {
			m.negative = append(m.negative, group)
		}
		group++
	})
}

// price reports whether a triangle of the group is negative.
func (r *reader) price(p *Pricer, g candidates.Group, members arrays.Bitset, all bool) (negative bool) {
	d, working := p.duals, &p.working
	r.rays = unknownRays(r.rays, len(g.Rim))
	for k, i := range g.First {
		j := g.Second[k]
		t := geom.Triangle{g.Centre, g.Rim[i], g.Rim[j]}
		if !all && d.Stale[t[0]]+d.Stale[t[1]]+d.Stale[t[2]] < duals.Changed {
			continue
		}
		cost, own := priceOne(d, t, &r.rays[i], &r.rays[j])
		r.rays[i].least = min(r.rays[i].least, cost)
		switch tight, place := (ascent.Triangle{Corners: t, Size: float32(own), Cost: cost}), g.Place+int32(k); {
		case members.Has(place) || !working.Admits(tight):
		case cost == 0 && p.first.Has(t): // the master sets all its shares
		case working.Has(t):
			members.Add(place)
		default:
			r.tight = append(r.tight, tight)
		}
	}
	// A triangulation has at most one triangle on the left of an edge.
	var term big.Int
	for i := range r.rays {
		if least := r.rays[i].least; least < 0 {
			r.least, negative = min(r.least, least), true
			r.total.Add(&r.total, term.SetInt64(least))
		}
	}
	return negative
}

// bound returns the bound that the last pass proves.
func (p *Pricer) bound() float64 {
	// A triangulation has only so many triangles, which limits its negative terms too.
	inner := big.NewInt(p.proof.least)
	if inner.Mul(inner, big.NewInt(int64(p.Triangles))).Cmp(&p.proof.total) < 0 {
		inner.Set(&p.proof.total)
	}
	var outline geom.Sum
	var term big.Int
	for _, credit := range p.duals.Credit {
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
	length, half := p.Units.cost(units), outline.Value()/2
	// The last term covers the error of each length, and the roundings of these lines.
	return length + math.Copysign(half, p.Units.scale.PerUnit) - (math.Abs(length)+half)*rounding.Cost
}

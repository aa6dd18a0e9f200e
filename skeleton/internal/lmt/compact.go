package lmt

import (
	"context"
	"math/bits"

	"github.com/mwtcg/mwtcg/skeleton/internal/patch"
)

// compact drops the deleted edges, so that no walk has to pass them. Their ends then no longer show that a triangle
// is not empty, but by now the fixed edges mostly do.
func (g *graph) compact(ctx context.Context) error {
	live := newRanks(g.state)
	if int(live.before(int32(len(g.to)))) > len(g.to)-len(g.to)/16 {
		return nil
	}
	err := g.pool.Ranges(ctx, int(g.inner), 256, func(lo, hi int) error {
		for a := lo; a < hi; a++ {
			g.renumber(g.start[a], g.start[a+1], live)
		}
		return nil
	})
	if err != nil {
		return err
	}
	moves := []func(){
		func() { g.to = squeeze(g.to, live) }, func() { g.twin = squeeze(g.twin, live) },
		func() { g.arcs = squeeze(g.arcs, live) }, func() { g.guards = squeeze(g.guards, live) },
		func() { g.state = squeeze(g.state, live) },
	}
	for a, h := range g.start {
		g.start[a] = live.before(h)
	}
	return g.pool.For(ctx, len(moves), func(i int) error { moves[i](); return nil })
}

// squeeze keeps the items of the live half-edges, in place.
func squeeze[T any](items []T, live ranks) []T {
	n := 0
	for w := range live {
		for left := live[w].live; left != 0; left &= left - 1 {
			items[n] = items[64*w+bits.TrailingZeros64(left)]
			n++
		}
	}
	return items[:n]
}

// renumber makes a fan's twins, arcs and guards count only the live half-edges.
func (g *graph) renumber(lo, hi int32, live ranks) {
	degree, kept := hi-lo, live.before(hi)-live.before(lo)
	// before is live.before, on a fan that goes on round.
	before := func(h int32) int32 {
		if h < lo {
			return live.before(h+degree) - kept
		} else if h > hi {
			return live.before(h-degree) + kept
		}
		return live.before(h)
	}
	for h := lo; h < hi; h++ {
		if g.state[h] == deleted {
			continue
		}
		if g.twin[h] != none {
			g.twin[h] = live.before(g.twin[h])
		}
		n := live.before(h)
		if ahead, behind := g.arcs[h].first(), g.arcs[h].second(); max(ahead, behind) < longArc {
			g.arcs[h] = newTwain(before(h+1+ahead)-n-1, n-before(h-behind))
		} else {
			g.arcs[h] = newTwain(longArc, longArc)
		}
		if guard := g.guards[h]; guard.first() != 0 && g.guarded(h) {
			g.guards[h] = newGuard(n, live.before(h+guard.first()), live.before(h+guard.second()))
		} else if guard.first() != 0 {
			g.guards[h] = 0
		}
	}
}

// ranks counts the half-edges before any that are not deleted.
type ranks []struct {
	live    uint64
	earlier int32
}

func newRanks(states []patch.State) ranks {
	r := make(ranks, len(states)/64+1)
	for w := range r {
		var live uint64
		for i, s := range states[64*w : min(64*w+64, len(states))] {
			live |= uint64(flag(s != deleted)) << (i & 63)
		}
		if r[w].live = live; w > 0 {
			r[w].earlier = r[w-1].earlier + int32(bits.OnesCount64(r[w-1].live))
		}
	}
	return r
}

func (r ranks) before(h int32) int32 {
	w := &r[h>>6]
	return w.earlier + int32(bits.OnesCount64(w.live&(1<<(h&63)-1)))
}

package lmt

import (
	"context"
	"math"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// longArc stands for every arc too long to count. A walk then goes all round, which is safe.
const longArc = math.MaxInt16

// measure sets the stages and the arcs. An arc may take in a direction that is a half turn away but for rounding.
func (g *rule) measure(ctx context.Context) error {
	return g.pool.Ranges(ctx, int(g.inner), 256, func(lo, hi int) error {
		var turns []int64
		var dist2 []float64
		for a := lo; a < hi; a++ {
			n := int(g.start[a+1] - g.start[a])
			turns, dist2 = parallel.Resize(turns, 2*n+1), parallel.Resize(dist2, n)
			g.measureFan(a, turns, dist2)
			g.schedule(int32(a), dist2)
		}
		return nil
	})
}

func (g *graph) measureFan(a int, turns []int64, dist2 []float64) {
	const halfTurn, angleError = 1 << 31, 8
	lo, hi, p := g.start[a], g.start[a+1], g.points[a]
	n, arcs, state := int(hi-lo), g.arcs[lo:hi], g.state[lo:hi]
	// The fan starts from the positive x axis, so its pseudo-angles rise. It is listed twice round.
	anyFixed := uint8(0)
	first, second, points := turns[:n], turns[n:][:n], g.points
	state, dist2 = state[:n], dist2[:n]
	for i, b := range g.to[lo:hi][:n] {
		dx, dy := points[b].X-p.X, points[b].Y-p.Y
		turn := int64(geom.PseudoAngle(dx, dy))
		first[i], second[i], anyFixed = turn, turn+1<<32, anyFixed|flag(state[i].IsFixed())
		dist2[i] = geom.Dist2(points[b], p)
	}
	turns[2*n] = math.MaxInt64
	for i, j := 0, 0; i < n; {
		// Those that do not follow within a half turn precede within one. So may the last that do.
		inside := int(flag(turns[j] < turns[i]+halfTurn+angleError))
		arcs[i] = twain(j - i - 1)
		i, j = i+1-inside, j+inside
	}
	for i, ahead := range arcs {
		sure := int(ahead)
		for sure > 0 && turns[i+sure] >= turns[i]+halfTurn-angleError {
			sure--
		}
		arcs[i] = newTwain(min(int32(ahead), longArc), min(int32(n-1-sure), longArc))
	}
	if anyFixed != 0 {
		g.clampArcs(int32(a))
	}
}

// clampArcs ends the arcs at a vertex at its fixed edges.
func (g *graph) clampArcs(a int32) {
	arcs, state := g.arcs[g.start[a]:g.start[a+1]], g.state[g.start[a]:g.start[a+1]]
	for n, k, before, after := len(arcs), 0, int32(longArc), int32(longArc); k < 2*n; k++ {
		i := k - n*int(flag(k >= n))
		arcs[i] = newTwain(arcs[i].first(), min(arcs[i].second(), before))
		arcs[n-1-i] = newTwain(min(arcs[n-1-i].first(), after), arcs[n-1-i].second())
		if before++; state[i].IsFixed() {
			before = 1
		}
		if after++; state[n-1-i].IsFixed() {
			after = 1
		}
	}
}

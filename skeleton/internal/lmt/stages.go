package lmt

import (
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// Edges are first reviewed in stages. A witness often has a side that is longer than its edge and soon lost, so going
// from the long edges to the short halves the searches. In a dense graph, those that cross a bridge come before all.
//
// Until an edge has a witness, the guards of its halves hold 0 and its stage.
const (
	bridgeStage = 0
	lastStage   = 4
	never       = lastStage + 1
)

// stageOf gives an edge its stage by its squared length, as a share of the mean at one end.
func stageOf(share float64) int32 {
	return 1 + int32(flag(share < 1.7)+flag(share < 1)+flag(share < 0.5))
}

// schedule gives the half-edges at a their stages, from their squared lengths.
func (g *rule) schedule(a int32, dist2 []float64) {
	var total float64
	for _, d := range dist2 {
		total += d
	}
	scale, lo := float64(len(dist2))/total, g.start[a]
	for i, d := range dist2 {
		h, stage := lo+int32(i), stageOf(d*scale)
		if g.twin[h] == none || g.shared && !g.owns(a, g.to[h]) {
			stage = never
		}
		g.guards[h] = newTwain(0, stage)
	}
}

// due reports whether an edge needs a search for a witness now, as far as one of its halves knows.
func (g *rule) due(h int32) bool {
	guard := g.guards[h]
	if guard.first() == 0 {
		return guard.second() <= g.stage
	}
	return !g.guarded(h)
}

// listDue returns the open half-edges at a that are due.
func (r *reviewer) listDue(a int32) []int32 {
	r.live = parallel.Resize(r.live, int(r.degree(a))+lanes)
	return r.live[:sift(r.rule, r.start[a], r.start[a+1], r.live)]
}

// siftPortable lists those of some half-edges that are open and due, and counts them.
func siftPortable(g *rule, lo, hi int32, due []int32) (n int) {
	for h := lo; h < hi; h++ {
		if g.state[h] == open && g.due(h) {
			due[n], n = h, n+1
		}
	}
	return n
}

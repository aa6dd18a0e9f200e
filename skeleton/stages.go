package skeleton

import (
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// Edges are first reviewed in stages. A witness often has a side that is longer than its edge and soon lost, so going
// from the long edges to the short halves the searches. In a dense graph the cheap edges come before all.
//
// Until an edge has a witness, the guards of its halves hold 0 and its stage.
const (
	cheapStage = 0
	lastStage  = 6
	never      = lastStage + 1
)

// stageOf gives an edge its stage by its squared length, as a share of the mean at one end.
func stageOf(share float64) int32 {
	return 1 + int32(flag(share < 2)+flag(share < 1.4)+flag(share < 1)+flag(share < 0.65)+flag(share < 0.35))
}

// cheapEdges are the shortest, and those with an end of far lower degree than most. The zero value has none.
type cheapEdges struct {
	dist2  float64
	degree int32
}

func (g *lmt) findCheap() cheapEdges {
	lengths, degrees := []float64{0}, []int32{0}
	for h := 0; h < len(g.to) && g.shared; h += 1 + len(g.to)>>10 {
		if g.twin[h] != none {
			a, b := g.origin(int32(h)), g.to[h]
			lengths, degrees = append(lengths, geom.Dist2(g.points[a], g.points[b])), append(degrees, g.lesserDegree(a, b))
		}
	}
	slices.Sort(lengths)
	slices.Sort(degrees)
	return cheapEdges{lengths[len(lengths)/64], degrees[len(degrees)/2] / 3}
}

func (g *graph) lesserDegree(a, b int32) int32 {
	return min(g.start[a+1]-g.start[a], g.start[b+1]-g.start[b])
}

// schedule gives the half-edges at a their stages, from their squared lengths.
func (g *graph) schedule(a int32, dist2 []float64, cheap cheapEdges) {
	var total float64
	for _, d := range dist2 {
		total += d
	}
	scale, lo := float64(len(dist2))/total, g.start[a]
	for i, d := range dist2 {
		h, stage := lo+int32(i), stageOf(d*scale)
		if g.twin[h] == none {
			stage = never
		} else if cheap.degree > 0 && (d <= cheap.dist2 || g.lesserDegree(a, g.to[h]) <= cheap.degree) {
			stage = cheapStage
		}
		g.guards[h] = newTwain(0, stage)
	}
}

// due reports whether an edge needs a search for a witness now, as far as one of its halves knows.
func (g *lmt) due(h int32) bool {
	guard := g.guards[h]
	if guard.first() == 0 {
		return guard.second() <= g.stage
	}
	return !g.guarded(h)
}

// listDue is due on each open half-edge at a, without a branch to mispredict.
func (r *reviewer) listDue(a int32) []int32 {
	lo, hi := r.start[a], r.start[a+1]
	due, n, state, stage := parallel.Resize(r.live, int(hi-lo)), 0, r.state, r.stage
	for i, guard := range r.guards[lo:hi] {
		h, waits := lo+int32(i), flag(guard.first() == 0)
		lost := flag(state[h+guard.first()] == deleted) | flag(state[h+guard.second()&(int32(waits)-1)] == deleted)
		due[n] = h
		n += int((lost | waits&flag(guard.second() <= stage)) & flag(state[h] == open))
	}
	r.live = due
	return due[:n]
}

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
	lastStage  = 4
	never      = lastStage + 1
)

// stageOf gives an edge its stage by its squared length, as a share of the mean at one end.
func stageOf(share float64) int32 {
	return 1 + int32(flag(share < 1.7)+flag(share < 1)+flag(share < 0.5))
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
	return cheapEdges{lengths[len(lengths)/64], degrees[len(degrees)/2] / 6}
}

func (g *graph) lesserDegree(a, b int32) int32 {
	return min(g.degree(a), g.degree(b))
}

// schedule gives the half-edges at a their stages, from their squared lengths.
func (g *lmt) schedule(a int32, dist2 []float64, cheap cheapEdges) {
	var total float64
	for _, d := range dist2 {
		total += d
	}
	scale, lo := float64(len(dist2))/total, g.start[a]
	for i, d := range dist2 {
		h, stage := lo+int32(i), stageOf(d*scale)
		if g.twin[h] == none || g.shared && !g.owns(a, g.to[h]) {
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

// listDue returns the open half-edges at a that are due.
func (r *reviewer) listDue(a int32) []int32 {
	r.live = parallel.Resize(r.live, int(r.degree(a))+lanes)
	return r.live[:sift(r.lmt, r.start[a], r.start[a+1], r.live)]
}

// siftPortable lists those of some half-edges that are open and due, and counts them.
func siftPortable(g *lmt, lo, hi int32, due []int32) (n int) {
	for h := lo; h < hi; h++ {
		if g.state[h] == open && g.due(h) {
			due[n], n = h, n+1
		}
	}
	return n
}

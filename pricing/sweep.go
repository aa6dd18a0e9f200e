package pricing

import (
	"context"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/solve/empty"
)

// noTriangle stands for the least of no sums, and is above any sum over a triangle.
const noTriangle = 8 * MaxShare

// The sweeps have stalled when so many of them leave more than this part of the deficit. It may grow for a while
// as it spreads, and columns taken then are of no use.
const stallSweeps, stallPart = 40, 0.9

// sweep balances the edges of negative triangles again and again, until none is left or it stalls. What is negative
// then is most likely a real improvement: it returns the best such triangle on each side of an edge.
func (p *Pricer) sweep(ctx context.Context, limit int) ([]column, error) {
	var (
		stuck    []int32 // pinned edges that had a negative triangle
		deficits []float64
	)
	for len(p.queue.edges) > 0 && !stalled(deficits) {
		var deficit float64
		p.proof.current = false
		err := p.visit(ctx, p.queue.take(), func(l *list) {
			p.queue.holds.remove(l.edge)
			if lack := p.relax(l); !p.pinned.has(l.edge) {
				deficit += float64(lack)
			} else if lack > 0 {
				stuck = append(stuck, l.edge)
			}
		})
		if err != nil {
			p.queue.edges = nil
			p.enqueueHeld()
			return nil, err
		}
		deficits = append(deficits, deficit)
	}
	// Only the best triangle of a side becomes a column. The next round looks at the others again.
	p.stuck = stuck
	suspects := slices.Concat(stuck, p.queue.edges)
	slices.Sort(suspects)
	var columns []column
	err := p.visit(ctx, slices.Compact(suspects), func(l *list) {
		a, b := p.graph.Ends(l.edge)
		columns = p.appendBest(columns, a, b, p.share[l.edge], p.look(l, 0))
		columns = gather(p.appendBest(columns, b, a, l.length-p.share[l.edge], p.look(l, 1)), nil, limit)
	})
	return columns, err
}

// stalled reports whether the last sweeps have done little against the sum of the negative reduced costs.
func stalled(deficits []float64) bool {
	n := len(deficits)
	return n > stallSweeps && deficits[n-1] >= stallPart*deficits[n-1-stallSweeps]
}

// relax balances an edge unless it is pinned, and queues the free sides of the triangles that are still negative. It
// returns how far those were below zero.
func (p *Pricer) relax(l *list) (lack int64) {
	p.effort += int64(len(l.triangles))
	left, right, share := p.look(l, 0), p.look(l, 1), p.share[l.edge]
	lack = max(0, -left.least-share) + max(0, -right.least-(l.length-share))
	if !p.pinned.has(l.edge) {
		share = clamp(balance(share, l.length, left.least, right.least))
		p.share[l.edge] = share
	}
	p.spreadFrom(l.edge, left, -p.Tolerance-share)
	p.spreadFrom(l.edge, right, -p.Tolerance-(l.length-share))
	return lack
}

// balance returns a better share for the left of an edge, given the least sums of legs on its two sides.
//
// It goes half as far again as would make the two equal, which carries a deficit along a chain of triangles in far
// fewer sweeps. But where both sides can be positive, each keeps a tenth of what there is.
func balance(share, length, left, right int64) int64 {
	size := max(length, -length)
	switch {
	case left == noTriangle && right == noTriangle:
		return share
	case right == noTriangle:
		return size/2 - left
	case left == noTriangle:
		return length - size/2 + right
	}
	lowest, highest := -left, length+right
	middle := (lowest + highest) / 2
	share = middle + (middle-share)/2
	if margin := (highest - lowest) / 10; highest >= lowest {
		return max(lowest+margin, min(highest-margin, share))
	}
	return share
}

// spreadFrom queues the free sides of those triangles on an edge whose legs add up to less than floor.
func (p *Pricer) spreadFrom(edge int32, v view, floor int64) {
	if v.least >= floor {
		return
	}
	offer := func(e int32) {
		if !p.pinned.has(e) {
			p.enqueue(e)
		}
	}
	offer(edge)
	for i, sum := range v.sums {
		if sum < floor {
			offer(v.triangles[i].to.Edge())
			offer(v.triangles[i].back.Edge())
		}
	}
}

// appendBest appends the best of the triangles on the left of ab, if it is negative.
func (p *Pricer) appendBest(columns []column, a, b int32, share int64, v view) []column {
	if v.least >= -p.Tolerance-share {
		return columns
	}
	to := v.triangles[slices.Index(v.sums, v.least)].to
	return append(columns, newColumn(geom.Triangle{a, b, p.head(to)}, v.least+share))
}

func (p *Pricer) head(h empty.Half) int32 {
	low, high := p.graph.Ends(h.Edge())
	if h.Down() == 1 {
		return low
	}
	return high
}

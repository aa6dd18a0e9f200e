package pricing

import (
	"context"
	"math/bits"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/solve/empty"
)

// noTriangle stands for the least of no sums, and is above any sum over a triangle.
const noTriangle = 8 * MaxShare

// The sweeps have stalled when so many of them leave more than this part of the deficit.
const stallSweeps, stallPart = 12, 0.8

// queue holds the edges of the next sweep.
type queue struct {
	edges []int32
	holds bitset // those, and the edges that the present sweep has yet to reach
}

// take empties the queue, and returns its edges in the order of their numbers, which keeps a sweep local in memory.
func (q *queue) take() []int32 {
	edges := q.edges
	q.edges = nil
	slices.Sort(edges)
	return edges
}

// mostQueued limits the queue. Any more edges stay as they are, which costs columns but no correctness.
func (p *Pricer) mostQueued() int64 { return max(1024, p.SweepMemory/64) }

func (p *Pricer) enqueue(e int32) {
	if q := &p.queue; !q.holds.has(e) && int64(len(q.edges)) < p.mostQueued() {
		q.holds.add(e)
		q.edges = append(q.edges, e)
	}
}

// enqueueHeld fills an empty queue with the edges that are marked for it.
func (p *Pricer) enqueueHeld() {
	for i, word := range p.queue.holds {
		for p.queue.holds[i] = 0; word != 0; word &= word - 1 {
			p.enqueue(int32(i<<6 + bits.TrailingZeros64(word)))
		}
	}
}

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
			return nil, err
		}
		deficits = append(deficits, deficit)
	}
	suspects := slices.Concat(stuck, p.queue.edges)
	slices.Sort(suspects)
	var columns []column
	err := p.visit(ctx, slices.Compact(suspects), func(l *list) {
		a, b := p.graph.Ends(l.edge)
		left, right := l.sides()
		columns = p.appendBest(columns, a, b, p.share[l.edge], left)
		columns = gather(p.appendBest(columns, b, a, l.length-p.share[l.edge], right), nil, limit)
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
	lefts, rights := l.sides()
	left, right := least(lefts, p.share), least(rights, p.share)
	p.effort += int64(len(l.triangles))
	share := p.share[l.edge]
	lack = max(0, -left-share) + max(0, -right-(l.length-share))
	if !p.pinned.has(l.edge) {
		share = clamp(balance(share, l.length, left, right))
		p.share[l.edge] = share
	}
	if floor := -p.Tolerance - share; left < floor {
		p.spreadFrom(l.edge, lefts, floor)
	}
	if floor := -p.Tolerance - (l.length - share); right < floor {
		p.spreadFrom(l.edge, rights, floor)
	}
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

func least(triangles []legs, share []int64) int64 {
	least := int64(noTriangle)
	for i := range triangles {
		least = min(least, triangles[i].sum(share))
	}
	return least
}

// spreadFrom queues the free sides of those triangles on an edge whose legs add up to less than floor.
func (p *Pricer) spreadFrom(edge int32, triangles []legs, floor int64) {
	offer := func(e int32) {
		if !p.pinned.has(e) {
			p.enqueue(e)
		}
	}
	offer(edge)
	for i := range triangles {
		if t := &triangles[i]; t.sum(p.share) < floor {
			offer(t.to.Edge())
			offer(t.back.Edge())
		}
	}
}

// appendBest appends the best of the triangles on the left of ab, if it is negative.
func (p *Pricer) appendBest(columns []column, a, b int32, share int64, triangles []legs) []column {
	sum := least(triangles, p.share)
	if sum >= -p.Tolerance-share {
		return columns
	}
	t := triangles[slices.IndexFunc(triangles, func(t legs) bool { return t.sum(p.share) == sum })]
	return append(columns, newColumn(geom.Triangle{a, b, p.head(t.to)}, sum+share))
}

func (p *Pricer) head(h empty.Half) int32 {
	low, high := p.graph.Ends(h.Edge())
	if h.Down() == 1 {
		return low
	}
	return high
}

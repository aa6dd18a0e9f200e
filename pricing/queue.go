package pricing

import (
	"math/bits"
	"slices"
)

// queue holds the edges of the next sweep.
type queue struct {
	edges []int32
	holds bitset // those, and the edges that the present sweep has yet to reach
	met   bitset // all that it has ever held
}

// take empties the queue, and returns its edges in the order of their numbers, which keeps a sweep local in memory.
// It must hold no others.
func (q *queue) take() []int32 {
	edges := q.edges
	if q.edges = nil; len(edges) < len(q.holds)/16 {
		slices.Sort(edges)
		return edges
	}
	return slices.AppendSeq(edges[:0], q.holds.all)
}

// mostQueued limits the queue. Any more edges stay as they are, which costs columns but no correctness.
func (p *Pricer) mostQueued() int64 { return max(1024, p.SweepMemory/32) }

func (p *Pricer) enqueue(e int32) {
	if q := &p.queue; !q.holds.has(e) && int64(len(q.edges)) < p.mostQueued() {
		q.holds.add(e)
		q.met.add(e)
		q.edges = append(q.edges, e)
	}
}

// enqueueHeld fills an empty queue with the edges that are marked for it.
func (p *Pricer) enqueueHeld() {
	for e := range p.queue.holds.all {
		p.queue.holds.remove(e)
		p.enqueue(e)
	}
}

// enqueueRaised looks for the triangles that risen credits have made negative. Each has a side that runs up from its
// point. Where listing all those would cost more than a pass, it takes only the edges that have been negative before.
func (p *Pricer) enqueueRaised() {
	const candidatesPerListing = 64
	edges := int64(0)
	for _, a := range p.raised {
		edges += int64(len(p.graph.Ups(a)))
	}
	all := !p.face.Complete || edges*candidatesPerListing < p.proof.candidates
	for _, a := range p.raised {
		for i := range int32(len(p.graph.Ups(a))) {
			if e := p.graph.At(a, p.Start[a]+i).Edge(); all || p.queue.met.has(e) || p.pinned.has(e) {
				p.enqueue(e)
			}
		}
	}
	p.raised = p.raised[:0]
}

type bitset []uint64

func newBitset(n int) bitset      { return make(bitset, (n+63)/64) }
func (s bitset) add(i int32)      { s[i>>6] |= 1 << (i & 63) }
func (s bitset) remove(i int32)   { s[i>>6] &^= 1 << (i & 63) }
func (s bitset) has(i int32) bool { return s[i>>6]>>(i&63)&1 != 0 }

func (s bitset) all(yield func(int32) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(int32(i<<6 + bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}

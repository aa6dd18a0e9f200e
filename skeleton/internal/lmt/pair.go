package lmt

import (
	"cmp"
	"context"
	"slices"
)

// pairing finds the twins of a graph. The half-edges into each vertex from earlier ones, and their origins, borrow the
// memory of the arcs and the guards.
type pairing struct {
	*graph
	cuts []int32   // where each worker's vertices begin, and last the end
	ends [][]int32 // for each worker and vertex, where its half-edges into that end
}

// pair finds the twins, and deletes the half-edges that should have a twin and do not.
func (g *graph) pair(ctx context.Context) error {
	// Each worker takes two tables by vertex.
	const mostWorkers, leastHalfEdges = 4, 1 << 19
	workers := min(g.pool.Workers(), mostWorkers, 1+len(g.to)/leastHalfEdges)
	p := pairing{graph: g, ends: make([][]int32, workers)}
	for w := range workers {
		cut, _ := slices.BinarySearch(g.start, int32(len(g.to)/workers*w))
		p.cuts = append(p.cuts, int32(cut))
	}
	p.cuts = append(p.cuts, g.inner)
	each := func(step func(w int)) error {
		return g.pool.For(ctx, workers, func(w int) error { step(w); return nil })
	}
	if err := each(p.count); err != nil {
		return err
	}
	total := int32(0)
	for b := range g.inner {
		for _, ends := range p.ends {
			ends[b], total = total, total+ends[b]
		}
	}
	return cmp.Or(each(p.list), each(p.match), each(p.dropSingles))
}

func (p *pairing) count(w int) {
	counts, inner := make([]int32, p.inner), p.inner
	for a := p.cuts[w]; a < p.cuts[w+1]; a++ {
		twins := p.twin[p.start[a]:p.start[a+1]]
		for i, b := range p.to[p.start[a]:p.start[a+1]] {
			if twins[i] = none; uint32(b-a) < uint32(inner-a) {
				counts[b]++
			}
		}
	}
	p.ends[w] = counts
}

func (p *pairing) list(w int) {
	halves, origins, ends, inner := p.arcs, p.guards, p.ends[w], p.inner
	for a := p.cuts[w]; a < p.cuts[w+1]; a++ {
		lo := p.start[a]
		for i, b := range p.to[lo:p.start[a+1]] {
			if uint32(b-a) < uint32(inner-a) {
				halves[ends[b]], origins[ends[b]] = twain(lo+int32(i)), twain(a)
				ends[b]++
			}
		}
	}
}

func (p *pairing) match(w int) {
	halves, origins, twins, ends := p.arcs, p.guards, p.twin, p.ends[len(p.ends)-1]
	after, k := make([]int32, len(p.ids)), int32(0) // 1 more than the last half-edge to each vertex
	if p.cuts[w] > 0 {
		k = ends[p.cuts[w]-1]
	}
	for a := p.cuts[w]; a < p.cuts[w+1]; a++ {
		lo := p.start[a]
		for i, b := range p.to[lo:p.start[a+1]] {
			after[b] = lo + int32(i) + 1
		}
		for ; k < ends[a]; k++ {
			if back := after[origins[k]] - 1; back >= lo {
				twins[halves[k]], twins[back] = back, int32(halves[k])
			}
		}
	}
}

func (p *pairing) dropSingles(w int) {
	for h, end := p.start[p.cuts[w]], p.start[p.cuts[w+1]]; h < end; h++ {
		if p.twin[h] == none && p.to[h] < p.inner {
			p.state[h] = deleted
		}
	}
}

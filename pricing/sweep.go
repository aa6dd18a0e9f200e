package pricing

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// bytesPerHotEdge covers a hotEdge, its two entries in the index and its places in the queues.
const bytesPerHotEdge = 128

// legs are the other two sides of a triangle on the left of ab.
type legs struct{ bc, ca int32 }

// hotEdge is an edge that has had a negative triangle, with all its triangles at hand, owned or not.
type hotEdge struct {
	edge
	length    int64
	triangles []legs // those on the left first
	lefts     int32
	listed    bool // whether triangles is filled in
}

type hotEdges struct {
	edges     []hotEdge
	index     map[int32]int32 // by either half
	triangles int
	queued    bitset // the halves of the edges in the next sweep
}

// sweep balances the edges of negative triangles again and again, and returns those that may still have one.
// Only edges near a negative triangle are ever touched.
func (p *Pricer) sweep(ctx context.Context, negative []edge, sweeps int) ([]edge, error) {
	hot := &p.hot
	if hot.queued == nil {
		hot.queued = newBitset(len(p.To))
	}
	if hot.index == nil || len(hot.edges) > p.maxHot()/4 {
		hot.keep(nil)
	}
	var current, next []int32
	for _, e := range negative {
		next = p.enqueue(next, e.h, p.To[e.twin])
	}
	for s := 0; s < sweeps && len(next) > 0; s++ {
		if current, next = next, current[:0]; len(hot.edges) > max(p.maxHot()/2, 2*len(current)) {
			hot.keep(current)
		}
		slices.SortFunc(current, func(i, j int32) int {
			return cmp.Or(cmp.Compare(hot.edges[i].length, hot.edges[j].length), cmp.Compare(hot.edges[i].h, hot.edges[j].h))
		})
		p.unqueue(current)
		if err := p.visit(ctx, current, func(i int32) { next = p.relax(i, next) }); err != nil {
			return nil, err
		}
	}
	p.unqueue(next)
	negative = negative[:0]
	for _, i := range next {
		negative = append(negative, hot.edges[i].edge)
	}
	return negative, nil
}

// bestBeside returns the best triangle on each side of some hot edges, where that is negative.
func (p *Pricer) bestBeside(ctx context.Context, edges []edge) (columns []column, err error) {
	indices := make([]int32, len(edges))
	for k, e := range edges {
		indices[k] = p.hot.index[e.h]
	}
	err = p.visit(ctx, indices, func(i int32) {
		e := &p.hot.edges[i]
		columns = p.appendBest(columns, e.edge, e.triangles[:e.lefts])
		columns = p.appendBest(columns, e.reversed(), e.triangles[e.lefts:])
	})
	return columns, err
}

// keep forgets all but some edges, and renumbers those in place.
func (hot *hotEdges) keep(edges []int32) {
	old := hot.edges
	*hot = hotEdges{index: make(map[int32]int32, 2*len(edges)), queued: hot.queued}
	for k, i := range edges {
		e := old[i]
		edges[k], hot.index[e.h], hot.index[e.twin] = int32(k), int32(k), int32(k)
		hot.edges, hot.triangles = append(hot.edges, e), hot.triangles+len(e.triangles)
	}
}

// maxHot is how many edges may be hot. Any more stay as they are, which costs columns but no correctness.
func (p *Pricer) maxHot() int { return int(min(p.SweepMemory*3/4/bytesPerHotEdge, math.MaxInt32)) }

// visit calls f on hot edges in order, with their triangles at hand. It forgets the others' when memory is short.
func (p *Pricer) visit(ctx context.Context, edges []int32, f func(i int32)) error {
	hot := &p.hot
	for chunk := range slices.Chunk(edges, p.edgesPerShard/4) {
		if int64(hot.triangles*8+len(hot.edges)*bytesPerHotEdge) > p.SweepMemory {
			for i := range hot.edges {
				hot.edges[i].triangles, hot.edges[i].listed = nil, false
			}
			hot.triangles = 0
		}
		if err := p.list(ctx, chunk); err != nil {
			return err
		}
		for _, i := range chunk {
			f(i)
		}
	}
	return nil
}

// enqueue adds the edge of h, which starts at a, to the next sweep.
func (p *Pricer) enqueue(next []int32, h, a int32) []int32 {
	hot := &p.hot
	if hot.queued.has(h) {
		return next
	}
	i, known := hot.index[h]
	if !known && len(hot.edges) >= p.maxHot() {
		return next
	}
	if !known {
		twin := p.Find(p.To[h], a)
		e := edge{min(h, twin), max(h, twin)}
		i = int32(len(hot.edges))
		hot.edges = append(hot.edges, hotEdge{edge: e, length: p.Units.Length(a, p.To[h])})
		hot.index[e.h], hot.index[e.twin] = i, i
	}
	hot.queued.add(hot.edges[i].h)
	hot.queued.add(hot.edges[i].twin)
	return append(next, i)
}

func (p *Pricer) unqueue(edges []int32) {
	for _, i := range edges {
		p.hot.queued.remove(p.hot.edges[i].h)
		p.hot.queued.remove(p.hot.edges[i].twin)
	}
}

// list fills in the triangles of the edges that lack them.
func (p *Pricer) list(ctx context.Context, edges []int32) error {
	var fresh []*hotEdge
	for _, i := range edges {
		if e := &p.hot.edges[i]; !e.listed {
			fresh = append(fresh, e)
		}
	}
	err := p.Pool.Ranges(ctx, len(fresh), 32, func(lo, hi int) error {
		var found []legs
		for _, e := range fresh[lo:hi] {
			found = found[:0]
			for _, side := range [...]edge{e.edge, e.reversed()} {
				e.lefts = int32(len(found))
				p.triangles(side, func(int32) bool { return true }, func(ac, bc int32) {
					found = append(found, legs{bc, p.Find(p.To[ac], p.To[side.twin])})
				})
			}
			e.triangles, e.listed = slices.Clone(found), true
		}
		return nil
	})
	for _, e := range fresh {
		p.hot.triangles += len(e.triangles)
	}
	return cmp.Or(err, ctx.Err())
}

// relax balances the i-th hot edge, and queues the free sides of the triangles that are still negative.
func (p *Pricer) relax(i int32, next []int32) []int32 {
	e := p.hot.edges[i]
	lefts, rights := e.triangles[:e.lefts], e.triangles[e.lefts:]
	left, right := p.least(lefts), p.least(rights)
	if !p.pinned.has(e.h) {
		p.balance(e.edge, e.length, left, right)
	}
	if p.negative(e.h, left) {
		next = p.spread(e.edge, lefts, next)
	}
	if p.negative(e.twin, right) {
		next = p.spread(e.reversed(), rights, next)
	}
	return next
}

func (p *Pricer) least(triangles []legs) int64 {
	least, share := int64(noTriangle), p.share
	for _, t := range triangles {
		least = min(least, share[t.bc]+share[t.ca])
	}
	return least
}

func (p *Pricer) spread(e edge, triangles []legs, next []int32) []int32 {
	if !p.pinned.has(e.h) {
		next = p.enqueue(next, e.h, p.To[e.twin])
	}
	for _, t := range triangles {
		if !p.negative(e.h, p.share[t.bc]+p.share[t.ca]) {
			continue
		}
		if !p.pinned.has(t.bc) {
			next = p.enqueue(next, t.bc, p.To[e.h])
		}
		if !p.pinned.has(t.ca) {
			next = p.enqueue(next, t.ca, p.To[t.bc])
		}
	}
	return next
}

func (p *Pricer) appendBest(columns []column, e edge, triangles []legs) []column {
	least := p.least(triangles)
	if !p.negative(e.h, least) {
		return columns
	}
	t := triangles[slices.IndexFunc(triangles, func(t legs) bool { return p.share[t.bc]+p.share[t.ca] == least })]
	return append(columns, newColumn(p.To[e.twin], p.To[e.h], p.To[t.bc], least+p.share[e.h]))
}

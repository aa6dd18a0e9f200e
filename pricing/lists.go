package pricing

import (
	"context"
	"slices"

	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/solve/empty"
)

// list is the triangles on the two sides of an edge.
type list struct {
	triangles []legs // those on the left of the half that runs up come first
	edge      int32
	lefts     int32
	length    int64
}

// view is the triangles on one side of an edge, with the sums of their legs. It lasts until the next look there.
type view struct {
	triangles []legs
	sums      []int64
	least     int64
}

// look returns the left of the half that runs up if side is 0, and otherwise its right.
func (p *Pricer) look(l *list, side int) view {
	triangles := l.triangles[:l.lefts]
	if side == 1 {
		triangles = l.triangles[l.lefts:]
	}
	p.sums[side] = parallel.Resize(p.sums[side], len(triangles))
	return view{triangles, p.sums[side], sumLegs(triangles, p.share, p.sums[side])}
}

const (
	pageBits   = 6
	spareBytes = 48 << 20
	// The bytes of a page, of a triangle, and of a list with the room that its slice grows into.
	pageBytes, legsBytes, listBytes = 4 << pageBits, 18, 64
)

// lists keeps the triangles of the edges that the sweeps have met, while there is room.
type lists struct {
	all   []list
	pages []*[1 << pageBits]int32 // by edge, 1 more than its index in all
	bytes int64
	kept  int64 // the bytes that keep last left
}

// index returns where an edge's index is kept.
func (l *lists) index(edge int32) *int32 {
	page := &l.pages[edge>>pageBits]
	if *page == nil {
		*page, l.bytes = new([1 << pageBits]int32), l.bytes+pageBytes
	}
	return &(*page)[edge&(1<<pageBits-1)]
}

func (l *lists) add(one list) {
	l.all = append(l.all, one)
	*l.index(one.edge), l.bytes = int32(len(l.all)), l.bytes+listBytes+legsBytes*int64(len(one.triangles))
}

// keep forgets the lists of the edges that are not wanted, and as many more as leave it under so many bytes.
func (l *lists) keep(wanted bitset, bytes int64) {
	old := l.all
	clear(l.pages)
	l.all, l.bytes = l.all[:0], 0
	for _, one := range old {
		if l.bytes < bytes && wanted.has(one.edge) {
			l.add(one)
		}
	}
	clear(old[len(l.all):])
	l.kept = l.bytes
}

// visit calls f with the lists of some edges, in order. Workers make those that are missing, a few at a time.
func (p *Pricer) visit(ctx context.Context, edges []int32, f func(*list)) error {
	l := &p.lists
	if l.pages == nil {
		l.pages = make([]*[1 << pageBits]int32, len(p.share)>>pageBits+1)
	}
	// An edge may have a triangle with each neighbour of its ends.
	degree := int64(len(p.To)/len(p.Points) + 1)
	for chunk := range slices.Chunk(edges, int(max(16, min(2048, p.SweepMemory/8/legsBytes/degree)))) {
		// The lists of edges that have left the queue go long before the memory is full.
		if l.bytes > min(max(spareBytes, 2*l.kept), p.SweepMemory*3/4) {
			l.keep(p.queue.holds, p.SweepMemory/2)
		}
		known := len(l.all)
		for _, e := range chunk {
			if *l.index(e) == 0 {
				l.add(list{edge: e})
			}
		}
		if err := p.fill(ctx, l.all[known:]); err != nil {
			p.Forget()
			return err
		}
		for _, e := range chunk {
			f(&l.all[*l.index(e)-1])
		}
	}
	return nil
}

func (p *Pricer) fill(ctx context.Context, fresh []list) error {
	if len(fresh) == 0 {
		return ctx.Err()
	}
	err := p.Pool.Ranges(ctx, len(fresh), 128, func(lo, hi int) error {
		w := p.workers.Get()
		defer p.workers.Put(w)
		for i := lo; i < hi; i++ {
			l := &fresh[i]
			a, b := p.graph.Ends(l.edge)
			left, right := w.Beside(p.graph, a, b)
			l.triangles, l.lefts, l.length = make([]legs, len(left)+len(right)), int32(len(left)), p.Units.Length(a, b)
			p.setLegs(l.triangles, a, b, 0, left)
			p.setLegs(l.triangles[len(left):], b, a, 1, right)
		}
		return nil
	})
	for i := range fresh {
		p.lists.bytes += legsBytes * int64(len(fresh[i].triangles))
	}
	return err
}

// setLegs describes the triangles on the left of ab. One covers the corner between two sides that run down.
func (p *Pricer) setLegs(triangles []legs, a, b int32, down int64, apexes []empty.Apex) {
	atA, atB := -down&p.credit[a], -down&p.credit[b]
	for k, c := range apexes {
		to, back := -c.To.Down(), -c.Back.Down()
		base := to&(p.Units.Length(b, c.Point)+1-atB) + back&(p.Units.Length(c.Point, a)+1-atA) - to&back&p.credit[c.Point]
		triangles[k] = legs{c.To, c.Back, base}
	}
}

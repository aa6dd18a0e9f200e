package candidates

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/pricing/internal/duals"
	"github.com/mwtcg/mwtcg/pricing/internal/star"
	"github.com/mwtcg/mwtcg/store"
)

// The columns of a shard. It holds groups of triangles that share a corner, and lasts only as long as its process.
const (
	colCentre    = iota
	colRimSize   // of each group
	colTriangles // how many each group has
	colRim       // the other corners
	colFirst     // for each triangle, the place on its rim of its second corner
	colSecond    // and of its third
	numColumns
)

// shardSize is the most triangles in a shard.
const shardSize = 1 << 13

// List holds each candidate once. It only grows, and its order does not depend on the number of workers.
type List struct {
	*Space
	Duals  *duals.Duals
	Shards *store.List
	Pool   *parallel.Pool

	mu    sync.Mutex
	order []shard
	count int64
}

// shard is the place of one in the store, and the task of a search that made it.
type shard struct{ place, task int }

// Len returns the number of candidates.
func (l *List) Len() int64 { return l.count }

// NumShards returns the number of shards.
func (l *List) NumShards() int { return len(l.order) }

// Clear drops all candidates, so that Extend lists them again.
func (l *List) Clear() error {
	l.order, l.count = nil, 0
	l.Duals.MarkListed(false)
	return l.Shards.Close()
}

// Extend lists what the duals have come to need. After that, no other triangle is negative.
func (l *List) Extend(ctx context.Context) error {
	var workers parallel.Scratch[writer]
	known := len(l.order)
	err := Run(ctx, l.Duals, false, l.Pool, func(task int, run func(*Search) error) error {
		w := workers.Get()
		defer workers.Put(w)
		w.list, w.task, w.search.Space, w.search.Begin, w.search.Visit = l, task, l.Space, w.beginGroup, w.add
		w.block.Reset(numColumns)
		err := run(&w.search)
		w.flush()
		return cmp.Or(err, w.err)
	})
	if err != nil {
		return cmp.Or(err, l.Clear())
	}
	slices.SortStableFunc(l.order[known:], func(s, t shard) int { return s.task - t.task })
	l.Duals.MarkListed(true)
	return nil
}

// writer packs what one worker finds.
type writer struct {
	search Search
	list   *List
	task   int
	block  store.Block
	err    error

	centre int32
	ends   []int32     // the group's other corners
	places []int32     // by place on the search's rim, 1 more than that in ends
	pairs  []star.Pair // of the group
}

func (w *writer) beginGroup() {
	w.endGroup()
	w.centre, w.places = w.search.Centre, append(w.places[:0], make([]int32, len(w.search.Rim))...)
}

func (w *writer) add(p star.Pair) {
	w.pairs = append(w.pairs, star.Pair{I: w.place(p.I), J: w.place(p.J)})
	if len(w.block.Columns[colFirst])+len(w.pairs) == shardSize {
		w.flush()
		clear(w.places)
	}
}

func (w *writer) place(i int32) int32 {
	if w.places[i] == 0 {
		w.ends = append(w.ends, w.search.Rim[i])
		w.places[i] = int32(len(w.ends))
	}
	return w.places[i] - 1
}

func (w *writer) endGroup() {
	if len(w.pairs) == 0 {
		return
	}
	c := w.block.Columns
	c[colCentre], c[colRim] = append(c[colCentre], w.centre), append(c[colRim], w.ends...)
	c[colRimSize] = append(c[colRimSize], int32(len(w.ends)))
	c[colTriangles] = append(c[colTriangles], int32(len(w.pairs)))
	for _, p := range w.pairs {
		c[colFirst], c[colSecond] = append(c[colFirst], p.I), append(c[colSecond], p.J)
	}
	w.ends, w.pairs = w.ends[:0], w.pairs[:0]
}

func (w *writer) flush() {
	w.endGroup()
	l, count := w.list, len(w.block.Columns[colFirst])
	if count > 0 && w.err == nil {
		packed := l.Shards.Pack(&w.block)
		l.mu.Lock()
		l.order, l.count = append(l.order, shard{l.Shards.Len(), w.task}), l.count+int64(count)
		w.err = l.Shards.Append(packed)
		l.mu.Unlock()
	}
	w.block.Reset(numColumns)
}

// Group is some candidates that share a corner. The k-th runs counter-clockwise from Centre to Rim[First[k]] and
// Rim[Second[k]].
type Group struct {
	Centre             int32
	Place              int32 // of its first triangle among those of the shard
	Rim, First, Second []int32
}

// Read unpacks the i-th shard into a block, and calls visit with its groups. Any number of goroutines may read at once.
func (l *List) Read(i int, block *store.Block, visit func(Group)) error {
	if err := l.Shards.Read(l.order[i].place, block); err != nil {
		return err
	}
	c := block.Columns
	rim, first, second := c[colRim], c[colFirst], c[colSecond]
	for k, centre := range c[colCentre] {
		size, count := c[colRimSize][k], c[colTriangles][k]
		visit(Group{centre, int32(len(c[colFirst]) - len(first)), rim[:size], first[:count], second[:count]})
		rim, first, second = rim[size:], first[count:], second[count:]
	}
	return nil
}

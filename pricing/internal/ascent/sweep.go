package ascent

import (
	"context"
	"slices"

	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/pricing/internal/duals"
)

// The sweeps have stalled when so many of them leave more than this part of the deficit. It may grow for a while
// as it spreads, and columns taken then are of no use.
const stallSweeps, stallPart = 40, 0.9

// The points are halved so many times, and a triangle belongs to the leaf of its least corner. An edge belongs to the
// least node that has all its triangles, the root being 1. The nodes of one depth then have no triangle in common, and
// workers sweep them side by side.
const depth = 3

// parallelEdges is the fewest edges in a sweep for which workers are worth waking.
const parallelEdges = 2048

const (
	// spare is what the triangles that are not in the set are taken to have to spare, as a part of an edge's length. If
	// they have less, the next pass brings them in. Far more would let the duals wander, and more be listed.
	spare = 0.08
	// large is how many times a deficit a triangle must cost to take a full part of it.
	large = 50
	// overRelaxation carries a deficit along a chain of triangles in far fewer sweeps.
	overRelaxation = 1.75
)

// sweeper sweeps the edges of one node.
type sweeper struct {
	*Set
	own     uint8
	waiting []bool // by edge, for all sweepers: it is in a queue, or pinned
	moved   []bool

	queue, edges []int32 // of the next sweep, and of this one
	others       []int32 // that belong in other queues
	marks        arrays.Bitset
	deficit      float64
	effort       int64
	_            [64]byte // keeps the workers' counts out of each other's cache lines
}

// End says why the sweeps ended.
type End int

// The ends.
const (
	Idle   End = iota // no free edge had a negative triangle
	Done              // none has now, or they stalled
	Paused            // they had used up their effort
)

// Sweep balances the free edges of negative triangles again and again. While the set is still growing fast, the
// last details are not worth having, so it pauses once [Set.Effort] has passed a limit.
func (s *Set) Sweep(ctx context.Context, pool *parallel.Pool, effort int64) (end End, err error) {
	if !slices.ContainsFunc(s.costs, func(cost int64) bool { return cost < -s.Tolerance }) {
		return Idle, nil
	}
	all, alone := s.newSweepers(), parallel.NewPool(1)
	var deficits []float64
	for queued := gather(all); queued > 0 && err == nil && !stalled(deficits); queued = gather(all) {
		if end = Done; s.growing && s.Effort > effort {
			end = Paused
			break
		}
		workers := pool
		if queued < parallelEdges {
			workers = alone
		}
		for first := 1 << depth; first > 0 && err == nil; first /= 2 {
			err = workers.For(ctx, first, func(i int) error { return all[first+i].sweep() })
			gather(all)
		}
		deficit := 0.0
		for i := range all {
			deficit, s.Effort, all[i].effort = deficit+all[i].deficit, s.Effort+all[i].effort, 0
		}
		deficits = append(deficits, deficit)
	}
	for e, moved := range all[0].moved {
		if moved {
			s.Duals.MarkMoved(int32(e))
		}
	}
	return end, err
}

func (s *Set) newSweepers() []sweeper {
	all, waiting, moved := make([]sweeper, 2<<depth), make([]bool, len(s.node)), make([]bool, len(s.node))
	for e := range waiting {
		waiting[e] = *s.Duals.Pin(int32(e)) != duals.Free
	}
	for i := range all {
		all[i] = sweeper{Set: s, own: uint8(i), waiting: waiting, moved: moved}
	}
	for i, cost := range s.costs {
		if cost < -s.Tolerance {
			all[0].enqueue(int32(i))
		}
	}
	return all
}

// gather hands each edge to the queue that it belongs in, and returns how many are queued.
func gather(all []sweeper) (queued int) {
	for i := range all {
		w := &all[i]
		for _, e := range w.others {
			if to := &all[w.node[e]]; !w.waiting[e] {
				w.waiting[e], to.queue = true, append(to.queue, e)
			}
		}
		w.others = w.others[:0]
	}
	for i := range all {
		queued += len(all[i].queue)
	}
	return queued
}

// stalled reports whether the last sweeps have done little against the sum of the negative reduced costs.
func stalled(deficits []float64) bool {
	n := len(deficits)
	return n > stallSweeps && deficits[n-1] >= stallPart*deficits[n-1-stallSweeps]
}

// sweep takes the edges in the order of their numbers, which keeps it local in memory.
func (w *sweeper) sweep() error {
	w.edges, w.queue, w.deficit = w.queue, w.edges[:0], 0
	if len(w.edges) < len(w.waiting)/2048 {
		slices.Sort(w.edges)
	} else {
		if w.marks == nil {
			w.marks = arrays.NewBitset(len(w.waiting))
		}
		for _, e := range w.edges {
			w.marks.Add(e)
		}
		w.edges = slices.AppendSeq(w.edges[:0], w.marks.All)
		clear(w.marks)
	}
	for _, e := range w.edges {
		w.waiting[e] = false
		w.balance(e)
	}
	return nil
}

// enqueue queues the free sides of a triangle.
func (w *sweeper) enqueue(triangle int32) {
	for _, h := range &w.halves[triangle] {
		switch e := h >> 1; {
		case w.waiting[e]:
		case w.node[e] == w.own:
			w.waiting[e], w.queue = true, append(w.queue, e)
		default:
			w.others = append(w.others, e)
		}
	}
}

// least returns the least reduced cost of some triangles and of one more, with that triangle's own cost.
func (s *Set) least(triangles []int32, cost int64, size float32) (int64, float32) {
	least, costs := cost, s.costs
	for _, i := range triangles {
		least = min(least, costs[i])
	}
	if least < cost {
		for _, i := range triangles {
			if costs[i] == least {
				return least, s.sizes[i]
			}
		}
	}
	return cost, size
}

// balance moves the share of an edge, and queues the sides of the triangles beside it that are still negative.
func (w *sweeper) balance(e int32) {
	s, start := w.Set, w.start[2*e:2*e+3]
	lefts, rights := s.left[start[0]:start[1]], s.left[start[1]:start[2]]
	others := int64(spare * s.length[e])
	left, leftSize := s.least(lefts, others, s.length[e])
	right, rightSize := s.least(rights, others, s.length[e])
	deficit := max(0, -left) + max(0, -right)
	if w.effort += int64(len(lefts) + len(rights)); deficit == 0 {
		return
	}
	// A triangle that is small beside the deficit takes less of it. Otherwise that of a long one would flood the short
	// edges near it, and have to find its way back.
	enough := large * float32(deficit)
	leftSize, rightSize = min(leftSize, enough), min(rightSize, enough)
	rise := s.Duals.Shift(duals.Half(2*e), step(left, right, float64(leftSize/(leftSize+rightSize))))
	w.moved[e], w.deficit = true, w.deficit+float64(deficit)
	w.raise(lefts, rise)
	w.raise(rights, -rise)
}

func (w *sweeper) raise(triangles []int32, rise int64) {
	costs, floor := w.costs, -w.Tolerance
	for _, i := range triangles {
		if costs[i] += rise; costs[i] < floor {
			w.enqueue(i)
		}
	}
}

// step returns what to move from the right of an edge to its left, given the least reduced costs there, so that the
// left gets some part of their sum.
//
// It goes further than that, but never so far that a side is left lower than the lower one was: so the sweeps cannot
// diverge. And where both sides can be positive, each keeps a tenth of what there is.
func step(left, right int64, part float64) int64 {
	rise := int64((float64(float64(left+right)*part) - float64(left)) * min(overRelaxation, 1/max(part, 1-part)))
	floor := min(left, right)
	if left+right >= 0 {
		floor = (left + right) / 10
	}
	return max(floor-left, min(right-floor, rise))
}

package skeleton

import (
	"cmp"
	"context"
	"math"
	"sync/atomic"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/store"
)

// bytesPerHalfEdge covers a half-edge in the search's parts, a patch, a graph, the LMT's witnesses, the tracer's marks
// and the polygon program.
const bytesPerHalfEdge = 50

// state is what is known of a half-edge.
type state uint8

const (
	open     state = iota // may be in an optimal triangulation
	fixed                 // is in every one, and the face on its left is still to be solved
	finished              // is in every one, and has the outside or a face already handed over on its left
	deleted               // is in none
)

// wall reports whether the edge is fixed, so that no triangle spans it.
func (s state) wall() bool { return s-fixed <= finished-fixed }

// patch is what remains to be decided among the points lo to hi-1: the edges at each, counter-clockwise. They may
// lead out of that range. An edge within it that only one of its ends lists is deleted.
type patch struct {
	lo, hi int32
	points []int32 // ascending; a point with nothing left to decide is absent
	ends   []int32 // where the half-edges of each point end
	to     []int32
	state  []state
}

func (p *patch) reset(lo, hi int) {
	*p = patch{int32(lo), int32(hi), p.points[:0], p.ends[:0], p.to[:0], p.state[:0]}
}

// endPoint gives the point the half-edges added since the last one.
func (p *patch) endPoint(id int32) {
	p.points, p.ends = append(p.points, id), append(p.ends, int32(len(p.to)))
}

// extend appends the patch of the next range.
func (p *patch) extend(q *patch) {
	for _, end := range q.ends {
		p.ends = append(p.ends, end+int32(len(p.to)))
	}
	p.points, p.to, p.state = append(p.points, q.points...), append(p.to, q.to...), append(p.state, q.state...)
}

// halfEdges returns the range of the half-edges of the i-th point.
func (p *patch) halfEdges(i int) (lo, hi int32) {
	if i > 0 {
		lo = p.ends[i-1]
	}
	return lo, p.ends[i]
}

// fixHull fixes the hull's edges in a patch that has all its points.
func (p *patch) fixHull(hull []int32) {
	for i, a := range hull {
		if a < p.lo || a >= p.hi {
			continue
		}
		for h, end := p.halfEdges(int(a - p.lo)); h < end; h++ {
			switch p.to[h] {
			case hull[(i+1)%len(hull)]:
				p.state[h] = fixed
			case hull[(i+len(hull)-1)%len(hull)]:
				p.state[h] = finished
			}
		}
	}
}

// searcher runs the diamond search on the nodes of a tree.
type searcher struct {
	tree     *geom.Tree
	pool     *parallel.Pool
	memory   int64 // for the graph of one node; 0 means no limit
	searches parallel.Scratch[diamondSearch]
	parts    parallel.Scratch[patch]
}

// fill sets p to the edges that pass the diamond test at the points of a node.
func (s *searcher) fill(ctx context.Context, p *patch, node int) error {
	const leavesPerTask = 16
	first, leaves := node, 1
	for first < s.tree.Leaves() {
		first, leaves = 2*first, 2*leaves
	}
	parts := make([]*patch, (leaves+leavesPerTask-1)/leavesPerTask)
	lo, hi := s.tree.Range(node)
	var found atomic.Int64
	err := s.pool.Ranges(ctx, leaves, leavesPerTask, func(lo, hi int) error {
		search, part := s.searches.Get(), s.parts.Get()
		defer s.searches.Put(search)
		search.tree = s.tree
		part.reset(0, 0)
		a, _ := s.tree.Range(first + lo)
		for leaf := first + lo; leaf < first+hi && ctx.Err() == nil; leaf++ {
			search.leaf(leaf, func(ends []neighbour) {
				for i := range ends {
					part.to = append(part.to, ends[i].id)
				}
				part.endPoint(int32(a))
				a++
			})
		}
		// Past the limit the search only counts, so as to say what would do.
		if s.check(found.Add(int64(len(part.to))), 0) == nil {
			parts[lo/leavesPerTask] = part
		} else {
			s.parts.Put(part)
		}
		return ctx.Err()
	})
	if err := cmp.Or(err, s.check(found.Load(), int64(hi-lo))); err != nil {
		return err
	}
	p.reset(lo, hi)
	p.to = parallel.Resize(p.to, int(found.Load()))[:0]
	for _, part := range parts {
		p.extend(part)
		s.parts.Put(part)
	}
	p.state = parallel.Resize(p.state, len(p.to))
	clear(p.state)
	return nil
}

// check refuses a graph of too many half-edges.
func (s *searcher) check(halfEdges, points int64) error {
	if halfEdges > math.MaxInt32 {
		return geom.ErrTooManyEdges
	}
	return store.Check(graphMemory(halfEdges, points), s.memory)
}

func graphMemory(halfEdges, points int64) int64 {
	if cascades(halfEdges, points) {
		return halfEdges * (bytesPerHalfEdge + bytesPerCell)
	}
	return halfEdges * bytesPerHalfEdge
}

// facePatch returns the patch that holds all of a face.
func facePatch(ctx context.Context, f *geom.Face, pool *parallel.Pool) (*patch, error) {
	fans, err := f.Fans(ctx, pool)
	if err != nil {
		return nil, err
	}
	p := &patch{hi: int32(len(f.Points)), ends: fans.Start[1:], to: fans.To, state: make([]state, len(fans.To))}
	for a := range p.hi {
		p.points = append(p.points, a)
	}
	for _, e := range f.Boundary {
		p.state[fans.Find(e[1], e[0])] = finished
	}
	for _, e := range f.Boundary {
		p.state[fans.Find(e[0], e[1])] = fixed
	}
	return p, nil
}

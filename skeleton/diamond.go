package skeleton

import (
	"context"
	"math/bits"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// The diamond test: no optimal triangulation has an edge with a point inside both of the isosceles triangles that
// stand on it with base angle π/4.6. A point inside one of them blocks that side of the edge.
const (
	// tanBase is tan(π/4.6) = 0.81356034..., rounded down so far that no rounding error can widen a triangle past it.
	tanBase = 0.8135603
	// negligible is a squared distance above which no product that matters has underflowed.
	negligible = 0x1p-900
)

// neighbour is a point with its offset from the centre of a search.
type neighbour struct {
	dx, dy, dist2 float64
	id            int32
	bearing       uint32
	wall          bool // the edge to it is fixed
}

func newNeighbour(centre, p geom.Point, id int32) neighbour {
	dx, dy := p.X-centre.X, p.Y-centre.Y
	return neighbour{dx, dy, geom.Dist2(p, centre), id, geom.Bearing(dx, dy), false}
}

// searcher runs the diamond search on the nodes of a tree.
type searcher struct {
	tree     *geom.Tree
	pool     *parallel.Pool
	searches parallel.Scratch[diamondSearch]
	parts    parallel.Scratch[patch]
}

// fill sets p to the edges that pass the diamond test at the points of a node. A point that may have one beyond the
// nearest some hundred points stays unseen, and so does every point of the hull.
func (s *searcher) fill(ctx context.Context, p *patch, node, lo, hi int) error {
	const leavesPerTask = 16
	first, leaves := node, 1
	for first < s.tree.Leaves() {
		first, leaves = 2*first, 2*leaves
	}
	parts := make([]*patch, (leaves+leavesPerTask-1)/leavesPerTask)
	err := s.pool.Ranges(ctx, leaves, leavesPerTask, func(lo, hi int) error {
		search, part := s.searches.Get(), s.parts.Get()
		defer s.searches.Put(search)
		search.tree, parts[lo/leavesPerTask] = s.tree, part
		*part = patch{points: part.points[:0], ends: part.ends[:0], to: part.to[:0], unseen: part.unseen[:0]}
		for leaf := first + lo; leaf < first+hi; leaf++ {
			search.leaf(leaf, part)
		}
		return nil
	})
	if err != nil {
		return err
	}
	size := 0
	for _, part := range parts {
		size += len(part.to)
	}
	*p = patch{lo: int32(lo), hi: int32(hi), to: make([]int32, 0, size), state: make([]state, size)}
	for _, part := range parts {
		p.extend(part)
		s.parts.Put(part)
	}
	return nil
}

// diamondSearch finds the edges at a point that pass the diamond test, and perhaps a few more.
type diamondSearch struct {
	tree   *geom.Tree
	centre geom.Point
	// The wider disc is for a point that the leaf's disc leaves a few directions open.
	near, wider nearSearch
	blocking

	found  []neighbour
	sorted []neighbour
	keys   []uint64
}

// leaf adds the points of a leaf to a patch.
func (s *diamondSearch) leaf(node int, p *patch) {
	const fewSectors, mostEdges = 16, 96
	s.near.gather(s.tree, s.tree.Boxes[node], node, usualRadius2(s.tree, node))
	lo, hi := s.tree.Range(node)
	for a := lo; a < hi; a++ {
		s.centre = s.tree.Points[a]
		var live uint64
		if s.found, live = s.near.search(a-lo, s.found); live != 0 && bits.OnesCount64(live) <= fewSectors {
			s.wider.gather(s.tree, geom.Box{Min: s.centre, Max: s.centre}, node, 4*s.near.radius2)
			s.found, live = s.wider.search(a-lo, s.found)
		}
		var ends []neighbour
		if live == 0 {
			s.sort()
			ends = s.unblocked(s.sorted)
		}
		if live != 0 || len(ends) > mostEdges {
			p.unseen = append(p.unseen, int32(a))
			continue
		}
		for i := range ends {
			p.to = append(p.to, ends[i].id)
		}
		p.endPoint(int32(a))
	}
}

// sort orders s.found into s.sorted, leaving out each point that hides behind another.
func (s *diamondSearch) sort() {
	found := s.found
	s.sorted = slices.Grow(s.sorted[:0], len(found))[:len(found)]
	sorted := s.sorted
	if len(found) > 200 {
		s.keys = s.keys[:0]
		for i := range found {
			s.keys = append(s.keys, uint64(found[i].bearing)<<32|uint64(i))
		}
		slices.Sort(s.keys)
		for i, key := range s.keys {
			sorted[i] = found[uint32(key)]
		}
	} else {
		sortFew(sorted, found)
	}
	for i := 1; i < len(sorted); i++ {
		if sorted[i].bearing-sorted[i-1].bearing <= 2 {
			s.settle()
			return
		}
	}
}

// sortFew sorts fewer than 256 neighbours by bearing: first into sectors, then by insertion.
func sortFew(sorted, found []neighbour) {
	var start [sectors + 1]uint8
	for i := range found {
		start[found[i].bearing>>sectorShift+1]++
	}
	for i := range sectors {
		start[i+1] += start[i]
	}
	for i := range found {
		at := &start[found[i].bearing>>sectorShift]
		sorted[*at] = found[i]
		*at++
	}
	for i := 1; i < len(sorted); i++ {
		for j := i; j > 0 && sorted[j].bearing < sorted[j-1].bearing; j-- {
			sorted[j], sorted[j-1] = sorted[j-1], sorted[j]
		}
	}
}

func (s *diamondSearch) settle() {
	s.keys = s.keys[:0]
	for _, p := range s.sorted {
		s.keys = append(s.keys, uint64(p.bearing)<<32|uint64(p.id))
	}
	s.sorted = s.sorted[:0]
	for _, key := range geom.SettleFan(s.centre, s.tree.Points, s.keys) {
		s.sorted = append(s.sorted, newNeighbour(s.centre, s.tree.Points[uint32(key)], int32(key)))
	}
}

// flag compiles to no branch.
func flag(b bool) uint8 {
	if b {
		return 1
	}
	return 0
}

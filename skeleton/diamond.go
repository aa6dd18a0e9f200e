package skeleton

import (
	"slices"

	"github.com/mwtcg/mwtcg/geom"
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
}

// diamondSearch finds the edges at a point that pass the diamond test, and perhaps a few more.
type diamondSearch struct {
	tree   *geom.Tree
	centre geom.Point
	near   nearSearch
	far    farSearch
	blocking

	found  []neighbour
	sorted []neighbour
	keys   []uint64
}

// leaf calls emit for each point of a leaf in turn, with its edges' far ends counter-clockwise.
func (s *diamondSearch) leaf(node int, emit func(ends []neighbour)) {
	s.near.gather(s.tree, node)
	lo, hi := s.tree.Range(node)
	for a := lo; a < hi; a++ {
		s.centre = s.tree.Points[a]
		var live uint64
		s.found, live = s.near.search(a-lo, s.found)
		s.sort()
		if live != 0 {
			s.found = s.far.search(s.tree, s.centre, s.near.radius2, live, append(s.found[:0], s.sorted...))
			if len(s.found) > len(s.sorted) {
				s.sort()
			}
		}
		emit(s.unblocked(s.sorted))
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
		p := s.tree.Points[uint32(key)]
		s.sorted = append(s.sorted,
			neighbour{p.X - s.centre.X, p.Y - s.centre.Y, geom.Dist2(p, s.centre), int32(key), uint32(key >> 32)})
	}
}

// flag compiles to no branch.
func flag(b bool) uint8 {
	if b {
		return 1
	}
	return 0
}

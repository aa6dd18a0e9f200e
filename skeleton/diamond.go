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

	found   []neighbour
	sorted  []neighbour
	keys    []uint64
	blocked []uint8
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
		emit(s.unblocked())
	}
}

// sort orders s.found into s.sorted, leaving out each point that hides behind another.
func (s *diamondSearch) sort() {
	found := s.found
	s.sorted = slices.Grow(s.sorted[:0], len(found))[:len(found)]
	sorted := s.sorted
	if len(found) > 200 {
		copy(sorted, found)
		slices.SortFunc(sorted, func(p, q neighbour) int { return int(int64(p.bearing) - int64(q.bearing)) })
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

// unblocked tests the sorted neighbours against each other, and returns those with a side that none of them blocks.
func (s *diamondSearch) unblocked() []neighbour {
	const left, right = 1, 2
	n := len(s.sorted)
	// The start is repeated, as far as a quarter turn, so that the loop need not wrap round.
	quarter := 0
	for quarter < n && s.sorted[quarter].bearing <= 1<<30 {
		quarter++
	}
	s.sorted = append(s.sorted, s.sorted[:quarter]...)
	sorted := s.sorted
	s.blocked = slices.Grow(s.blocked[:0], len(sorted))[:len(sorted)]
	blocked := s.blocked
	clear(blocked)
	for i := range n {
		p := &sorted[i]
		end := len(sorted)
		if p.bearing < 3<<30 {
			end = n
		}
		dx, dy, dist2 := p.dx, p.dy, p.dist2
		var sides uint8
		for j := i + 1; j < end; j++ {
			// The exact order says that q is counter-clockwise of p, unless it is more than a half turn on.
			q := &sorted[j]
			dot, cross := dx*q.dx+dy*q.dy, dx*q.dy-dy*q.dx
			if cross >= tanBase*dot || j < n && int64(q.bearing)-int64(p.bearing) > 1<<30 {
				break
			}
			// An edge is blocked if it is longer than the base that has this point on a slanting side.
			base2 := (dot+cross*(1/tanBase))*(1+0x1p-40) + negligible
			sides |= flag(base2 < dist2) * left
			blocked[j] |= flag(base2 < q.dist2) * right
		}
		blocked[i] |= sides
	}
	for i, sides := range blocked[n:] {
		blocked[i] |= sides
	}
	kept := 0
	for i := range n {
		sorted[kept] = sorted[i]
		kept += int(flag(blocked[i] != left|right))
	}
	return sorted[:kept]
}

// flag compiles to no branch.
func flag(b bool) uint8 {
	if b {
		return 1
	}
	return 0
}

package skeleton

import (
	"math"
	"math/bits"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
)

// wedge is the directions from its spoke, included, counter-clockwise to the next wedge's.
type wedge struct {
	spoke neighbour
	// Beyond these squared lengths, every edge in the wedge is blocked on its left, and on its right.
	left, right float64
}

func (w *wedge) reach() float64 { return max(w.left, w.right) }

// farSearch follows the directions that the near search leaves open, nearest boxes first. Each point that it finds
// splits a wedge, and narrow wedges close soon, also along the hull and beside empty regions.
type farSearch struct {
	tree   *geom.Tree
	centre geom.Point
	wedges []wedge // by bearing
	queue  arrays.Heap[int]
}

// search appends to found, which holds the sorted points of the disc, those beyond the disc that may pass the test.
func (s *farSearch) search(
	tree *geom.Tree, centre geom.Point, radius2 float64, live uint64, found []neighbour,
) []neighbour {
	s.tree, s.centre = tree, centre
	if !s.open(found, radius2, live) {
		return found
	}
	here := geom.Box{Min: centre, Max: centre}
	s.queue.Clear()
	horizon := s.horizon()
	for s.queue.Push(0, 1); s.queue.Len() > 0; {
		dist2, node := s.queue.Pop()
		if dist2 > horizon {
			break
		}
		if !s.reaches(&tree.Boxes[node], max(dist2, radius2)) {
			continue
		}
		// A child as near as its parent would come straight back from the queue.
		for node < tree.Leaves() {
			first, second := tree.Boxes[2*node].Dist2(here), tree.Boxes[2*node+1].Dist2(here)
			if node *= 2; second < first {
				node, first, second = node+1, second, first
			}
			if second <= horizon {
				s.queue.Push(second, node^1)
			}
			if first > dist2 {
				s.queue.Push(first, node)
				node = 0
				break
			}
		}
		if node == 0 {
			continue
		}
		lo, hi := tree.Range(node)
		for i := lo; i < hi; i++ {
			p := tree.Points[i]
			q := neighbour{dx: p.X - centre.X, dy: p.Y - centre.Y, dist2: geom.Dist2(p, centre), id: int32(i)}
			if q.dist2 < radius2 || p == centre {
				continue
			}
			if q.bearing = geom.Bearing(q.dx, q.dy); s.admit(q) {
				found = append(found, q)
			}
		}
		if len(s.wedges) < 32 { // an old horizon is safe, and with many wedges a new one costs more than it saves
			horizon = s.horizon()
		}
	}
	return found
}

// horizon returns the longest reach.
func (s *farSearch) horizon() (reach float64) {
	if len(s.wedges) == 0 {
		return math.Inf(1)
	}
	for i := range s.wedges {
		reach = max(reach, s.wedges[i].reach())
	}
	return reach
}

// open makes the wedges between the sorted points of the disc, and reports whether any reaches beyond it.
func (s *farSearch) open(sorted []neighbour, radius2 float64, live uint64) bool {
	s.wedges = s.wedges[:0]
	anyOpen, lastClosed := len(sorted) == 0, false
	for i, u := range sorted {
		v := &sorted[(i+1)%len(sorted)]
		w := wedge{spoke: u}
		first := int(u.bearing >> sectorShift)
		span := (int(v.bearing>>sectorShift) - first) & (sectors - 1)
		if i == len(sorted)-1 && span == 0 {
			span = sectors - 1
		}
		if bits.RotateLeft64(live, -first)&(math.MaxUint64>>(sectors-1-span)) != 0 {
			w.left, w.right = math.Inf(1), math.Inf(1)
			s.narrow(&w, v)
		}
		closed := w.reach() < radius2
		if !closed || !lastClosed {
			s.wedges = append(s.wedges, w)
		}
		anyOpen, lastClosed = anyOpen || !closed, closed
	}
	return anyOpen
}

// narrow shortens a wedge by what its own spoke and the next one, v, block.
func (s *farSearch) narrow(w *wedge, v *neighbour) {
	u := &w.spoke
	dot, cross := u.dx*v.dx+u.dy*v.dy, u.dx*v.dy-u.dy*v.dx
	if cross >= tanBase*dot || u.dist2 < negligible || v.dist2 < negligible ||
		geom.Orient(s.centre, s.tree.Points[u.id], s.tree.Points[v.id]) <= 0 {
		return
	}
	// A point blocks the edges at an angle δ from it that are cos δ + sin δ / tanBase times as long as it is far.
	tan := cross/dot + 0x1p-40
	factor := (1 + tan/tanBase) * (1 + tan/tanBase) / (1 + tan*tan)
	w.left, w.right = min(w.left, v.dist2*factor), min(w.right, u.dist2*factor)
}

// locate returns the wedge that holds the direction to p, and whether that is the direction of its spoke.
func (s *farSearch) locate(p geom.Point, bearing uint32) (at int, onSpoke bool) {
	// Bearings alone narrow it down, without a branch to mispredict, to the spokes that are too close to tell.
	wedges, behind := s.wedges, int64(bearing)-2
	for n := len(wedges); n > 1; n -= n / 2 {
		at += n / 2 & -int(flag(int64(wedges[at+n/2].spoke.bearing) < behind-2))
	}
	for ; at < len(wedges); at++ {
		if spoke := &wedges[at].spoke; int64(spoke.bearing) > behind+4 {
			break
		} else if int64(spoke.bearing) >= behind {
			if turn := geom.Orient(s.centre, s.tree.Points[spoke.id], p); turn == 0 {
				return at, true
			} else if turn < 0 {
				break
			}
		}
	}
	return at - 1, false // -1 stands for the part of the last wedge that comes before the first
}

func (s *farSearch) wedge(at int) *wedge {
	if at < 0 {
		at += len(s.wedges)
	} else if at >= len(s.wedges) {
		at -= len(s.wedges)
	}
	return &s.wedges[at]
}

// admit reports whether the edge to q may pass the test, and if so splits a wedge at it.
func (s *farSearch) admit(q neighbour) bool {
	if len(s.wedges) == 0 {
		s.wedges = append(s.wedges, wedge{q, math.Inf(1), math.Inf(1)})
		return true
	}
	at, onSpoke := s.locate(s.tree.Points[q.id], q.bearing)
	w := s.wedge(at)
	if q.dist2 > w.reach() {
		return false
	}
	if onSpoke {
		if !geom.Nearer(s.centre, s.tree.Points[q.id], s.tree.Points[w.spoke.id]) {
			return false
		}
		w.spoke = q
		return true
	}
	split := wedge{q, w.left, w.right}
	s.narrow(&split, &s.wedge(at+1).spoke)
	s.narrow(w, &q)
	s.wedges = slices.Insert(s.wedges, at+1, split)
	return true
}

// reaches reports whether a wedge reaches into the box, whose points that matter are at least dist2 away.
func (s *farSearch) reaches(box *geom.Box, dist2 float64) bool {
	from, to, outside := silhouette(box, s.centre)
	if !outside || len(s.wedges) == 0 {
		return true
	}
	fromBearing := geom.Bearing(from.X-s.centre.X, from.Y-s.centre.Y)
	toBearing := geom.Bearing(to.X-s.centre.X, to.Y-s.centre.Y)
	first, _ := s.locate(from, fromBearing)
	last, onSpoke := s.locate(to, toBearing)
	if onSpoke && dist2 > s.wedges[last].spoke.dist2 {
		last-- // the box only touches that wedge, behind its spoke
	}
	if fromBearing > toBearing && fromBearing-toBearing > 2 {
		last += len(s.wedges)
	}
	for at := first; at <= last; at++ {
		if dist2 <= s.wedge(at).reach() {
			return true
		}
	}
	return false
}

// silhouette returns the corners between which, counter-clockwise, a box is seen from a point outside it.
func silhouette(box *geom.Box, p geom.Point) (from, to geom.Point, outside bool) {
	lowerRight, upperLeft := geom.Point{X: box.Max.X, Y: box.Min.Y}, geom.Point{X: box.Min.X, Y: box.Max.Y}
	west, east, south, north := p.X < box.Min.X, p.X > box.Max.X, p.Y < box.Min.Y, p.Y > box.Max.Y
	switch {
	case west && south:
		return lowerRight, upperLeft, true
	case west && north:
		return box.Min, box.Max, true
	case east && south:
		return box.Max, box.Min, true
	case east && north:
		return upperLeft, lowerRight, true
	case west:
		return box.Min, upperLeft, true
	case east:
		return box.Max, lowerRight, true
	case south:
		return lowerRight, box.Min, true
	}
	return upperLeft, box.Max, north
}

package skeleton

import (
	"math"
	"slices"
	"sync"

	"github.com/mwtcg/mwtcg/geom"
)

const (
	sectors     = 64 // of directions, one bit each
	sectorShift = 32 - 6
	slivers     = 512 // finer directions, which look up the sectors that a point blocks
	sliverShift = 32 - 9
	rings       = 56 // of squared distance, eight to a doubling
	ringShift   = 52 - 3
	// ringLag is how many rings further out a point blocks every edge within the base angle of it. That takes
	// (2 cos(π/4.6))² = 2.407 times its squared distance, and eleven whole rings make at least 2.46.
	ringLag = 12

	nearPoints  = 170 // in the disc round each point, which is enough to close every sector for most
	gatherLimit = 1500
)

// sectorSet holds the sectors whose edges are blocked on their left, and those blocked on their right.
type sectorSet struct{ left, right uint64 }

// blockedSectors gives, for each sliver, the whole sectors within the base angle of all of it.
var blockedSectors = sync.OnceValue(func() *[slivers]sectorSet {
	// angle inverts geom.Bearing, given as a share of the turn.
	angle := func(share float64) float64 {
		quadrant, t := math.Modf(4 * share)
		return quadrant*math.Pi/2 + math.Atan2(t, 1-t)
	}
	base := math.Atan(tanBase) - 1e-6
	var table [slivers]sectorSet
	for i := range table {
		first, last := angle(float64(i)/slivers), angle(float64(i+1)/slivers)
		for k := range sectors {
			from, to := angle(float64(k)/sectors), angle(float64(k+1)/sectors)
			if ahead := math.Remainder(first-to, 2*math.Pi); ahead > 1e-6 && ahead+(to-from)+(last-first) < base {
				table[i].left |= 1 << k
			}
			if behind := math.Remainder(from-last, 2*math.Pi); behind > 1e-6 && behind+(to-from)+(last-first) < base {
				table[i].right |= 1 << k
			}
		}
	}
	return &table
})

// nearSearch sifts the points in a disc with bit masks, without sorting them or branching on them.
type nearSearch struct {
	box     geom.Box
	radius2 float64
	// The points within the radius of the box, padded to whole vectors with ones at infinity.
	xs, ys []float64
	ids    []int32
	own    int // where the leaf's own points begin
	codes  [gatherLimit + 32]uint32
}

// usualRadius2 picks the disc for a leaf from the local density.
func usualRadius2(tree *geom.Tree, leaf int) float64 {
	around := max(1, leaf>>2)
	lo, hi := tree.Range(around)
	w, h := tree.Boxes[around].Max.X-tree.Boxes[around].Min.X, tree.Boxes[around].Max.Y-tree.Boxes[around].Min.Y
	count := float64(hi - lo)
	// The box of a few points falls short of their share of the plane by about one spacing each way.
	return nearPoints / math.Pi * max(w*h*(1+4/count), (w*w+h*h)/count) / count
}

// gather collects the points within some distance of a box in a leaf, or within less if they are too many.
func (s *nearSearch) gather(tree *geom.Tree, box geom.Box, leaf int, radius2 float64) {
	s.box, s.radius2 = box, radius2
	for try := 0; try < 12 && s.radius2 > negligible; try++ {
		s.xs, s.ys, s.ids = s.xs[:0], s.ys[:0], s.ids[:0]
		if s.collect(tree, 1, leaf) {
			for len(s.xs)%lanes != 0 {
				s.xs, s.ys = append(s.xs, math.Inf(1)), append(s.ys, 0)
			}
			return
		}
		s.radius2 /= 2
	}
	s.radius2 = 0
}

// collect reports false if there are too many points.
func (s *nearSearch) collect(tree *geom.Tree, node, leaf int) bool {
	if tree.Boxes[node].Dist2(s.box) >= s.radius2 {
		return true
	}
	if node < tree.Leaves() {
		return s.collect(tree, 2*node, leaf) && s.collect(tree, 2*node+1, leaf)
	}
	if node == leaf {
		s.own = len(s.ids)
	}
	lo, hi := tree.Range(node)
	for i, p := range tree.Points[lo:hi] {
		s.xs, s.ys, s.ids = append(s.xs, p.X), append(s.ys, p.Y), append(s.ids, int32(lo+i))
	}
	return len(s.ids) <= gatherLimit
}

// search returns, in the memory of found, the points in the disc round the leaf's k-th point that may pass the test.
// If points beyond the disc may, it returns only their sectors.
func (s *nearSearch) search(k int, found []neighbour) ([]neighbour, uint64) {
	if s.radius2 == 0 {
		return found[:0], math.MaxUint64
	}
	self := s.own + k
	centre := geom.Point{X: s.xs[self], Y: s.ys[self]}
	s.xs[self] = math.Inf(1)
	codes := s.codes[:classify(s.xs, s.ys, centre.X, centre.Y, s.radius2, s.codes[:])]
	s.xs[self] = centre.X

	var byRing [64]sectorSet
	table := blockedSectors()
	for _, code := range codes {
		ring, set := &byRing[code>>codeRing&63], &table[code>>codeSliver%slivers]
		ring.left |= set.left
		ring.right |= set.right
	}
	var closed [64]uint64
	var all sectorSet
	for r := ringLag; r < rings; r++ {
		all.left |= byRing[r-ringLag].left
		all.right |= byRing[r-ringLag].right
		closed[r] = all.left & all.right
	}
	n := 0
	for _, code := range codes {
		codes[n] = code
		n += int(^closed[code>>codeRing&63] >> (code >> (codeSliver + sectorShift - sliverShift) % sectors) & 1)
	}
	if live := ^closed[rings-1]; live != 0 {
		return found[:0], live
	}
	found = slices.Grow(found[:0], n)[:n]
	for i, code := range codes[:n] {
		q, at := &found[i], code%(1<<codeSliver)
		p := geom.Point{X: s.xs[at], Y: s.ys[at]}
		q.dx, q.dy, q.dist2, q.id = p.X-centre.X, p.Y-centre.Y, geom.Dist2(p, centre), s.ids[at]
		q.bearing = geom.Bearing(q.dx, q.dy)
	}
	return found, 0
}

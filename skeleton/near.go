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
	rings       = 48 // of squared distance, eight to a doubling
	ringShift   = 52 - 3

	nearPoints  = 110 // in the disc round each point, which is enough to close every sector for most
	gatherLimit = 700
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
	radius2 float64
	points  []geom.Point // all within the radius of the leaf
	ids     []int32
}

// gather picks a radius from the local density, and collects the points within it of a leaf.
func (s *nearSearch) gather(tree *geom.Tree, leaf int) {
	around := max(1, leaf>>2)
	lo, hi := tree.Range(around)
	w, h := tree.Boxes[around].Max.X-tree.Boxes[around].Min.X, tree.Boxes[around].Max.Y-tree.Boxes[around].Min.Y
	count := float64(hi - lo)
	// The box of a few points falls short of their share of the plane by about one spacing each way.
	s.radius2 = nearPoints / math.Pi * max(w*h*(1+4/count), (w*w+h*h)/count) / count
	for try := 0; try < 12 && s.radius2 > negligible; try++ {
		s.points, s.ids = s.points[:0], s.ids[:0]
		if s.collect(tree, 1, tree.Boxes[leaf]) {
			return
		}
		s.radius2 /= 3
	}
	s.radius2, s.points, s.ids = 0, s.points[:0], s.ids[:0]
}

// collect reports false if there are too many points.
func (s *nearSearch) collect(tree *geom.Tree, node int, box geom.Box) bool {
	if tree.Boxes[node].Dist2(box) >= s.radius2 {
		return true
	}
	if node < tree.Leaves() {
		return s.collect(tree, 2*node, box) && s.collect(tree, 2*node+1, box)
	}
	lo, hi := tree.Range(node)
	s.points = append(s.points, tree.Points[lo:hi]...)
	for i := lo; i < hi; i++ {
		s.ids = append(s.ids, int32(i))
	}
	return len(s.ids) <= gatherLimit
}

// search returns, in the memory of found, the points in the disc round the centre that may pass the test. It also
// returns the sectors in which points beyond the disc may.
func (s *nearSearch) search(centre geom.Point, self int32, found []neighbour) ([]neighbour, uint64) {
	found = slices.Grow(found[:0], len(s.points))[:len(s.points)]
	n, ids := 0, s.ids[:len(s.points)]
	for i, p := range s.points {
		q := &found[n]
		q.dx, q.dy, q.dist2, q.id = p.X-centre.X, p.Y-centre.Y, geom.Dist2(p, centre), ids[i]
		n += int(flag(q.dist2 < s.radius2) & flag(ids[i] != self))
	}
	found = found[:n]

	// Ring 0 takes everything too close to tell, and is never blocked. The ring after the disc's last is not read.
	innermost := int64(math.Float64bits(s.radius2)>>ringShift) - (rings - 1)
	ring := func(dist2 float64) int64 { return max(0, int64(math.Float64bits(dist2)>>ringShift)-innermost) }
	var blocked [64]sectorSet
	table := blockedSectors()
	for i := range found {
		q := &found[i]
		q.bearing = geom.Bearing(q.dx, q.dy)
		from, set := &blocked[(ring(q.dist2*blocksBeyond)+1)&63], &table[q.bearing>>sliverShift]
		from.left |= set.left
		from.right |= set.right
	}
	var closed [64]uint64
	var all sectorSet
	for r := range rings {
		all.left |= blocked[r].left
		all.right |= blocked[r].right
		closed[r] = all.left & all.right
	}
	n = 0
	for i := range found {
		q := found[i]
		found[n] = q
		n += int(^closed[ring(q.dist2)&63] >> (q.bearing >> sectorShift) & 1)
	}
	return found[:n], ^closed[rings-1]
}

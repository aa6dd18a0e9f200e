// Package ascent is dual coordinate ascent. It moves the shares of the edges that the master does not hold, one edge
// at a time, until no triangle of a working set is negative or it stalls.
//
// The working set has the candidates that a pass has found negative or nearly so. What stalls the ascent among those
// would stall it among all, so it is most likely a real improvement.
package ascent

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/pricing/internal/duals"
)

// Triangle is a candidate on its way into the working set.
type Triangle struct {
	Corners geom.Triangle
	Size    float32 // of its own cost
	Cost    int64   // reduced
}

// Set is the working set. It is empty once its first two fields are set.
type Set struct {
	Duals *duals.Duals
	// Tolerance is how far below zero a reduced cost must be to count as negative.
	Tolerance int64
	// Margin is the reduced cost, as a part of a triangle's own, from which on it is left out.
	Margin float32
	// Effort counts the triangles that have been looked at since the set was last indexed.
	Effort int64

	// By triangle. Until one is indexed, it has its corners in place of its halves.
	halves  [][3]int32
	sizes   []float32
	costs   []int64
	indexed int
	growing bool // many were new when it was last indexed

	start  []int32 // by half
	left   []int32 // the triangles on the left of each half
	length []float32
	node   []uint8 // by edge
}

// What a set takes for a triangle, and for each numbered edge.
const (
	TriangleBytes = 24 + 12 + 12 // the last for an array that is being copied
	EdgeBytes     = 8 + 4 + 1 + 1 + 4
)

// Len returns the number of triangles.
func (s *Set) Len() int { return len(s.costs) }

// Has reports whether a triangle was in the set when that was last indexed.
func (s *Set) Has(t geom.Triangle) bool {
	if s.indexed == 0 {
		return false
	}
	ab, ca := s.Duals.Find(t[0], t[1]), s.Duals.Find(t[2], t[0])
	if ab == duals.None || ca == duals.None {
		return false
	}
	if len(s.beside(ca)) < len(s.beside(ab)) {
		ab, ca = ca, ab
	}
	for _, i := range s.beside(ab) {
		if h := &s.halves[i]; h[0] == int32(ca) || h[1] == int32(ca) || h[2] == int32(ca) {
			return true
		}
	}
	return false
}

// Admits reports whether a triangle is within the margin.
func (s *Set) Admits(t Triangle) bool { return float32(t.Cost)/t.Size <= s.Margin }

// Add adds the triangles that are within the margin, and narrows that if there is no room for them.
func (s *Set) Add(triangles []Triangle, room int) {
	room = max(room, s.indexed+s.indexed/8+8)
	for _, t := range triangles {
		if s.Len() >= room {
			s.narrow()
		}
		if !s.Admits(t) {
			continue
		}
		if n := s.Len(); n == cap(s.costs) {
			n = min(room, max(1024, n+n/3))
			s.halves = withRoom(s.halves, n)
			s.costs = withRoom(s.costs, n)
			s.sizes = withRoom(s.sizes, n)
		}
		s.halves, s.sizes, s.costs = append(s.halves, t.Corners), append(s.sizes, t.Size), append(s.costs, t.Cost)
	}
}

func withRoom[T any](s []T, n int) []T { return append(make([]T, 0, n), s...) }

// narrow drops about a quarter of the triangles that are not yet indexed.
func (s *Set) narrow() {
	fresh := s.Len() - s.indexed
	var sample []float32
	for i := s.indexed; i < s.Len(); i += fresh/256 + 1 {
		sample = append(sample, float32(s.costs[i])/s.sizes[i])
	}
	slices.Sort(sample)
	s.Margin = sample[len(sample)*3/4]
	n := s.indexed
	for i := n; i < s.Len() && n < s.indexed+fresh*7/8; i++ { // the limit is for ties
		if s.Admits(Triangle{Size: s.sizes[i], Cost: s.costs[i]}) {
			s.halves[n], s.sizes[n], s.costs[n] = s.halves[i], s.sizes[i], s.costs[i]
			n++
		}
	}
	s.halves, s.sizes, s.costs = s.halves[:n], s.sizes[:n], s.costs[:n]
}

// Index numbers the edges of the new triangles, and finds the triangles beside each edge.
func (s *Set) Index(ctx context.Context, pool *parallel.Pool) error {
	d, fresh := s.Duals, s.halves[s.indexed:]
	if s.Effort, s.growing = 0, len(fresh) > s.Len()/200; len(fresh) == 0 {
		return nil
	}
	// The workers find the edges that have a number, and mark a triangle of those by complementing its first.
	err := pool.Ranges(ctx, len(fresh), 1<<13, func(lo, hi int) error {
		for i, t := range fresh[lo:hi] {
			if ab, bc, ca := d.Find(t[0], t[1]), d.Find(t[1], t[2]), d.Find(t[2], t[0]); min(ab, bc, ca) != duals.None {
				fresh[lo+i] = [3]int32{^int32(ab), int32(bc), int32(ca)}
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	for i, t := range fresh {
		if fresh[i][0] = ^t[0]; t[0] >= 0 {
			fresh[i] = [3]int32{int32(d.Insert(t[0], t[1])), int32(d.Insert(t[1], t[2])), int32(d.Insert(t[2], t[0]))}
		}
	}
	s.describeEdges()
	resize(&s.start, 2*d.Len()+2)
	resize(&s.left, 3*s.Len())
	clear(s.start)
	for _, halves := range s.halves {
		for _, h := range halves {
			s.start[h+2]++
		}
	}
	for h := 2; h < len(s.start); h++ {
		s.start[h] += s.start[h-1]
	}
	for i, halves := range s.halves {
		for _, h := range halves {
			s.left[s.start[h+1]] = int32(i)
			s.start[h+1]++
		}
	}
	s.indexed = s.Len()
	return nil
}

// resize lets go of an array before it makes a larger one.
func resize(array *[]int32, n int) {
	if n > cap(*array) {
		*array = nil
		*array = make([]int32, n+n/16)
	}
	*array = (*array)[:n]
}

// describeEdges notes the lengths of the new edges, and the node that each edge belongs to.
func (s *Set) describeEdges() {
	d := s.Duals
	s.length, s.node = slices.Grow(s.length, d.Len()-len(s.length)), slices.Grow(s.node, d.Len()-len(s.node))
	for e := len(s.length); e < d.Len(); e++ {
		length := float32(math.Abs(float64(d.Length(d.Ends(duals.Half(2 * e))))))
		s.length, s.node = append(s.length, length+1), append(s.node, 0)
	}
	for i := s.indexed; i < s.Len(); i++ {
		t := s.corners(int32(i))
		leaf := uint8(1<<depth + int64(min(t[0], t[1], t[2]))<<depth/int64(len(d.Points)))
		for _, h := range s.halves[i] {
			node, other := cmp.Or(s.node[h>>1], leaf), leaf
			for node != other {
				node, other = min(node, other), max(node, other)/2
			}
			s.node[h>>1] = node
		}
	}
}

// beside returns the triangles on the left of a half.
func (s *Set) beside(h duals.Half) []int32 {
	if int(h)+2 >= len(s.start) { // it was numbered later
		return nil
	}
	return s.left[s.start[h]:s.start[h+1]]
}

// Shifted follows a change in the share of a half.
func (s *Set) Shifted(h duals.Half, rise int64) {
	for _, i := range s.beside(h) {
		s.costs[i] += rise
	}
	for _, i := range s.beside(h ^ 1) {
		s.costs[i] -= rise
	}
}

// Credited follows the rises of some credits, which come by point.
func (s *Set) Credited(rises []int64) {
	for i := range int32(s.Len()) {
		if t := s.corners(i); rises[t[0]]|rises[t[1]]|rises[t[2]] != 0 {
			if v := s.Duals.Covered(t); v >= 0 {
				s.costs[i] -= rises[v]
			}
		}
	}
}

func (s *Set) corners(i int32) geom.Triangle {
	a, b := s.Duals.Ends(duals.Half(s.halves[i][0]))
	_, c := s.Duals.Ends(duals.Half(s.halves[i][1]))
	return geom.Triangle{a, b, c}
}

// Columns returns up to limit negative triangles that are each the best on one of their sides, the most negative first.
func (s *Set) Columns(limit int) []geom.Triangle {
	var best []int32
	met := arrays.NewBitset(len(s.start))
	for i, cost := range s.costs {
		for k := 0; k < 3 && cost < -s.Tolerance; k++ {
			if h := s.halves[i][k]; !met.Has(h) {
				met.Add(h)
				best = append(best, slices.MinFunc(s.beside(duals.Half(h)), s.compare))
			}
		}
	}
	slices.SortFunc(best, s.compare)
	best = slices.Compact(best)
	var columns []geom.Triangle
	for _, i := range best[:min(limit, len(best))] {
		columns = append(columns, arrays.LeastFirst(s.corners(i)))
	}
	return columns
}

func (s *Set) compare(i, j int32) int { return cmp.Or(cmp.Compare(s.costs[i], s.costs[j]), int(i-j)) }

// EdgesWithin counts the edges that have a triangle within a gap on each side.
func (s *Set) EdgesWithin(gap int64) (edges int) {
	within := func(i int32) bool { return s.costs[i] <= gap }
	for h := duals.Half(0); int(h) < len(s.start); h += 2 {
		edges += int(arrays.Flag(slices.ContainsFunc(s.beside(h), within) && slices.ContainsFunc(s.beside(h^1), within)))
	}
	return edges
}

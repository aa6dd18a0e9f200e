package family

import (
	"math"

	"github.com/mwtcg/mwtcg/geom"
)

const (
	sideBits = 27
	side     = 1 << sideBits
)

// uniform sends 0, 1, 2, ... through a random permutation of the square, a Feistel network. The points are then
// distinct with no table of those drawn so far.
func uniform(n int, r *random) []geom.Point {
	var keys [6]uint64
	for i := range keys {
		keys[i] = r.Uint64()
	}
	points := make([]geom.Point, n)
	for i := range points {
		x, y := uint64(i)/side, uint64(i)%side
		for _, key := range keys {
			x, y = y, x^mix(y+key)%side
		}
		points[i] = geom.Point{X: float64(x), Y: float64(y)}
	}
	return points
}

func normal(n int, r *random) []geom.Point {
	set := newPointSet(n)
	for len(set.points) < n {
		x, y := r.gaussians(side / 8)
		set.add(side/2+x, side/2+y)
	}
	return set.points
}

// clustered draws about sqrt(n)/4 clusters, each some hundred times narrower than the space between them.
func clustered(n int, r *random) []geom.Point {
	centres := uniform(max(3, ceilSqrt(n)/4), r)
	sigma := float64(side / 512 / ceilSqrt(len(centres)))
	set := newPointSet(n)
	for len(set.points) < n {
		centre := centres[r.below(len(centres))]
		x, y := r.gaussians(sigma)
		set.add(centre.X+x, centre.Y+y)
	}
	return set.points
}

// pointSet collects distinct integer points.
type pointSet struct {
	points []geom.Point
	seen   map[[2]int64]struct{}
}

func newPointSet(capacity int) *pointSet {
	return &pointSet{make([]geom.Point, 0, capacity), make(map[[2]int64]struct{}, capacity)}
}

// add takes the integer point nearest to (x, y), unless the set has it.
func (s *pointSet) add(x, y float64) {
	key := [2]int64{int64(math.Round(x)), int64(math.Round(y))}
	if _, ok := s.seen[key]; !ok {
		s.seen[key] = struct{}{}
		s.points = append(s.points, geom.Point{X: float64(key[0]), Y: float64(key[1])})
	}
}

func grid(n int, _ *random) []geom.Point {
	width := ceilSqrt(n)
	points := make([]geom.Point, n)
	for i := range points {
		points[i] = geom.Point{X: float64(i % width), Y: float64(i / width)}
	}
	return points
}

func lattice(n int, r *random) []geom.Point {
	width := ceilSqrt(2 * n)
	points := grid(width*width, r)
	for i := range n {
		j := i + r.below(len(points)-i)
		points[i], points[j] = points[j], points[i]
	}
	return points[:n:n]
}

func ceilSqrt(n int) int { return int(math.Ceil(math.Sqrt(float64(n)))) }

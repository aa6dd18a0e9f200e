package family

import (
	"math"

	"github.com/mwtcg/mwtcg/geom"
)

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

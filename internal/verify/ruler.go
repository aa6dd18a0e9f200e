package verify

import (
	"math"

	"github.com/mwtcg/mwtcg/geom"
)

// Ruler measures in units of 2^Exponent, which is about the extent of a point set. So tiny sets lose no digits to
// underflow, and sums over huge ones do not overflow.
type Ruler struct {
	Exponent int

	first, second float64 // the factors of 2^-Exponent, which may not fit in one float
}

// NewRuler returns the ruler for a set.
func NewRuler(points []geom.Point) Ruler {
	extent := 0.0
	for _, p := range points {
		extent = max(extent, math.Abs(p.X-points[0].X), math.Abs(p.Y-points[0].Y))
	}
	_, e := math.Frexp(extent)
	return Ruler{e, math.Ldexp(1, -e/2), math.Ldexp(1, e/2-e)}
}

// Scale converts a length to the ruler's units. It is exact unless the result underflows or overflows.
func (r Ruler) Scale(length float64) float64 { return float64(length * r.first * r.second) }

// Length returns the distance from a to b, to within 2^-50 of itself plus 2^-1000: the differences add 2^-53 to the
// 2^-51 of [geom.Dist], and the second term covers underflow. It is infinite if a difference overflows.
func (r Ruler) Length(a, b geom.Point) float64 {
	return geom.Dist(geom.Point{X: r.Scale(a.X - b.X), Y: r.Scale(a.Y - b.Y)}, geom.Point{})
}

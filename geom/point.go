// Package geom is the plane geometry under the solver: exact predicates, the convex hull, a spatial index, the greedy
// triangulation of a face and the polygon program.
//
// Predicates are exact on the float64 coordinates that they are given. Nothing is perturbed and no tolerance merges
// points, so three points are collinear exactly when their determinant is zero. Counter-clockwise is positive, and a
// region lies to the left of its directed boundary.
package geom

import (
	"math"

	"github.com/mwtcg/mwtcg/internal/base/rounding"
)

// Point is a point of the plane, with finite coordinates.
type Point struct{ X, Y float64 }

// Triangle holds the indices of three points, counter-clockwise.
type Triangle = [3]int32

// Edge holds the indices of two points.
type Edge = [2]int32

// Dist returns the distance from a to b, with a relative error below 2^-51. It is the same on every platform, and
// for either order of its arguments.
func Dist(a, b Point) float64 {
	d := Dist2(a, b)
	if d > rounding.Negligible && d < 1/rounding.Negligible {
		return math.Sqrt(d)
	}
	return rescaledDist(a.X-b.X, a.Y-b.Y)
}

// rescaledDist serves the distances whose squares underflow or overflow.
func rescaledDist(dx, dy float64) float64 {
	_, e := math.Frexp(max(math.Abs(dx), math.Abs(dy)))
	return math.Ldexp(math.Sqrt(Dist2(Point{math.Ldexp(dx, -e), math.Ldexp(dy, -e)}, Point{})), e)
}

// Dist2 returns the squared distance from a to b.
func Dist2(a, b Point) float64 {
	dx, dy := a.X-b.X, a.Y-b.Y
	// The conversions forbid a fused multiply-add, which would round differently.
	return float64(dx*dx) + float64(dy*dy)
}

// before orders points by x, then y.
func before(a, b Point) bool { return a.X < b.X || a.X == b.X && a.Y < b.Y }

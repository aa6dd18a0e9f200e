package pricing

import (
	"math"

	"github.com/mwtcg/mwtcg/geom"
)

// Units turns costs into integers. The cost of an edge is its length, or less than zero by that if maximising.
type Units struct {
	points []geom.Point
	scale  float64 // units in a cost of 1
	sense  float64 // 1, or -1 if maximising
	down   int64   // turns truncation into rounding down
}

// NewUnits returns units for a face, in which the given cost is between 2^56 and 2^57 in size. That must be near the
// optimum or beyond it. A negative one means maximising.
func NewUnits(face *geom.Face, cost float64) Units {
	_, exponent := math.Frexp(cost)
	u := Units{points: face.Points, scale: math.Ldexp(1, min(57-exponent, 1023)), sense: 1}
	if cost < 0 {
		u.sense, u.down = -1, 1
	}
	return u
}

// Of returns the size of a cost in whole units.
func (u *Units) Of(cost float64) int64 { return int64(min(math.Abs(cost)*u.scale, MaxShare)) }

// Length returns the cost of the edge ab, rounded down.
func (u *Units) Length(a, b int32) int64 {
	return int64(geom.Dist(u.points[a], u.points[b])*(u.scale*u.sense)) - u.down
}

// Cost converts units to a cost.
func (u *Units) Cost(units int64) float64 { return float64(units) / u.scale }

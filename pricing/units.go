package pricing

import (
	"math"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/pricing/internal/duals"
)

// Units turns costs into integers. The cost of an edge is its length, or less than zero by that if maximising.
type Units struct{ scale duals.Scale }

// NewUnits returns units for a face, in which the given cost is between 2^56 and 2^57 in size. That must exceed the
// face's diameter, and a sixteenth of the optimum. A negative one means maximising.
func NewUnits(face *geom.Face, cost float64) Units {
	_, exponent := math.Frexp(cost)
	return Units{duals.Scale{Points: face.Points, PerUnit: math.Ldexp(math.Copysign(1, cost), min(57-exponent, 1023))}}
}

// Of returns the size of a cost in whole units.
func (u *Units) Of(cost float64) int64 { return int64(min(math.Abs(cost*u.scale.PerUnit), MaxShare)) }

// Length returns the cost of the edge ab, rounded down.
func (u *Units) Length(a, b int32) int64 { return u.scale.Length(a, b) }

// Cost converts units to a cost.
func (u *Units) Cost(units int64) float64 { return u.cost(float64(units)) }

func (u *Units) cost(units float64) float64 { return units / math.Abs(u.scale.PerUnit) }

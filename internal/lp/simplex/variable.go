package simplex

import (
	"math"

	"github.com/mwtcg/mwtcg/internal/lp"
)

// tolerance leaves half of what the caller allows for the rounding in the caller's own sums.
const tolerance = lp.Tolerance / 2

// state says where a variable is. Those above fixed may enter the basis.
type state uint8

const (
	basic state = iota
	fixed
	atLower
	atUpper
	free // nonbasic at 0
)

// variable keeps together what a pivot reads, because sparse pivots jump about in memory.
type variable struct {
	x, d               float64 // value and reduced cost
	lower, upper, cost float64 // the working copies
	weight             float64 // squared edge length: of a basic variable in the dual method, else of a nonbasic one
	state              state
}

// rest makes v nonbasic: at the bound that s names if that exists, else wherever it can be.
func (v *variable) rest(s state) {
	hasLower, hasUpper := !math.IsInf(v.lower, -1), !math.IsInf(v.upper, 1)
	switch {
	case v.lower == v.upper:
		v.state, v.x = fixed, v.lower
	case hasUpper && (s == atUpper || !hasLower):
		v.state, v.x = atUpper, v.upper
	case hasLower:
		v.state, v.x = atLower, v.lower
	default:
		v.state, v.x = free, 0
	}
}

// flip moves a boxed variable to its other bound.
func (v *variable) flip() {
	v.rest(atLower + atUpper - v.state)
}

func (v *variable) boxed() bool { return !math.IsInf(v.upper-v.lower, 1) }

// violation is how far v is outside its bounds, or 0 within the tolerance.
func (v *variable) violation() float64 {
	switch {
	case v.x < v.lower-tolerance:
		return v.lower - v.x
	case v.x > v.upper+tolerance:
		return v.x - v.upper
	}
	return 0
}

// gain is the rate at which moving v would lower the objective, or 0 within the tolerance.
func (v *variable) gain() float64 {
	switch {
	case v.d < -tolerance && (v.state == atLower || v.state == free):
		return -v.d
	case v.d > tolerance && (v.state == atUpper || v.state == free):
		return v.d
	}
	return 0
}

// shiftCost changes the working cost of a nonbasic variable so that its reduced cost is d.
func (v *variable) shiftCost(d float64) {
	v.cost += d - v.d
	v.d = d
}

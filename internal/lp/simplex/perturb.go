package simplex

import "math"

// stallLimit is how many pivots in a row may make no progress before a method starts to perturb.
const stallLimit = 50

// perturbation is the relative size of a perturbation: far above the tolerance, and far below the data.
const perturbation = 1e-6

// stalls counts a pivot of the given length, and reports when it is time to perturb the whole model.
func (m *model) stalls(length float64) bool {
	if math.Abs(length) > tolerance {
		m.stalled = 0
		return false
	}
	if m.stalled++; m.stalled < stallLimit || m.perturbing {
		return false
	}
	m.perturbing = true
	return true
}

// nudge returns a small random distance, to suit a number of the given size.
func (m *model) nudge(size float64) float64 {
	return perturbation * (1 + math.Abs(size)) * (1 + float64(m.random.Uint64()>>11)*0x1p-53)
}

// perturbBounds moves away any bound that a basic variable sits on. A fixed one stays so: it can leave only once.
func (m *model) perturbBounds(v *variable) {
	if v.lower == v.upper {
		return
	}
	if v.x-v.lower < perturbation {
		v.lower -= m.nudge(v.lower)
	}
	if v.upper-v.x < perturbation {
		v.upper += m.nudge(v.upper)
	}
}

// perturbCost moves a reduced cost that is about zero to its feasible side.
func (m *model) perturbCost(v *variable) {
	switch {
	case v.state == atLower && v.d < perturbation:
		v.shiftCost(m.nudge(v.cost))
	case v.state == atUpper && v.d > -perturbation:
		v.shiftCost(-m.nudge(v.cost))
	}
}

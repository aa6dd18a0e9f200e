package simplex

import (
	"context"
	"math"
)

// maxDevexError is the factor by which a Devex weight may be too large before all are reset.
const maxDevexError = 1e6

// primal runs the primal method from a feasible basis, until no variable gains or one does so without limit.
func (m *model) primal(ctx context.Context) (unbounded bool, err error) {
	m.stalled, m.perturbing, m.dualWeights = 0, false, false
	m.resetWeights()
	m.rankColumns()
	for {
		if err := m.step(ctx); err != nil {
			return false, err
		}
		j := m.ranking.best()
		if j < 0 {
			return false, nil
		}
		v := &m.vars[j]
		direction := -math.Copysign(1, v.d)
		m.computeColumn(j)
		i, length := m.primalRatioTest(direction)
		switch {
		case v.boxed() && v.upper-v.lower <= length:
			m.moveBasics(direction * (v.upper - v.lower))
			v.flip()
			m.rankColumn(j)
			m.iterations++
			continue
		case i < 0 && m.fresh():
			return true, nil
		case i >= 0:
			m.factor.SolveLeaving(i, &m.inverseRow)
			m.computeRow()
			if m.pivotAgrees(i, j) {
				m.primalPivot(i, j, direction*length, direction)
				if !m.factor.Worn() {
					continue
				}
			} else if m.fresh() {
				return false, errNumerical
			}
		}
		m.recompute()
		m.shiftBounds()
		m.rankColumns()
	}
}

func (m *model) rankColumn(j int32) {
	v := &m.vars[j]
	score := v.gain()
	if score > 0 {
		score *= score / v.weight
	}
	m.ranking.set(j, score)
}

func (m *model) rankColumns() {
	m.ranking.reset(len(m.vars))
	for j := range int32(len(m.vars)) {
		m.rankColumn(j)
	}
}

// shiftBounds widens the working bounds to take in the basic values.
func (m *model) shiftBounds() {
	for _, j := range m.basis {
		if v := &m.vars[j]; v.violation() > 0 {
			v.lower, v.upper = min(v.lower, v.x), max(v.upper, v.x)
		}
	}
}

// primalRatioTest returns the position that blocks the entering variable and how far that can move, or -1 and infinity.
// Following Harris, it takes the largest pivot among those that block within the tolerance.
func (m *model) primalRatioTest(direction float64) (position int32, length float64) {
	limit, minPivot := math.Inf(1), m.minPivot()
	m.breaks = m.breaks[:0]
	for _, i := range m.column.Index {
		v := &m.vars[m.basis[i]]
		rate, room := direction*m.column.Value[i], v.x-v.lower
		if rate < 0 {
			rate, room = -rate, v.upper-v.x
		}
		if rate > minPivot && room <= limit*rate && !math.IsInf(room, 1) {
			limit = min(limit, max(room+tolerance, 0)/rate)
			m.breaks = append(m.breaks, breakpoint{i, room, rate})
		}
	}
	best := breakpoint{index: -1}
	for _, b := range m.breaks {
		if b.room/b.rate <= limit && b.rate > best.rate {
			best = b
		}
	}
	if best.index < 0 {
		return -1, math.Inf(1)
	}
	return best.index, max(best.room, 0) / best.rate
}

// moveBasics follows a change of the entering variable.
func (m *model) moveBasics(change float64) {
	if change != 0 {
		for _, i := range m.column.Index {
			m.vars[m.basis[i]].x -= change * m.column.Value[i]
		}
	}
}

// primalPivot changes variable j and makes it basic at position i.
func (m *model) primalPivot(i, j int32, change, direction float64) {
	out := m.basis[i]
	entering, leaving, pivot := &m.vars[j], &m.vars[out], m.column.Value[i]
	m.moveBasics(change)
	entering.x += change

	// A variable that leaves from just beyond its bound takes the bound along, so that Ax + s stays zero.
	bound := atLower
	switch {
	case leaving.lower == leaving.upper:
		leaving.lower, leaving.upper = leaving.x, leaving.x
	case direction*pivot > 0:
		leaving.lower = min(leaving.lower, leaving.x)
	default:
		leaving.upper, bound = max(leaving.upper, leaving.x), atUpper
	}

	ratio, weight := entering.d/pivot, entering.weight/(pivot*pivot)
	for _, k := range m.row.Index {
		v, a := &m.vars[k], m.row.Value[k]
		v.d -= ratio * a
		if w := a * a * weight; w > v.weight {
			v.weight = w
		}
		m.rankColumn(k)
	}
	leaving.d, leaving.weight = -ratio, max(weight, 1)
	m.exchange(i, j, bound)
	m.rankColumn(j)
	m.rankColumn(out)
	if weight > maxDevexError {
		m.resetWeights()
		m.rankColumns()
	}

	if m.stalls(change) {
		for _, k := range m.basis {
			m.perturbBounds(&m.vars[k])
		}
	} else if m.perturbing {
		m.perturbBounds(entering)
	}
}

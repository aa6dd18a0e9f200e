package simplex

import (
	"context"
	"math"
)

// dual runs the dual method, until the basis is feasible or a row proves that none is. It starts from any basis, by
// shifting the costs that are in its way.
func (m *model) dual(ctx context.Context) (infeasible bool, err error) {
	m.stalled, m.perturbing = 0, false
	if !m.dualWeights {
		m.resetWeights()
		m.dualWeights = true
	}
	m.makeDualFeasible()
	for {
		if err := m.step(ctx); err != nil {
			return false, err
		}
		i := m.ranking.best()
		if i < 0 {
			return false, nil
		}
		if !m.confirmRow(i) {
			continue
		}
		m.computeRow()
		j, flips := m.dualRatioTest(&m.vars[m.basis[i]])
		switch {
		case j < 0 && m.fresh():
			return true, nil
		case j >= 0:
			m.computeColumn(j)
			if m.pivotAgrees(i, j) {
				m.dualPivot(i, j, flips)
				if !m.factor.Worn() {
					continue
				}
			} else if m.fresh() {
				return false, errNumerical
			}
		}
		m.recompute()
		m.makeDualFeasible()
	}
}

// makeDualFeasible takes away every gain, by a flip where there is another bound, and else by a shift of the cost.
func (m *model) makeDualFeasible() {
	flipped := false
	for j := range m.vars {
		switch v := &m.vars[j]; {
		case v.gain() == 0:
		case v.boxed():
			v.flip()
			flipped = true
		default:
			v.shiftCost(0)
			m.perturbCost(v)
		}
	}
	if flipped {
		m.computeValues()
	}
	m.ranking.reset(len(m.basis))
	for i := range int32(len(m.basis)) {
		m.rankRow(i)
	}
}

// rankRow scores position i by steepest edge. On a network-like matrix the violation is left unsquared, which favours
// short rows of the inverse and keeps it sparse: dense triangle masters take many times fewer and cheaper pivots.
func (m *model) rankRow(i int32) {
	v := &m.vars[m.basis[i]]
	score := v.violation()
	if score > 0 {
		if !m.networkLike {
			score *= score
		}
		score /= v.weight
	}
	m.ranking.set(i, score)
}

// dualPivot flips the given variables, then makes variable j basic at position i.
func (m *model) dualPivot(i, j int32, flips []breakpoint) {
	entering, leaving, pivot := &m.vars[j], &m.vars[m.basis[i]], m.column.Value[i]
	bound, target := atLower, leaving.lower
	if leaving.x > leaving.upper {
		bound, target = atUpper, leaving.upper
	}
	// A reduced cost just on the wrong side would make the step go backwards.
	if ratio := entering.d / pivot; ratio != 0 && (ratio > 0) != (bound == atUpper) {
		entering.shiftCost(0)
	}
	ratio := entering.d / m.row.Value[j]
	if ratio != 0 {
		for _, k := range m.row.Index {
			m.vars[k].d -= ratio * m.row.Value[k]
		}
	}
	leaving.d = -ratio
	m.flip(flips)
	m.updateDualWeights(i, j)

	change := (leaving.x - target) / pivot
	entering.x += change
	for _, k := range m.column.Index {
		m.vars[m.basis[k]].x -= change * m.column.Value[k]
		m.rankRow(k)
	}
	m.exchange(i, j, bound)
	m.rankRow(i)

	if m.stalls(ratio) {
		for k := range m.vars {
			m.perturbCost(&m.vars[k])
		}
	} else if m.perturbing {
		m.perturbCost(leaving)
	}
}

// flip moves variables to their other bounds, and the basic values with them.
func (m *model) flip(flips []breakpoint) {
	if len(flips) == 0 {
		return
	}
	m.spare.Clear()
	for _, b := range flips {
		v := &m.vars[b.index]
		before := v.x
		v.flip()
		for _, e := range m.columns.At(b.index) {
			m.spare.Add(e.Index, (v.x-before)*e.Value)
		}
	}
	m.factor.Solve(&m.spare)
	for _, i := range m.spare.Index {
		m.vars[m.basis[i]].x -= m.spare.Value[i]
		m.rankRow(i)
	}
}

// seekDualFeasibility is the first phase of the dual method. It solves the model in which finite bounds are 0 and
// infinite ones ±1. There every basis is dual feasible, and the optimum is minus the least total gain of any basis.
func (m *model) seekDualFeasibility(ctx context.Context) error {
	for j := range m.vars {
		v := &m.vars[j]
		v.lower, v.upper = unit(v.lower), unit(v.upper)
		if v.state != basic {
			v.rest(v.state)
		}
	}
	m.computeValues()
	_, err := m.dual(ctx) // feasible, at zero
	m.restoreBounds()
	m.recompute()
	return err
}

func unit(bound float64) float64 {
	if math.IsInf(bound, 0) {
		return math.Copysign(1, bound)
	}
	return 0
}

// breakpoint is a candidate of a ratio test: it blocks a step of room/rate, and rate is the size of its pivot.
type breakpoint struct {
	index      int32
	room, rate float64
}

// weakPivot is the ratio to an earlier group's pivot below which the longer step is not worth its instability.
const weakPivot = 1e-3

// dualRatioTest returns the variable to enter, or -1 if the row cannot be made feasible, and those to flip first.
//
// It takes the breakpoints in groups that tie within the tolerance (Harris). A group is passed, by flipping it, while
// that leaves some of the violation; otherwise its largest pivot enters.
func (m *model) dualRatioTest(leaving *variable) (entering int32, flips []breakpoint) {
	m.collectBreakpoints(leaving.x > leaving.upper)
	violation := leaving.violation()
	var chosen breakpoint
	for passed := 0; passed < len(m.breaks); {
		group := nextGroup(m.breaks[passed:])
		best := group[0]
		for _, b := range group {
			v := &m.vars[b.index]
			violation -= b.rate * (v.upper - v.lower)
			if b.rate > best.rate {
				best = b
			}
		}
		if best.rate > weakPivot*chosen.rate {
			chosen, flips = best, m.breaks[:passed]
		}
		if violation <= tolerance {
			return chosen.index, flips
		}
		passed += len(group)
	}
	return -1, nil
}

// collectBreakpoints lists the variables that can move the leaving one towards its bound, but for those that lie beyond
// one that cannot flip.
func (m *model) collectBreakpoints(down bool) {
	limit, minPivot := math.Inf(1), m.minPivot()
	m.breaks = m.breaks[:0]
	for _, j := range m.row.Index {
		v := &m.vars[j]
		rate, room, barred := math.Abs(m.row.Value[j]), v.d, atUpper
		if (m.row.Value[j] > 0) != down {
			room, barred = -room, atLower
		}
		if v.state == barred || rate <= minPivot || room > limit*rate {
			continue
		}
		m.breaks = append(m.breaks, breakpoint{j, room, rate})
		if !v.boxed() {
			limit = min(limit, max(room+tolerance, 0)/rate)
		}
	}
}

// nextGroup moves to the front, and returns, the breakpoints that come before any is overshot by the tolerance.
func nextGroup(breaks []breakpoint) []breakpoint {
	limit := math.Inf(1)
	for _, b := range breaks {
		limit = min(limit, max(b.room+tolerance, 0)/b.rate)
	}
	size := 0
	for k, b := range breaks {
		if b.room/b.rate <= limit {
			breaks[k], breaks[size] = breaks[size], b
			size++
		}
	}
	return breaks[:max(size, 1)]
}

package simplex

import "math"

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

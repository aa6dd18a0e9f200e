package colgen

import (
	"cmp"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/lp"
)

// triangulation returns the columns above one half, with the triangles that sleep, if they form a triangulation, and
// otherwise nil. Empty triangles do if their sides cancel everywhere but on the boundary.
func (m *master) triangulation() []geom.Triangle {
	var triangles []geom.Triangle
	totals := make([]int32, len(m.rows))
	for j, x := range m.solution.Primal {
		if x > 0.5+wholeTolerance {
			triangles = append(triangles, m.columns[j])
			for i, sign := range m.entries(j) {
				totals[i] += sign
			}
		}
	}
	for i, r := range m.rows {
		for k, t := range r.beside {
			if t >= 0 && !m.awake[t] {
				totals[i] += int32(1 - 2*k)
			}
		}
		if totals[i] != r.rhs {
			return nil
		}
	}
	return m.withSleeping(triangles)
}

// fractions returns the columns that the solution uses.
func (m *master) fractions() []Fraction {
	used := whole(m.withSleeping(nil))
	for j, x := range m.solution.Primal {
		if x > lp.Tolerance {
			used = append(used, Fraction{m.columns[j], x})
		}
	}
	return used
}

// usedEdge is an edge with the total of the triangles on either side of it.
type usedEdge struct {
	edge  geom.Edge
	value float64
}

// support returns the inner edges that the solution uses, the most used first.
func (m *master) support() []usedEdge {
	var used []usedEdge
	place := map[geom.Edge]int{}
	for _, f := range m.fractions() {
		for k := range f.Triangle {
			// The totals on the two sides are equal.
			if e, sign := side(f.Triangle, k); sign > 0 && !m.fixed[e] {
				if _, known := place[e]; !known {
					place[e], used = len(used), append(used, usedEdge{edge: e})
				}
				used[place[e]].value += f.Value
			}
		}
	}
	used = slices.DeleteFunc(used, func(e usedEdge) bool { return e.value <= wholeTolerance })
	slices.SortStableFunc(used, func(e, f usedEdge) int { return cmp.Compare(f.value, e.value) })
	return used
}

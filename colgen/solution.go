package colgen

import (
	"cmp"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/lp"
)

// triangulation returns the columns above one half if they form a triangulation, and otherwise nil. Empty triangles
// do if their sides cancel everywhere but on the boundary.
func (m *master) triangulation() []geom.Triangle {
	var triangles []geom.Triangle
	totals := make([]int32, len(m.rows))
	for j, x := range m.solution.Primal {
		if x > 0.5+wholeTolerance {
			triangles = append(triangles, m.columns[j])
			for k, i := range m.links[j].rows {
				_, sign := side(m.columns[j], k)
				totals[i] += sign
			}
		}
	}
	if !slices.EqualFunc(m.rows[m.points:], totals[m.points:], func(r row, total int32) bool { return r.rhs == total }) {
		return nil
	}
	return triangles
}

// fractions returns the columns that the solution uses.
func (m *master) fractions() (used []Fraction) {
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
	values := make([]float64, len(m.rows))
	for j, x := range m.solution.Primal {
		for _, i := range m.links[j].rows {
			values[i] += x / 2
		}
	}
	var used []usedEdge
	for i, r := range m.rows {
		if r.rhs == 0 && values[i] > wholeTolerance {
			used = append(used, usedEdge{r.edge, values[i]})
		}
	}
	slices.SortStableFunc(used, func(e, f usedEdge) int { return cmp.Compare(f.value, e.value) })
	return used
}

package master

import (
	"cmp"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/lp"
)

// Triangulation returns the columns above one half, with the inactive triangles, if they form a triangulation, and
// otherwise nil. Empty triangles do if their sides cancel everywhere but on the boundary.
func (m *Master) Triangulation() []geom.Triangle {
	var triangles []geom.Triangle
	totals := make([]int32, len(m.rows))
	for j, x := range m.solution.Primal {
		if x > 0.5+WholeTolerance {
			triangles = append(triangles, m.Columns[j])
			for i, sign := range m.entries(j) {
				totals[i] += sign
			}
		}
	}
	for i, r := range m.rows {
		for k, t := range r.beside {
			if t >= 0 && !m.active[t] {
				totals[i] += int32(1 - 2*k)
			}
		}
		if totals[i] != r.rhs {
			return nil
		}
	}
	return m.WithInactive(triangles)
}

// Fractions returns the columns that the solution uses.
func (m *Master) Fractions() []Fraction {
	used := Whole(m.WithInactive(nil))
	for j, x := range m.solution.Primal {
		if x > lp.Tolerance {
			used = append(used, Fraction{m.Columns[j], x})
		}
	}
	return used
}

// UsedEdge is an edge with the total of the triangles on either side of it.
type UsedEdge struct {
	Edge  geom.Edge
	Value float64
}

// Support returns the inner edges that the solution uses, the most used first.
func (m *Master) Support() []UsedEdge {
	var used []UsedEdge
	place := map[geom.Edge]int{}
	for _, f := range m.Fractions() {
		for k := range f.Triangle {
			// The totals on the two sides are equal.
			if e, sign := side(f.Triangle, k); sign > 0 && !m.fixed[e] {
				if _, known := place[e]; !known {
					place[e], used = len(used), append(used, UsedEdge{Edge: e})
				}
				used[place[e]].Value += f.Value
			}
		}
	}
	used = slices.DeleteFunc(used, func(e UsedEdge) bool { return e.Value <= WholeTolerance })
	slices.SortStableFunc(used, func(e, f UsedEdge) int { return cmp.Compare(f.Value, e.Value) })
	return used
}

// Fraction is a triangle with its value in the LP.
type Fraction struct {
	Triangle geom.Triangle
	Value    float64
}

// Whole gives each triangle the value 1.
func Whole(triangles []geom.Triangle) []Fraction {
	fractions := make([]Fraction, len(triangles))
	for i, t := range triangles {
		fractions[i] = Fraction{t, 1}
	}
	return fractions
}

package simplex

import "os"

const minWeight = 1e-4

type edgeCost struct{}

var devex = os.Getenv("XDEVEX") != ""
var useDual = os.Getenv("XDUAL") != ""

// updateDualWeights updates the squared norms of the rows of the basis inverse for a pivot at position i, and returns
// that of the entering variable.
func (m *model) updateDualWeights(i int32) float64 {
	pivot, norm := m.column.Value[i], 0.0
	for _, r := range m.inverseRow.Index {
		norm += m.inverseRow.Value[r] * m.inverseRow.Value[r]
	}
	weight := norm / (pivot * pivot)
	if devex {
		for _, k := range m.column.Index {
			v, a := &m.vars[m.basis[k]], m.column.Value[k]
			v.weight = max(v.weight, a*a*weight)
		}
		return weight
	}
	m.spare.Clear()
	for _, r := range m.inverseRow.Index {
		m.spare.Add(r, m.inverseRow.Value[r])
	}
	m.factor.Solve(&m.spare)
	for _, k := range m.column.Index {
		v, a := &m.vars[m.basis[k]], m.column.Value[k]
		v.weight = max(v.weight+a*(a*weight-2*m.spare.Value[k]/pivot), minWeight)
	}
	return max(weight, minWeight)
}

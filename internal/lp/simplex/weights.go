package simplex

const (
	minWeight = 1e-4 // keeps a weight positive when its update cancels

	// maxWeightError is the factor by which a dual weight may be too small before its row is ranked again.
	maxWeightError = 4
)

// resetWeights makes the current basis the reference for edge weights.
func (m *model) resetWeights() {
	for j := range m.vars {
		m.vars[j].weight = 1
	}
}

// confirmRow computes row i of the basis inverse, and so its true weight. It reports whether the choice of i stands.
func (m *model) confirmRow(i int32) bool {
	m.factor.SolveLeaving(i, &m.inverseRow)
	v, weight := &m.vars[m.basis[i]], 0.0
	for _, r := range m.inverseRow.Index {
		weight += m.inverseRow.Value[r] * m.inverseRow.Value[r]
	}
	misjudged := weight > maxWeightError*v.weight
	v.weight = weight
	if misjudged {
		m.rankRow(i)
	}
	return !misjudged
}

// updateDualWeights updates the squared norms of the rows of the basis inverse, for variable j entering at position i.
func (m *model) updateDualWeights(i, j int32) {
	pivot := m.column.Value[i]
	weight := m.vars[m.basis[i]].weight / (pivot * pivot)
	products := &m.spare // of each row with row i
	products.Clear()
	for _, r := range m.inverseRow.Index {
		products.Add(r, m.inverseRow.Value[r])
	}
	m.factor.Solve(products)
	for _, k := range m.column.Index {
		v, a := &m.vars[m.basis[k]], m.column.Value[k]
		v.weight = max(v.weight+a*(a*weight-2*products.Value[k]/pivot), minWeight)
	}
	m.vars[j].weight = max(weight, minWeight)
}

package simplex

import (
	"math"

	"github.com/mwtcg/mwtcg/internal/base/errorfree"
	"github.com/mwtcg/mwtcg/internal/lp/sparse"
)

// epsilon is the spacing of float64 at 1.
const epsilon = 0x1p-52

// accurate is a sum of products that keeps its rounding errors, and so has about twice the precision.
type accurate struct{ sum, low float64 }

func (a *accurate) add(x, y float64) {
	product, productLost := errorfree.TwoProduct(x, y)
	sum, lost := errorfree.TwoSum(a.sum, product)
	a.sum, a.low = sum, a.low+(lost+productLost)
}

func (a *accurate) value() float64 { return a.sum + a.low }

// refactor factorises the basis. If it is singular, slacks take the place of the dependent variables.
func (m *model) refactor() {
	m.previous = append(m.previous[:0], m.basis...)
	m.factor.Build(&m.columns, m.basis)
	singular := false
	for i, j := range m.basis {
		if j < 0 {
			m.basis[i], singular = m.ofRow[i], true
		}
	}
	if singular {
		for _, j := range m.previous {
			m.vars[j].rest(atLower)
		}
		for _, j := range m.basis {
			m.vars[j].state = basic
		}
		m.resetWeights()
	}
}

// recompute replaces the updated factorisation, values and reduced costs with fresh ones.
func (m *model) recompute() {
	if m.factor.Updates() > 0 {
		m.refactor()
	}
	m.computeValues()
	m.computeDuals()
}

// correct solves for the residual and returns the scale of the result, which it leaves in spare. The residual is scaled
// to 1 because the solves drop what is tiny.
func (m *model) correct(solve func(*sparse.Vector)) (scale float64) {
	for i := range m.residual {
		if r := math.Abs(m.residual[i].value()); r > scale {
			scale = r
		}
	}
	m.spare.Clear()
	if scale < 0x1p-200 {
		return 0
	}
	_, exponent := math.Frexp(scale)
	scale = math.Ldexp(1, min(exponent, 0))
	for i := range m.residual {
		if r := m.residual[i].value(); r != 0 {
			m.spare.Add(int32(i), r/scale)
		}
	}
	solve(&m.spare)
	return scale
}

// computeValues solves for the basic variables, with a step of iterative refinement.
func (m *model) computeValues() {
	for _, j := range m.basis {
		m.vars[j].x = 0
	}
	for range 2 {
		clear(m.residual)
		for j := range m.vars {
			if x := m.vars[j].x; x != 0 {
				for _, e := range m.columns.At(int32(j)) {
					m.residual[e.Index].add(-x, e.Value)
				}
			}
		}
		scale := m.correct(m.factor.Solve)
		for _, i := range m.spare.Index {
			m.vars[m.basis[i]].x += scale * m.spare.Value[i]
		}
	}
}

// computeDuals solves for the duals, with a step of iterative refinement, and prices every variable.
func (m *model) computeDuals() {
	clear(m.y)
	for pass := range 2 {
		for i, j := range m.basis {
			r := accurate{sum: m.vars[j].cost}
			if pass > 0 {
				for _, e := range m.columns.At(j) {
					r.add(-m.y[e.Index], e.Value)
				}
			}
			m.residual[i] = r
		}
		scale := m.correct(m.factor.SolveTransposed)
		for _, i := range m.spare.Index {
			m.y[i] += scale * m.spare.Value[i]
		}
	}
	for j := range m.vars {
		v := &m.vars[j]
		v.d = 0
		if v.state == basic {
			continue
		}
		d, magnitude := v.cost, math.Abs(v.cost)
		for _, e := range m.columns.At(int32(j)) {
			term := m.y[e.Index] * e.Value
			d -= term
			magnitude += math.Abs(term)
		}
		// Beside huge costs, rounding alone can exceed the tolerance. Pivoting on it would never end.
		if math.Abs(d) > 2*epsilon*magnitude {
			v.d = d
		}
	}
}

package simplex

import (
	"context"

	"github.com/mwtcg/mwtcg/internal/lp"
)

// Primal runs the primal method alone on a feasible model, and reports whether it had to perturb.
func Primal(ctx context.Context, of lp.Model) (perturbed bool, err error) {
	m := of.(*model)
	m.reshape()
	m.restore()
	_, err = m.primal(ctx)
	return m.perturbing, err
}

// Perturbed reports whether the method that ran last had to perturb.
func Perturbed(of lp.Model) bool { return of.(*model).perturbing }

// ForceBasis makes the given columns basic, one for each row, whether or not they are independent.
func ForceBasis(of lp.Model, columns []int32) {
	m := of.(*model)
	for _, j := range m.basis {
		m.vars[j].state = atLower
	}
	for i, j := range columns {
		m.basis[i] = m.ofColumn[j]
		m.vars[m.basis[i]].state = basic
	}
	m.started, m.reshaped = true, true
}

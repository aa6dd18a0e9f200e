package simplex

import (
	"context"
	"math"

	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/check"
	"github.com/mwtcg/mwtcg/internal/lp/crash"
	"github.com/mwtcg/mwtcg/internal/lp/sparse"
)

// maxPasses bounds how often one method may have to clean up after the other's shifts. Two or three times is usual.
const maxPasses = 100

func (m *model) Solve(ctx context.Context) (lp.Solution, error) {
	if m.shape.Closed {
		return lp.Solution{}, check.ErrClosed
	}
	if err := ctx.Err(); err != nil {
		return lp.Solution{}, err
	}
	m.iterations, m.attempts = 0, 0
	if m.reshaped {
		m.reshape()
	}
	status, err := m.optimise(ctx)
	if err != nil {
		return lp.Solution{Iterations: m.iterations}, err
	}
	s := lp.Solution{Status: status, Iterations: m.iterations}
	if status == lp.Optimal {
		err = m.read(&s)
	}
	return s, err
}

// reshape catches up with new rows and columns.
func (m *model) reshape() {
	rows := len(m.ofRow)
	m.rows.Transpose(&m.columns, rows)
	m.column.Reset(rows)
	m.inverseRow.Reset(rows)
	m.spare.Reset(rows)
	m.row.Reset(len(m.vars))
	m.y = sparse.Zeroed(m.y, rows)
	m.residual = sparse.Zeroed(m.residual, rows)
	m.networkLike = m.isNetworkLike()
	if !m.started && rows > 0 && len(m.ofColumn) > 0 {
		m.crash()
		m.started = true
	}
	m.restoreBounds()
	m.refactor()
	m.reshaped = false
}

func (m *model) isNetworkLike() bool {
	const maxAverageEntries = 6
	entries := 0
	for _, j := range m.ofColumn {
		for _, e := range m.columns.At(j) {
			if math.Abs(e.Value) != 1 {
				return false
			}
			entries++
		}
	}
	return entries <= maxAverageEntries*len(m.ofColumn)
}

// crash replaces the basis of slacks.
func (m *model) crash() {
	isFixed := func(j int32) bool { return m.given[j].lower == m.given[j].upper }
	chosen := crash.Basis(&m.columns, &m.rows,
		func(i int32) bool { return isFixed(m.ofRow[i]) },
		func(j int32) bool { return m.vars[j].state != basic && !isFixed(j) },
		func(j int32) bool { return m.given[j].cost == 0 })
	for i, j := range chosen {
		if j >= 0 {
			m.vars[m.basis[i]].state, m.vars[j].state, m.basis[i] = fixed, basic, j
		}
	}
}

// restore drops every shift and perturbation, and computes the basis's solution afresh.
func (m *model) restore() {
	for j, g := range m.given {
		m.vars[j].cost = g.cost
	}
	m.restoreBounds()
	m.recompute()
}

func (m *model) restoreBounds() {
	for j, g := range m.given {
		v := &m.vars[j]
		v.lower, v.upper = g.lower, g.upper
		if v.state != basic {
			v.rest(v.state)
		}
	}
}

// optimise alternates the two methods, each from the true model, until neither has anything to do.
func (m *model) optimise(ctx context.Context) (lp.Status, error) {
	for pass := range maxPasses {
		m.restore()
		feasible, gains, shifts := m.survey()
		if feasible && !gains {
			return lp.Optimal, nil
		}
		// Network-like models are so primal degenerate that the dual method wins even from a feasible basis.
		if feasible && (pass > 0 || !m.networkLike) {
			if unbounded, err := m.primal(ctx); unbounded || err != nil {
				return lp.Unbounded, err
			}
			continue
		}
		if shifts && pass == 0 {
			if err := m.seekDualFeasibility(ctx); err != nil {
				return 0, err
			}
		}
		if infeasible, err := m.dual(ctx); infeasible || err != nil {
			return lp.Infeasible, err
		}
	}
	return 0, errNumerical
}

// survey reports whether the values are feasible, whether any variable gains, and whether one that cannot flip does.
func (m *model) survey() (feasible, gains, unboxedGains bool) {
	feasible = true
	for j := range m.vars {
		v := &m.vars[j]
		feasible = feasible && v.violation() == 0
		if v.gain() > 0 {
			gains, unboxedGains = true, unboxedGains || !v.boxed()
		}
	}
	return feasible, gains, unboxedGains
}

func (m *model) read(s *lp.Solution) error {
	s.Primal = make([]float64, len(m.ofColumn))
	s.Dual = append([]float64{}, m.y...)
	var objective accurate
	for k, j := range m.ofColumn {
		s.Primal[k] = m.vars[j].x
		objective.add(m.given[j].cost, m.vars[j].x)
	}
	s.Objective = objective.value()
	// An overflow anywhere spreads to this sum, and would have passed every comparison.
	total := s.Objective
	for _, y := range s.Dual {
		total += y
	}
	if math.IsNaN(total) || math.IsInf(total, 0) {
		return errNumerical
	}
	return nil
}

package simplex

import (
	"context"
	"errors"
	"math"

	"github.com/mwtcg/mwtcg/internal/lp/sparse"
)

var errNumerical = errors.New("simplex: no convergence; the model is too badly conditioned or scaled")

// step counts an attempt to pivot, and says whether to give up.
func (m *model) step(ctx context.Context) error {
	m.attempts++
	if m.attempts > 100_000+1000*int64(len(m.vars)) {
		return errNumerical
	}
	return ctx.Err()
}

// fresh reports whether the factorisation has no updates, so that what it says is as accurate as it can be.
func (m *model) fresh() bool { return m.factor.Updates() == 0 }

// minPivot is the magnitude up to which the ratio tests ignore an entry of the tableau.
func (m *model) minPivot() float64 {
	if m.fresh() {
		return 1e-10
	}
	return 1e-7
}

// computeColumn computes the tableau's column of variable j.
func (m *model) computeColumn(j int32) {
	m.column.Clear()
	for _, e := range m.columns.At(j) {
		m.column.Add(e.Index, e.Value)
	}
	m.factor.SolveEntering(&m.column)
}

// computeRow computes the tableau's row from inverseRow, reading only the rows of the matrix that it combines.
func (m *model) computeRow() {
	row := &m.row
	row.Clear()
	for _, r := range m.inverseRow.Index {
		multiple := m.inverseRow.Value[r]
		for _, e := range m.rows.At(r) {
			row.Add(e.Index, multiple*e.Value)
		}
	}
	kept := row.Index[:0]
	for _, j := range row.Index {
		if math.Abs(row.Value[j]) > sparse.Tiny && m.vars[j].state > fixed {
			kept = append(kept, j)
		} else {
			row.Value[j] = 0
		}
	}
	row.Index = kept
}

// pivotAgrees reports whether the column and the row give the same pivot, as they do until updates have lost accuracy.
func (m *model) pivotAgrees(i, j int32) bool {
	a, b := m.column.Value[i], m.row.Value[j]
	if m.fresh() {
		return a*b > 0
	}
	return math.Abs(a-b) < 1e-8*math.Abs(a)
}

// exchange makes variable j basic at position i. The variable that leaves rests at the given bound.
func (m *model) exchange(i, j int32, bound state) {
	m.vars[m.basis[i]].rest(bound)
	m.vars[j].state, m.vars[j].d = basic, 0
	m.basis[i] = j
	m.factor.Update(i, m.column.Value[i])
	m.iterations++
}

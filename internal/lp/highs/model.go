package highs

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/check"
)

type model struct {
	lib          *library
	h            uintptr
	shape        check.Shape
	start        *start // nil once there has been a solve
	excludesZero bool   // some row's bounds exclude 0, which decides a model without columns
	broken       error  // a failed edit may be half done, so it ends the model's use
}

func (l *library) newModel() (lp.Model, error) {
	m := &model{lib: l, h: l.create(), start: new(start)}
	if m.h == 0 {
		return nil, errors.New("highs: cannot create a model")
	}
	if err := m.configure(); err != nil {
		m.Close()
		return nil, err
	}
	return m, nil
}

// edited records the result of a call that changes the model.
func (m *model) edited(action string, result int32) error {
	if result == callFailed {
		m.broken = fmt.Errorf("highs: cannot %s", action)
	}
	return m.broken
}

// packed is a batch of sparse vectors as the C API takes them.
type packed struct {
	lower, upper, value []float64
	start, index        []int32
}

func (p *packed) add(lower, upper float64, entries []lp.Entry) {
	p.lower = append(p.lower, lower)
	p.upper = append(p.upper, upper)
	p.start = append(p.start, int32(len(p.index)))
	for _, e := range entries {
		if e.Value != 0 {
			p.index = append(p.index, e.Index)
			p.value = append(p.value, e.Value)
		}
	}
}

func (m *model) AddRows(rows []lp.Row) error {
	if err := errors.Join(m.broken, m.shape.AddRows(rows)); err != nil || len(rows) == 0 {
		return err
	}
	var p packed
	for _, r := range rows {
		p.add(r.Lower, r.Upper, r.Entries)
		m.excludesZero = m.excludesZero || r.Lower > lp.Tolerance || r.Upper < -lp.Tolerance
	}
	if m.start != nil {
		m.start.addRows(rows)
	}
	return m.edited("add rows",
		m.lib.addRows(m.h, int32(len(rows)), p.lower, p.upper, int32(len(p.index)), p.start, p.index, p.value))
}

func (m *model) AddColumns(columns []lp.Column) error {
	if err := errors.Join(m.broken, m.shape.AddColumns(columns)); err != nil || len(columns) == 0 {
		return err
	}
	var p packed
	costs := make([]float64, len(columns))
	for j, c := range columns {
		p.add(c.Lower, c.Upper, c.Entries)
		costs[j] = c.Cost
	}
	if m.start != nil {
		m.start.addColumns(columns)
	}
	return m.edited("add columns",
		m.lib.addCols(m.h, int32(len(columns)), costs, p.lower, p.upper, int32(len(p.index)), p.start, p.index, p.value))
}

func (m *model) SetCosts(columns []int32, costs []float64) error {
	if err := errors.Join(m.broken, m.shape.SetCosts(columns, costs)); err != nil || len(columns) == 0 {
		return err
	}
	keep := lastMentions(columns)
	return m.edited("change costs", m.lib.changeCosts(m.h, int32(len(keep)), pick(columns, keep), pick(costs, keep)))
}

func (m *model) SetBounds(columns []int32, lower, upper []float64) error {
	if err := errors.Join(m.broken, m.shape.SetBounds(columns, lower, upper)); err != nil || len(columns) == 0 {
		return err
	}
	keep := lastMentions(columns)
	return m.edited("change bounds",
		m.lib.changeBounds(m.h, int32(len(keep)), pick(columns, keep), pick(lower, keep), pick(upper, keep)))
}

func (m *model) Close() {
	if !m.shape.Closed {
		m.shape.Closed = true
		m.lib.destroy(m.h)
	}
}

// lastMentions returns where each column is last named, in order of column: HiGHS refuses a set with repeats.
func lastMentions(columns []int32) []int {
	at := make([]int, len(columns))
	for k := range at {
		at[k] = k
	}
	slices.SortFunc(at, func(a, b int) int { return cmp.Or(cmp.Compare(columns[a], columns[b]), b-a) })
	return slices.CompactFunc(at, func(a, b int) bool { return columns[a] == columns[b] })
}

func pick[T any](values []T, at []int) []T {
	picked := make([]T, len(at))
	for k, i := range at {
		picked[k] = values[i]
	}
	return picked
}

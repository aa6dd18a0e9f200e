// Package blocks solves an LP that falls apart as several small ones. An engine's work for each pivot grows with its
// model, even with the rows that the pivot has nothing to do with; here it does not, the blocks share out the workers,
// and a block that has not changed is not solved again.
package blocks

import (
	"context"
	"slices"

	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/check"
)

type model struct {
	engine lp.Engine
	pool   *parallel.Pool
	size   int // the rows at which a block takes no further part

	shape   check.Shape
	rows    []row
	columns []column
	parts   arrays.Forest // of the rows that columns connect
	blocks  []*block
}

// seat says where an engine has a row or a column. The block is nil if none has yet.
type seat struct {
	block *block
	index int32
}

type row struct {
	seat
	lower, upper float64
}

type column struct {
	seat
	lp.Column
}

// block is a model of the engine, with one or more parts.
type block struct {
	model         lp.Model
	rows, columns []int32
	sent          struct{ rows, columns int }
	changed       []int32 // columns with new costs or bounds
	dissolved     bool
	solved        bool
	solution      lp.Solution
}

// New returns an engine that gives each model of another about so many rows, as far as the LP falls apart. Its results
// do not depend on the number of workers.
func New(engine lp.Engine, rows int, pool *parallel.Pool) lp.Engine {
	return func() (lp.Model, error) { return &model{engine: engine, pool: pool, size: rows}, nil }
}

func (m *model) AddRows(rows []lp.Row) error {
	if err := m.shape.AddRows(rows); err != nil {
		return err
	}
	for _, r := range rows {
		i := m.parts.Add()
		m.rows = append(m.rows, row{lower: r.Lower, upper: r.Upper})
		for _, e := range r.Entries {
			c := &m.columns[e.Index]
			c.Entries = append(c.Entries, lp.Entry{Index: i, Value: e.Value})
			m.parts.Unite(c.Entries[0].Index, i)
		}
	}
	return nil
}

func (m *model) AddColumns(columns []lp.Column) error {
	if err := m.shape.AddColumns(columns); err != nil {
		return err
	}
	for _, c := range columns {
		c.Entries = slices.Clone(c.Entries)
		m.columns = append(m.columns, column{Column: c})
		for _, e := range c.Entries {
			m.parts.Unite(c.Entries[0].Index, e.Index)
		}
	}
	return nil
}

func (m *model) SetCosts(columns []int32, costs []float64) error {
	if err := m.shape.SetCosts(columns, costs); err != nil {
		return err
	}
	for k, j := range columns {
		m.change(j).Cost = costs[k]
	}
	return nil
}

func (m *model) SetBounds(columns []int32, lower, upper []float64) error {
	if err := m.shape.SetBounds(columns, lower, upper); err != nil {
		return err
	}
	for k, j := range columns {
		c := m.change(j)
		c.Lower, c.Upper = lower[k], upper[k]
	}
	return nil
}

func (m *model) change(j int32) *column {
	c := &m.columns[j]
	if c.block != nil {
		c.block.changed, c.block.solved = append(c.block.changed, j), false
	}
	return c
}

func (m *model) Solve(ctx context.Context) (lp.Solution, error) {
	if m.shape.Closed {
		return lp.Solution{}, check.ErrClosed
	}
	if err := ctx.Err(); err != nil {
		return lp.Solution{}, err
	}
	m.arrange()
	open := slices.DeleteFunc(slices.Clone(m.blocks), func(b *block) bool { return b.solved })
	err := m.pool.For(ctx, len(open), func(i int) (err error) {
		b := open[i]
		if err = m.send(b); err == nil {
			b.solution, err = b.model.Solve(ctx)
		}
		b.solved = err == nil
		return err
	})
	var s lp.Solution
	for _, b := range open {
		s.Iterations += b.solution.Iterations
	}
	for _, b := range m.blocks {
		if s.Status != lp.Infeasible && b.solution.Status != lp.Optimal {
			s.Status = b.solution.Status
		}
	}
	if err == nil && s.Status == lp.Optimal {
		m.read(&s)
	}
	return s, err
}

func (m *model) read(s *lp.Solution) {
	s.Primal, s.Dual = make([]float64, len(m.columns)), make([]float64, len(m.rows))
	for _, b := range m.blocks {
		s.Objective += b.solution.Objective
		for k, j := range b.columns {
			s.Primal[j] = b.solution.Primal[k]
		}
		for k, i := range b.rows {
			s.Dual[i] = b.solution.Dual[k]
		}
	}
}

func (m *model) Close() {
	for _, b := range m.blocks {
		b.close()
	}
	*m = model{shape: check.Shape{Closed: true}}
}

func (b *block) close() {
	if b.model != nil {
		b.model.Close()
	}
}

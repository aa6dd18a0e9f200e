// Package check validates edits to a model, so that every engine refuses the same ones, before anything changes.
package check

import (
	"errors"
	"fmt"
	"math"

	"github.com/mwtcg/mwtcg/internal/lp"
)

// Limits on magnitudes, all exclusive. Beyond them HiGHS would drop a number or take it for infinite.
const (
	MinEntry = 1e-12
	MaxEntry = 1e15
	MaxValue = 1e20 // of a cost or a finite bound
)

// ErrClosed is the result of using a model after Close.
var ErrClosed = errors.New("lp: the model is closed")

// Shape follows the size of a model. Its zero value is that of an empty one.
type Shape struct {
	Rows, Columns int
	Closed        bool
	entries       int
	seen          []bool // all false between calls
}

// AddRows counts the rows in if they are all valid.
func (s *Shape) AddRows(rows []lp.Row) error {
	entries := 0
	for i, r := range rows {
		if err := errors.Join(bounds(r.Lower, r.Upper), s.vector(r.Entries, s.Columns)); err != nil {
			return fmt.Errorf("lp: row %d: %w", s.Rows+i, err)
		}
		entries += len(r.Entries)
	}
	return s.grow(len(rows), 0, entries)
}

// AddColumns counts the columns in if they are all valid.
func (s *Shape) AddColumns(columns []lp.Column) error {
	entries := 0
	for j, c := range columns {
		if err := errors.Join(cost(c.Cost), bounds(c.Lower, c.Upper), s.vector(c.Entries, s.Rows)); err != nil {
			return fmt.Errorf("lp: column %d: %w", s.Columns+j, err)
		}
		entries += len(c.Entries)
	}
	return s.grow(0, len(columns), entries)
}

// SetCosts validates a change of costs.
func (s *Shape) SetCosts(columns []int32, costs []float64) error {
	if len(costs) != len(columns) {
		return fmt.Errorf("lp: %d costs for %d columns", len(costs), len(columns))
	}
	return s.each(columns, func(k int) error { return cost(costs[k]) })
}

// SetBounds validates a change of bounds.
func (s *Shape) SetBounds(columns []int32, lower, upper []float64) error {
	if len(lower) != len(columns) || len(upper) != len(columns) {
		return fmt.Errorf("lp: %d lower and %d upper bounds for %d columns", len(lower), len(upper), len(columns))
	}
	return s.each(columns, func(k int) error { return bounds(lower[k], upper[k]) })
}

func (s *Shape) each(columns []int32, valid func(k int) error) error {
	if s.Closed {
		return ErrClosed
	}
	for k, j := range columns {
		if err := errors.Join(index(j, s.Columns), valid(k)); err != nil {
			return fmt.Errorf("lp: column %d: %w", j, err)
		}
	}
	return nil
}

func (s *Shape) grow(rows, columns, entries int) error {
	if s.Closed {
		return ErrClosed
	}
	if int64(s.Rows)+int64(s.Columns)+int64(s.entries)+int64(rows)+int64(columns)+int64(entries) >= math.MaxInt32 {
		return errors.New("lp: the model is too large for 32-bit indices")
	}
	s.Rows += rows
	s.Columns += columns
	s.entries += entries
	return nil
}

func (s *Shape) vector(entries []lp.Entry, size int) error {
	if len(s.seen) < size {
		s.seen = append(s.seen, make([]bool, size-len(s.seen))...)
	}
	for _, e := range entries {
		if err := index(e.Index, size); err != nil {
			return err
		}
		if a := math.Abs(e.Value); a != 0 && (a <= MinEntry || a >= MaxEntry || math.IsNaN(a)) {
			return fmt.Errorf("coefficient %g is not between %g and %g in magnitude", e.Value, MinEntry, MaxEntry)
		}
	}
	var err error
	for _, e := range entries {
		if s.seen[e.Index] {
			err = fmt.Errorf("index %d appears twice", e.Index)
		}
		s.seen[e.Index] = true
	}
	for _, e := range entries {
		s.seen[e.Index] = false
	}
	return err
}

func index(i int32, size int) error {
	if i < 0 || int(i) >= size {
		return fmt.Errorf("index %d is outside [0, %d)", i, size)
	}
	return nil
}

func finite(v float64) bool { return math.Abs(v) < MaxValue }

func cost(c float64) error {
	if !finite(c) {
		return fmt.Errorf("cost %g is not below %g in magnitude", c, MaxValue)
	}
	return nil
}

func bounds(lower, upper float64) error {
	if (finite(lower) || math.IsInf(lower, -1)) && (finite(upper) || math.IsInf(upper, 1)) && lower <= upper {
		return nil
	}
	return fmt.Errorf("bounds [%g, %g] are not an interval with ends infinite or below %g", lower, upper, MaxValue)
}

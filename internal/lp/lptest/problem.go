package lptest

import (
	"fmt"
	"math"

	"github.com/mwtcg/mwtcg/internal/lp"
)

// Edit is a step in a model's life. Its parts apply in the order of the fields.
type Edit struct {
	Rows    []lp.Row
	Columns []lp.Column

	CostColumns []int32
	Costs       []float64

	BoundColumns []int32
	Lower, Upper []float64
}

// Apply makes the edit on a model.
func (e Edit) Apply(m lp.Model) error {
	if err := m.AddRows(e.Rows); err != nil {
		return err
	}
	if err := m.AddColumns(e.Columns); err != nil {
		return err
	}
	if err := m.SetCosts(e.CostColumns, e.Costs); err != nil {
		return err
	}
	return m.SetBounds(e.BoundColumns, e.Lower, e.Upper)
}

// Problem is a plain record of an LP, against which to check an engine's answers.
type Problem struct {
	rows    []lp.Row // bounds only
	columns []lp.Column
}

// Record makes the edit on the record.
func (p *Problem) Record(e Edit) {
	for _, r := range e.Rows {
		for _, entry := range r.Entries {
			c := &p.columns[entry.Index]
			c.Entries = append(c.Entries, lp.Entry{Index: int32(len(p.rows)), Value: entry.Value})
		}
		p.rows = append(p.rows, lp.Row{Lower: r.Lower, Upper: r.Upper})
	}
	for _, c := range e.Columns {
		c.Entries = append([]lp.Entry(nil), c.Entries...)
		p.columns = append(p.columns, c)
	}
	for k, j := range e.CostColumns {
		p.columns[j].Cost = e.Costs[k]
	}
	for k, j := range e.BoundColumns {
		p.columns[j].Lower, p.columns[j].Upper = e.Lower[k], e.Upper[k]
	}
}

// rounding is the relative error allowed in a sum, against the magnitudes of its terms.
const rounding = 1e-13

// Verify checks primal and dual feasibility, complementary slackness and the objective, which together prove s optimal.
func (p *Problem) Verify(s lp.Solution) error {
	if s.Status != lp.Optimal || len(s.Primal) != len(p.columns) || len(s.Dual) != len(p.rows) {
		return fmt.Errorf("status %d with %d values and %d duals, for %d columns and %d rows",
			s.Status, len(s.Primal), len(s.Dual), len(p.columns), len(p.rows))
	}
	// The rounding of a huge cost reaches, at a few units of its last place, duals that are themselves small.
	spread := 0.0
	for _, c := range p.columns {
		spread = max(spread, math.Abs(c.Cost)/50)
	}
	var objective sum
	activity := make([]sum, len(p.rows))
	for j, c := range p.columns {
		var x, reduced sum
		x.add(s.Primal[j])
		reduced.add(c.Cost)
		reduced.magnitude += spread
		objective.add(c.Cost * s.Primal[j])
		for _, e := range c.Entries {
			activity[e.Index].add(e.Value * s.Primal[j])
			reduced.add(-e.Value * s.Dual[e.Index])
		}
		if err := complementary(x, reduced, c.Lower, c.Upper); err != nil {
			return fmt.Errorf("column %d: %w", j, err)
		}
	}
	for i, r := range p.rows {
		if err := complementary(activity[i], sum{s.Dual[i], spread}, r.Lower, r.Upper); err != nil {
			return fmt.Errorf("row %d: %w", i, err)
		}
	}
	if math.IsNaN(s.Objective) || math.Abs(objective.value-s.Objective) > objective.slack() {
		return fmt.Errorf("objective is %v, but the values cost %v", s.Objective, objective.value)
	}
	return nil
}

type sum struct{ value, magnitude float64 }

func (s *sum) add(term float64) {
	s.value += term
	s.magnitude += math.Abs(term)
}

func (s *sum) slack() float64 { return lp.Tolerance + rounding*s.magnitude }

func complementary(x, dual sum, lower, upper float64) error {
	switch {
	case math.IsNaN(x.value + dual.value):
		return fmt.Errorf("value %v, dual %v", x.value, dual.value)
	case x.value < lower-x.slack() || x.value > upper+x.slack():
		return fmt.Errorf("value %v is outside [%v, %v]", x.value, lower, upper)
	case dual.value > dual.slack() && x.value > lower+x.slack(), dual.value < -dual.slack() && x.value < upper-x.slack():
		return fmt.Errorf("value %v in [%v, %v] has dual %v", x.value, lower, upper, dual.value)
	}
	return nil
}

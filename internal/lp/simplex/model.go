// Package simplex is an LP engine in pure Go: a sparse revised simplex method with bounded variables.
//
// Each row has a slack, so the constraints are Ax + s = 0 with s between the row's bounds, negated. Columns and slacks
// are both variables, numbered together as they arrive, so that a basis outlives edits. A slack's reduced cost is minus
// its row's dual.
//
// The primal and dual methods work on copies of the bounds and costs, which they shift and perturb as they need. A
// solve ends only when values computed afresh from the true ones meet the tolerance.
package simplex

import (
	"math"
	"math/rand/v2"

	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/check"
	"github.com/mwtcg/mwtcg/internal/lp/lu"
	"github.com/mwtcg/mwtcg/internal/lp/sparse"
)

type model struct {
	shape           check.Shape
	ofColumn, ofRow []int32 // variables
	given           []given
	columns, rows   sparse.Lists // the matrix with its slacks; rows is stale while reshaped
	reshaped        bool
	networkLike     bool // every entry is ±1, and columns are short
	started         bool // there has been a basis with columns to choose from

	vars     []variable
	basis    []int32 // by position, which is the pivot row in factor
	previous []int32 // scratch for refactor
	factor   lu.Factor
	y        []float64 // as of the last computeDuals

	column     sparse.Vector // the entering column of the tableau, by position
	inverseRow sparse.Vector // the leaving row of the basis inverse
	row        sparse.Vector // the leaving row of the tableau, by variable that can move
	spare      sparse.Vector
	residual   []accurate
	breaks     []breakpoint
	ranking    ranking

	dualWeights bool // the weights are those of the dual method
	stalled     int  // pivots in a row that made no progress
	perturbing  bool
	random      rand.PCG
	iterations  int
	attempts    int64
}

// given is a variable as the caller set it.
type given struct{ cost, lower, upper float64 }

// New returns an empty model. It never fails, and has the form of an lp.Engine.
func New() (lp.Model, error) {
	m := new(model)
	m.random.Seed(1, 2)
	return m, nil
}

func (m *model) addVariable(g given, s state, entries []lp.Entry) int32 {
	m.given = append(m.given, g)
	m.vars = append(m.vars, variable{state: s, weight: 1})
	m.columns.Extend(entries)
	m.reshaped = true
	return int32(len(m.vars) - 1)
}

func (m *model) AddRows(rows []lp.Row) error {
	if err := m.shape.AddRows(rows); err != nil {
		return err
	}
	for _, r := range rows {
		i := int32(len(m.ofRow))
		slack := m.addVariable(given{0, -r.Upper, -r.Lower}, basic, []lp.Entry{{Index: i, Value: 1}})
		m.ofRow, m.basis = append(m.ofRow, slack), append(m.basis, slack)
		for _, e := range r.Entries {
			if e.Value != 0 {
				m.columns.Append(m.ofColumn[e.Index], i, e.Value)
			}
		}
	}
	return nil
}

func (m *model) AddColumns(columns []lp.Column) error {
	if err := m.shape.AddColumns(columns); err != nil {
		return err
	}
	for _, c := range columns {
		m.ofColumn = append(m.ofColumn, m.addVariable(given{c.Cost, c.Lower, c.Upper}, atLower, c.Entries))
	}
	return nil
}

func (m *model) SetCosts(columns []int32, costs []float64) error {
	if err := m.shape.SetCosts(columns, costs); err != nil {
		return err
	}
	for k, j := range columns {
		m.given[m.ofColumn[j]].cost = costs[k]
	}
	return nil
}

func (m *model) SetBounds(columns []int32, lower, upper []float64) error {
	if err := m.shape.SetBounds(columns, lower, upper); err != nil {
		return err
	}
	for k, j := range columns {
		g := &m.given[m.ofColumn[j]]
		g.lower, g.upper = lower[k], upper[k]
	}
	return nil
}

func (m *model) Close() {
	*m = model{shape: check.Shape{Closed: true}}
}

// tolerance leaves half of what the caller allows for the rounding in the caller's own sums.
const tolerance = lp.Tolerance / 2

// state says where a variable is. Those above fixed may enter the basis.
type state uint8

const (
	basic state = iota
	fixed
	atLower
	atUpper
	free // nonbasic at 0
)

// variable keeps together what a pivot reads, because sparse pivots jump about in memory.
type variable struct {
	x, d               float64 // value and reduced cost
	lower, upper, cost float64 // the working copies
	weight             float64 // squared edge length: of a basic variable in the dual method, else of a nonbasic one
	state              state
}

// rest makes v nonbasic: at the bound that s names if that exists, else wherever it can be.
func (v *variable) rest(s state) {
	hasLower, hasUpper := !math.IsInf(v.lower, -1), !math.IsInf(v.upper, 1)
	switch {
	case v.lower == v.upper:
		v.state, v.x = fixed, v.lower
	case hasUpper && (s == atUpper || !hasLower):
		v.state, v.x = atUpper, v.upper
	case hasLower:
		v.state, v.x = atLower, v.lower
	default:
		v.state, v.x = free, 0
	}
}

// flip moves a boxed variable to its other bound.
func (v *variable) flip() {
	v.rest(atLower + atUpper - v.state)
}

func (v *variable) boxed() bool { return !math.IsInf(v.upper-v.lower, 1) }

// violation is how far v is outside its bounds, or 0 within the tolerance.
func (v *variable) violation() float64 {
	switch {
	case v.x < v.lower-tolerance:
		return v.lower - v.x
	case v.x > v.upper+tolerance:
		return v.x - v.upper
	}
	return 0
}

// gain is the rate at which moving v would lower the objective, or 0 within the tolerance.
func (v *variable) gain() float64 {
	switch {
	case v.d < -tolerance && (v.state == atLower || v.state == free):
		return -v.d
	case v.d > tolerance && (v.state == atUpper || v.state == free):
		return v.d
	}
	return 0
}

// shiftCost changes the working cost of a nonbasic variable so that its reduced cost is d.
func (v *variable) shiftCost(d float64) {
	v.cost += d - v.d
	v.d = d
}

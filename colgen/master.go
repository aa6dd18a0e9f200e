package colgen

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/solve/faces"
	"github.com/mwtcg/mwtcg/pricing"
)

const (
	// typicalCost is what an average triangle costs in the LP. It puts the engines' absolute tolerance well below the
	// closing gap.
	typicalCost = 256
	// wholeTolerance is how near to 0 or 1 a value counts as whole.
	wholeTolerance = 1e-6
)

// master is the restricted LP of a face.
//
// The engine sees each column's reduced cost under reference shares, which changes the objective by a constant. Its
// duals are then small corrections to those shares, and keep their precision in a face of any size.
type master struct {
	model  lp.Model
	pricer *pricing.Pricer
	unit   float64 // the pricer's units in one of the LP's

	rows    []row
	rowOf   map[geom.Edge]int32
	columns []geom.Triangle
	known   map[geom.Triangle]bool

	// foreign lists the greedy triangles with a side that the face does not allow. They keep the master feasible
	// whatever a branch has forbidden, and a penalty drives them out once pricing has found enough others.
	foreign []int32
	penalty float64

	solution lp.Solution
}

// row says that the triangles on the left of an edge, less those on its right, total rhs.
type row struct {
	edge      geom.Edge // from the lesser point
	rhs       int
	reference int64 // share of its left side
}

// sides returns a triangle's sides, each from its lesser point, and 1 or -1 as the triangle is on its left or right.
func sides(t geom.Triangle) (edges [3]geom.Edge, signs [3]int) {
	for i, a := range t {
		b := t[(i+1)%3]
		if edges[i], signs[i] = (geom.Edge{a, b}), 1; a > b {
			edges[i], signs[i] = geom.Edge{b, a}, -1
		}
	}
	return edges, signs
}

// newMaster returns a master that holds one triangulation of the face. It must be closed.
func newMaster(
	ctx context.Context, engine lp.Engine, pricer *pricing.Pricer, triangles []geom.Triangle, cost float64,
) (*master, error) {
	model, err := engine()
	if err != nil {
		return nil, err
	}
	m := &master{
		model: model, pricer: pricer, unit: float64(pricer.Units.Of(cost)) / float64(len(triangles)) / typicalCost,
		rowOf: map[geom.Edge]int32{}, known: map[geom.Triangle]bool{},
	}
	if err = m.start(ctx, triangles); err == nil {
		err = m.send(0, 0)
	}
	if err != nil {
		model.Close()
		return nil, err
	}
	return m, nil
}

// start records a triangulation, with reference shares that make all its reduced costs zero.
func (m *master) start(ctx context.Context, triangles []geom.Triangle) error {
	var beside [][2]int32 // for each row, the columns on its left and on its right
	for j, t := range triangles {
		if j&0xfff == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		m.record(t, m.evenShare)
		for len(beside) < len(m.rows) {
			beside = append(beside, [2]int32{-1, -1})
		}
		edges, signs := sides(t)
		for k, e := range edges {
			i := m.rowOf[e]
			m.rows[i].rhs += signs[k]
			beside[i][(1-signs[k])/2] = int32(j)
		}
		if !m.allows(t) {
			m.foreign = append(m.foreign, int32(j))
		}
	}
	// A search inwards gives each triangle an exit towards the boundary. From the innermost out, each then passes its
	// whole reduced cost through its exit.
	type exit struct {
		column, row int32
		sign        int64
	}
	exits, reached := make([]exit, 0, len(triangles)), make([]bool, len(triangles))
	cross := func(i int32) {
		for k, j := range beside[i] {
			if j >= 0 && !reached[j] {
				exits, reached[j] = append(exits, exit{j, i, int64(1 - 2*k)}), true
			}
		}
	}
	for i, r := range m.rows {
		if r.rhs != 0 {
			cross(int32(i))
		}
	}
	for k := 0; k < len(exits); k++ { //nolint:intrange // the queue grows
		edges, _ := sides(m.columns[exits[k].column])
		for _, e := range edges {
			cross(m.rowOf[e])
		}
	}
	for _, x := range slices.Backward(exits) {
		m.rows[x.row].reference -= x.sign * m.referenceCost(m.columns[x.column])
	}
	return nil
}

func (m *master) evenShare(e geom.Edge) int64 { return m.pricer.Units.Length(e[0], e[1]) / 2 }

// allows reports whether the face allows all three sides of a triangle.
func (m *master) allows(t geom.Triangle) bool {
	edges, _ := sides(t)
	return m.pricer.Allows(edges[0]) && m.pricer.Allows(edges[1]) && m.pricer.Allows(edges[2])
}

// record notes a column and its new rows, unless it is known.
func (m *master) record(t geom.Triangle, reference func(geom.Edge) int64) {
	if t = arrays.LeastFirst(t); m.known[t] {
		return
	}
	m.columns, m.known[t] = append(m.columns, t), true
	edges, _ := sides(t)
	for _, e := range edges {
		if _, ok := m.rowOf[e]; !ok {
			m.rowOf[e] = int32(len(m.rows))
			m.rows = append(m.rows, row{edge: e, reference: reference(e)})
		}
	}
}

func (m *master) referenceCost(t geom.Triangle) (cost int64) {
	edges, signs := sides(t)
	for k, e := range edges {
		share := m.rows[m.rowOf[e]].reference
		if signs[k] < 0 {
			share = m.pricer.Units.Length(e[0], e[1]) - share
		}
		cost += share
	}
	return cost
}

// send gives the engine the rows and columns from these on.
func (m *master) send(firstRow, firstColumn int) error {
	rows := make([]lp.Row, len(m.rows)-firstRow)
	for i, r := range m.rows[firstRow:] {
		rows[i] = lp.Row{Lower: float64(r.rhs), Upper: float64(r.rhs)}
	}
	columns := make([]lp.Column, len(m.columns)-firstColumn)
	entries := make([]lp.Entry, 0, 3*len(columns))
	for j, t := range m.columns[firstColumn:] {
		edges, signs := sides(t)
		for k, e := range edges {
			entries = append(entries, lp.Entry{Index: m.rowOf[e], Value: float64(signs[k])})
		}
		columns[j] = lp.Column{Cost: float64(m.referenceCost(t)) / m.unit, Upper: math.Inf(1), Entries: entries[3*j:]}
	}
	if err := m.model.AddRows(rows); err != nil {
		return err
	}
	return m.model.AddColumns(columns)
}

// add adds the candidates that are new, and reports whether there were any.
func (m *master) add(triangles []geom.Triangle, reference func(geom.Edge) int64) (bool, error) {
	firstRow, firstColumn := len(m.rows), len(m.columns)
	for _, t := range triangles {
		m.record(t, reference)
	}
	return len(m.columns) > firstColumn, m.send(firstRow, firstColumn)
}

// solve solves the LP, and returns the shares that its duals give.
func (m *master) solve(ctx context.Context) (shares []pricing.Share, err error) {
	if m.solution, err = m.model.Solve(ctx); err != nil {
		return nil, err
	}
	if m.solution.Status != lp.Optimal {
		return nil, fmt.Errorf("%w: the LP engine finds no optimum for a master that holds a triangulation", faces.ErrInternal)
	}
	shares = make([]pricing.Share, len(m.rows))
	for i, r := range m.rows {
		correction := max(-pricing.MaxShare, min(pricing.MaxShare, m.solution.Dual[i]*m.unit))
		shares[i] = pricing.Share{Edge: r.edge, Value: r.reference - int64(math.Round(correction))}
	}
	return shares, nil
}

// recentre makes these shares the reference, so that the next duals only have to correct their rounding errors.
func (m *master) recentre(shares []pricing.Share) error {
	for i, s := range shares {
		m.rows[i].reference = max(-pricing.MaxShare, min(pricing.MaxShare, s.Value))
	}
	return m.resendCosts()
}

// penalise raises the cost of the foreign columns, and reports false if none is in use or it can go no higher.
func (m *master) penalise() (bool, error) {
	used := slices.ContainsFunc(m.foreign, func(j int32) bool { return m.solution.Primal[j] > wholeTolerance })
	if !used || m.penalty*m.unit > pricing.MaxShare/16 {
		return false, nil
	}
	m.penalty = max(typicalCost, 4*m.penalty)
	return true, m.resendCosts()
}

func (m *master) resendCosts() error {
	all, costs := make([]int32, len(m.columns)), make([]float64, len(m.columns))
	for j, t := range m.columns {
		all[j], costs[j] = int32(j), float64(m.referenceCost(t))/m.unit
	}
	for _, j := range m.foreign {
		costs[j] += m.penalty
	}
	return m.model.SetCosts(all, costs)
}

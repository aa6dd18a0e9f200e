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
// Beside a row for each edge it has one for each point that a triangulation covers, whose dual is the point's credit.
// These rows are redundant, but with them a pivot touches only its own neighbourhood.
//
// The engine sees each column's reduced cost under reference duals, which changes the objective by a constant. Its
// duals are then small corrections to those, and keep their precision in a face of any size.
type master struct {
	model  lp.Model
	pricer *pricing.Pricer
	unit   float64 // the pricer's units in one of the LP's

	points  int // how many of the rows, the first, are for points
	rows    []row
	rowOf   map[geom.Edge]int32
	rowAt   []int32 // by point, or -1
	columns []geom.Triangle
	links   []links // by column

	// foreign lists the first triangles with a side that the face does not allow. They keep the master feasible
	// whatever a branch has forbidden, and a penalty drives them out once pricing has found enough others.
	foreign []int32
	penalty float64

	solution lp.Solution
}

// row says that the triangles on the left of an edge, less those on its right, total rhs. For a point, it says that
// those that cover it total 1.
type row struct {
	edge      geom.Edge // from the lesser point; or the point, twice
	rhs       int32
	latest    int32 // the last column that has the edge for its first side, or -1
	reference int64 // the share of its left side, or the credit
}

// links are the rows of a column's sides, and the column before it with the same first side, or -1.
type links struct {
	rows    [3]int32
	earlier int32
}

// side returns a triangle's k-th side from its lesser point, and 1 or -1 as the triangle is on its left or right.
func side(t geom.Triangle, k int) (edge geom.Edge, sign int32) {
	a, b := t[k], t[(k+1)%3]
	if a > b {
		return geom.Edge{b, a}, -1
	}
	return geom.Edge{a, b}, 1
}

// newMaster returns a master that holds one triangulation of the face, from which the pricer begins too. It must be
// closed.
func newMaster(
	ctx context.Context, engine lp.Engine, pricer *pricing.Pricer, triangles []geom.Triangle, cost float64,
) (*master, error) {
	model, err := engine()
	if err != nil {
		return nil, err
	}
	m := &master{
		model: model, pricer: pricer, unit: float64(pricer.Units.Of(cost)) / float64(len(triangles)) / typicalCost,
		rowOf: make(map[geom.Edge]int32, 8*len(triangles)/5), rowAt: slices.Repeat([]int32{-1}, len(pricer.Points)),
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

// start records a triangulation, with reference duals that make all its reduced costs zero.
func (m *master) start(ctx context.Context, triangles []geom.Triangle) error {
	shares, err := m.pricer.Begin(ctx, triangles)
	if err != nil {
		return err
	}
	for _, t := range triangles {
		if v := m.pricer.Covered(t); v >= 0 {
			m.rowAt[v] = int32(len(m.rows))
			m.rows = append(m.rows, row{edge: geom.Edge{v, v}, rhs: 1, reference: m.pricer.Credit(v)})
		}
	}
	m.points = len(m.rows)
	for j, t := range triangles {
		if j&0xfff == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		m.record(t, func(e geom.Edge) int64 {
			if k := slices.Index(t[:], e[0]); t[(k+1)%3] == e[1] {
				return shares[j][k]
			}
			return m.pricer.Units.Length(e[0], e[1]) - shares[j][slices.Index(t[:], e[1])]
		})
		for k, i := range m.links[j].rows {
			_, sign := side(m.columns[j], k)
			m.rows[i].rhs += sign
		}
		if !m.allows(t) {
			m.foreign = append(m.foreign, int32(j))
		}
	}
	return nil
}

// allows reports whether the face allows all three sides of a triangle.
func (m *master) allows(t geom.Triangle) bool {
	return m.pricer.Allows(geom.Edge{t[0], t[1]}) && m.pricer.Allows(geom.Edge{t[1], t[2]}) &&
		m.pricer.Allows(geom.Edge{t[2], t[0]})
}

// record notes a column and its new rows, unless it is known.
func (m *master) record(t geom.Triangle, reference func(geom.Edge) int64) {
	t = arrays.LeastFirst(t)
	var rows [3]int32
	for k := range rows {
		e, _ := side(t, k)
		i, known := m.rowOf[e]
		if !known {
			i = int32(len(m.rows))
			m.rowOf[e], m.rows = i, append(m.rows, row{edge: e, latest: -1, reference: reference(e)})
		}
		rows[k] = i
	}
	if first := &m.rows[rows[0]]; !m.holds(first, t) {
		m.links = append(m.links, links{rows, first.latest})
		first.latest, m.columns = int32(len(m.columns)), append(m.columns, t)
	}
}

// holds reports whether a triangle, whose first side has this row, is a column.
func (m *master) holds(first *row, t geom.Triangle) bool {
	j := first.latest
	for j >= 0 && m.columns[j] != t {
		j = m.links[j].earlier
	}
	return j >= 0
}

// lacks reports whether a triangle that starts at its least corner is not yet a column.
func (m *master) lacks(t geom.Triangle) bool {
	i, known := m.rowOf[geom.Edge{t[0], t[1]}]
	return !known || !m.holds(&m.rows[i], t)
}

// coveredRow returns the row of the point that a column covers, or -1.
func (m *master) coveredRow(j int) int32 {
	if v := m.pricer.Covered(m.columns[j]); v >= 0 {
		return m.rowAt[v]
	}
	return -1
}

func (m *master) referenceCost(j int) float64 {
	var cost int64
	for k, i := range m.links[j].rows {
		share := m.rows[i].reference
		if e, sign := side(m.columns[j], k); sign < 0 {
			share = m.pricer.Units.Length(e[0], e[1]) - share
		}
		cost += share
	}
	if i := m.coveredRow(j); i >= 0 {
		cost -= m.rows[i].reference
	}
	return float64(cost) / m.unit
}

// send gives the engine the rows and columns from these on.
func (m *master) send(firstRow, firstColumn int) error {
	rows := make([]lp.Row, len(m.rows)-firstRow)
	for i, r := range m.rows[firstRow:] {
		rows[i] = lp.Row{Lower: float64(r.rhs), Upper: float64(r.rhs)}
	}
	if err := m.model.AddRows(rows); err != nil {
		return err
	}
	columns := make([]lp.Column, 0, len(m.columns)-firstColumn)
	entries := make([]lp.Entry, 0, 4*cap(columns))
	for j := firstColumn; j < len(m.columns); j++ {
		first := len(entries)
		for k, i := range m.links[j].rows {
			_, sign := side(m.columns[j], k)
			entries = append(entries, lp.Entry{Index: i, Value: float64(sign)})
		}
		if i := m.coveredRow(j); i >= 0 {
			entries = append(entries, lp.Entry{Index: i, Value: 1})
		}
		columns = append(columns, lp.Column{Cost: m.referenceCost(j), Upper: math.Inf(1), Entries: entries[first:]})
	}
	return m.model.AddColumns(columns)
}

// add adds the candidates that are new, and reports whether there were any.
func (m *master) add(triangles []geom.Triangle) (bool, error) {
	firstRow, firstColumn := len(m.rows), len(m.columns)
	for _, t := range triangles {
		m.record(t, m.pricer.Share)
	}
	return len(m.columns) > firstColumn, m.send(firstRow, firstColumn)
}

// solve solves the LP. It gives the pricer the credits, and returns the shares.
func (m *master) solve(ctx context.Context) (shares []pricing.Share, err error) {
	if m.solution, err = m.model.Solve(ctx); err != nil {
		return nil, err
	}
	if m.solution.Status != lp.Optimal {
		return nil, fmt.Errorf("%w: the LP engine finds no optimum for a feasible master", faces.ErrInternal)
	}
	shares = make([]pricing.Share, 0, len(m.rows)-m.points)
	for i, r := range m.rows {
		correction := int64(math.Round(max(-pricing.MaxShare, min(pricing.MaxShare, m.solution.Dual[i]*m.unit))))
		if i < m.points {
			m.pricer.SetCredit(r.edge[0], r.reference+correction)
		} else {
			shares = append(shares, pricing.Share{Edge: r.edge, Value: r.reference - correction})
		}
	}
	return shares, nil
}

// recentre makes the last duals the reference, so that the next only have to correct their rounding errors.
func (m *master) recentre(shares []pricing.Share) error {
	for i, r := range m.rows[:m.points] {
		m.rows[i].reference = m.pricer.Credit(r.edge[0])
	}
	for i, s := range shares {
		m.rows[m.points+i].reference = max(-pricing.MaxShare, min(pricing.MaxShare, s.Value))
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
	for j := range m.columns {
		all[j], costs[j] = int32(j), m.referenceCost(j)
	}
	for _, j := range m.foreign {
		costs[j] += m.penalty
	}
	return m.model.SetCosts(all, costs)
}

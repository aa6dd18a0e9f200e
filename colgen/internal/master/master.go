// Package master is the restricted master LP of a face.
package master

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/colgen/internal/faces"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/plane/mesh"
	"github.com/mwtcg/mwtcg/pricing"
)

const (
	// typicalCost is what an average triangle costs in the LP. It puts the engines' absolute tolerance well below the
	// closing gap.
	typicalCost = 256
	// WholeTolerance is how near to 0 or 1 a value counts as whole.
	WholeTolerance = 1e-6
)

// Master is the restricted LP of a face: a first triangulation, and the columns that pricing has added.
//
// Beside a row for each edge it has one for each point that a triangulation covers, whose dual is the point's credit.
// These rows are redundant, but with them a change stays in its own neighbourhood.
//
// The engine sees each column's reduced cost under reference duals, which changes the objective by a constant. Its
// duals are then small corrections to those, and keep their precision in a face of any size.
type Master struct {
	model  lp.Model
	pricer *pricing.Pricer
	unit   float64 // the pricer's units in one of the LP's

	mesh     *mesh.Mesh
	fixed    map[geom.Edge]bool
	active   []bool // by triangle of the mesh
	inactive int

	// The columns are the triangles that are active or added. The rows are all that those meet.
	Columns []geom.Triangle
	links   []links
	rows    []row
	rowOf   map[geom.Edge]int32
	waiting map[int32][]lp.Entry // the entries of the rows that the engine does not have
	sent    struct{ rows, columns int }

	// artificial lists the first triangles with a side that the face does not allow. They keep the master feasible
	// whatever a branch has forbidden, and a penalty drives them out once pricing has found enough others.
	artificial []int32
	penalty    float64

	solution lp.Solution
}

// row says that the triangles on the left of an edge, less those on its right, total rhs. For a point, it says that
// those that cover it total 1.
type row struct {
	edge      geom.Edge // from the lesser point; or the point, twice
	beside    [2]int32  // the triangles of the mesh on the edge's left and right, or -1
	rhs       int32
	index     int32 // in the engine, or -1
	latest    int32 // the last column that has the edge for its first side, or -1
	reference int64 // the share of its left side, or the credit
}

func (r *row) isPoint() bool { return r.edge[0] == r.edge[1] }

// links are the rows of a column: those of its sides, and that of the point that it covers or -1. Earlier is the column
// before it with the same first side, or -1.
type links struct {
	rows    [4]int32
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

// entries yields the rows of a column, with its coefficients.
func (m *Master) entries(j int) func(yield func(row, sign int32) bool) {
	return func(yield func(row, sign int32) bool) {
		for k, i := range m.links[j].rows {
			sign := int32(1)
			if k < 3 {
				_, sign = side(m.Columns[j], k)
			}
			if i >= 0 && !yield(i, sign) {
				return
			}
		}
	}
}

// New returns a master that holds the triangulation from which the pricer has started. It must be closed.
func New(
	engine lp.Engine, pricer *pricing.Pricer, face *geom.Face, first *mesh.Mesh, cost float64,
) (*Master, error) {
	n := first.Len()
	m := &Master{
		pricer: pricer, unit: math.Abs(cost) / pricer.Units.Cost(1) / float64(n) / typicalCost,
		mesh: first, fixed: map[geom.Edge]bool{}, active: make([]bool, n), inactive: n,
		rowOf: map[geom.Edge]int32{}, waiting: map[int32][]lp.Entry{},
	}
	for _, e := range face.Boundary {
		m.fixed[e] = true
	}
	for i := int32(0); int(i) < n && !face.Complete; i++ {
		if !m.Allows(first.Triangle(i)) {
			m.activate(i)
		}
	}
	for j, t := range m.Columns {
		if !m.Allows(t) {
			m.artificial = append(m.artificial, int32(j))
		}
	}
	var err error
	if m.model, err = engine(); err != nil {
		return nil, err
	}
	return m, nil
}

// Close frees the engine's model.
func (m *Master) Close() { m.model.Close() }

// Size counts the columns, and the inactive triangles.
func (m *Master) Size() int { return len(m.Columns) + m.inactive }

// Extent counts the rows and the columns, which take the memory.
func (m *Master) Extent() int { return len(m.rows) + len(m.Columns) }

// Allows reports whether an empty triangle lies in the face, which allows all its sides.
func (m *Master) Allows(t geom.Triangle) bool {
	for k, a := range t {
		if b := t[(k+1)%3]; !m.pricer.Allows(geom.Edge{a, b}) || !m.mesh.Fits(a, b) {
			return false
		}
	}
	return true
}

func (m *Master) hasRow(e geom.Edge) bool {
	_, known := m.rowOf[e]
	return known
}

// Lacks reports whether a triangle is new to the master.
func (m *Master) Lacks(t geom.Triangle) bool {
	if t = arrays.LeastFirst(t); m.mesh.Has(t) {
		return false
	}
	i, known := m.rowOf[geom.Edge{t[0], t[1]}]
	if !known {
		return true
	}
	j := m.rows[i].latest
	for j >= 0 && m.Columns[j] != t {
		j = m.links[j].earlier
	}
	return j < 0
}

// Add adds the candidates that are new, and reports whether there were any.
func (m *Master) Add(triangles []geom.Triangle) (changed bool) {
	for _, t := range triangles {
		if m.Lacks(t) {
			m.activateUnder(t)
			m.record(t)
			changed = true
		}
	}
	return changed
}

// record notes a column and its new rows.
func (m *Master) record(t geom.Triangle) {
	t = arrays.LeastFirst(t)
	rows := [4]int32{3: -1}
	for k := range t {
		e, _ := side(t, k)
		rows[k] = m.row(e)
	}
	if v := m.pricer.Covered(t); v >= 0 && m.pricer.HasCredit(v) {
		rows[3] = m.row(geom.Edge{v, v})
	}
	first := &m.rows[rows[0]]
	m.links = append(m.links, links{rows, first.latest})
	first.latest, m.Columns = int32(len(m.Columns)), append(m.Columns, t)
}

// row returns the row of an edge or a point. A new one takes the pricer's dual for its reference.
func (m *Master) row(e geom.Edge) int32 {
	if i, known := m.rowOf[e]; known {
		return i
	}
	r := row{edge: e, beside: [2]int32{-1, -1}, index: -1, latest: -1}
	if r.isPoint() {
		r.rhs, r.reference = 1, m.pricer.Credit(e[0])
	} else {
		r.beside[0], _ = m.mesh.Left(e[0], e[1])
		r.beside[1], _ = m.mesh.Left(e[1], e[0])
		r.rhs, r.reference = min(0, r.beside[0])-min(0, r.beside[1]), m.pricer.Share(e)
	}
	m.rowOf[e], m.rows = int32(len(m.rows)), append(m.rows, r)
	return int32(len(m.rows) - 1)
}

func (m *Master) referenceCost(j int) float64 {
	var cost int64
	for i, sign := range m.entries(j) {
		switch r := &m.rows[i]; {
		case r.isPoint():
			cost -= r.reference
		case sign < 0:
			cost += m.pricer.Units.Length(r.edge[0], r.edge[1]) - r.reference
		default:
			cost += r.reference
		}
	}
	return float64(cost) / m.unit
}

// send gives the engine the rows that have come to life, and the new columns.
func (m *Master) send() error {
	var rows []lp.Row
	for i := range m.rows {
		if r := &m.rows[i]; r.index < 0 && m.live(r) {
			r.index = int32(m.sent.rows + len(rows))
			rows = append(rows, lp.Row{Lower: float64(r.rhs), Upper: float64(r.rhs), Entries: m.waiting[int32(i)]})
			delete(m.waiting, int32(i))
		}
	}
	columns := make([]lp.Column, 0, len(m.Columns)-m.sent.columns)
	entries := make([]lp.Entry, 0, 4*cap(columns))
	for j := m.sent.columns; j < len(m.Columns); j++ {
		first := len(entries)
		for i, sign := range m.entries(j) {
			if index := m.rows[i].index; index >= 0 {
				entries = append(entries, lp.Entry{Index: index, Value: float64(sign)})
			} else {
				m.waiting[i] = append(m.waiting[i], lp.Entry{Index: int32(j), Value: float64(sign)})
			}
		}
		columns = append(columns, lp.Column{Cost: m.referenceCost(j), Upper: math.Inf(1), Entries: entries[first:]})
	}
	m.sent.rows, m.sent.columns = m.sent.rows+len(rows), len(m.Columns)
	if err := m.model.AddRows(rows); err != nil {
		return err
	}
	return m.model.AddColumns(columns)
}

// Solve solves the LP. It gives the pricer the credits, and returns the shares.
func (m *Master) Solve(ctx context.Context) (shares []pricing.Share, err error) {
	if len(m.Columns) == 0 {
		return nil, nil
	}
	if m.sent.columns < len(m.Columns) {
		if err := m.send(); err != nil {
			return nil, err
		}
	}
	if m.solution, err = m.model.Solve(ctx); err != nil {
		return nil, err
	}
	if m.solution.Status != lp.Optimal {
		return nil, fmt.Errorf("%w: the LP engine finds no optimum for a feasible master", faces.ErrInternal)
	}
	for i := range m.rows {
		if r := &m.rows[i]; r.isPoint() {
			m.pricer.SetCredit(r.edge[0], m.dual(r))
		} else if r.index >= 0 {
			shares = append(shares, pricing.Share{Edge: r.edge, Value: m.dual(r)})
		}
	}
	return shares, nil
}

// dual returns the share or the credit that the solution gives a row.
func (m *Master) dual(r *row) int64 {
	if r.index < 0 {
		return r.reference
	}
	const most = pricing.MaxShare
	correction := int64(math.Round(max(-most, min(most, m.solution.Dual[r.index]*m.unit))))
	if !r.isPoint() {
		correction = -correction
	}
	return max(-most, min(most, r.reference+correction))
}

// Recentre makes the last duals the reference, so that the next only have to correct their rounding errors.
func (m *Master) Recentre() error {
	for i := range m.rows {
		m.rows[i].reference = m.dual(&m.rows[i])
	}
	return m.resendCosts()
}

// Penalise raises the cost of the artificial columns, and reports false if none is in use or it can go no higher.
func (m *Master) Penalise() (bool, error) {
	used := slices.ContainsFunc(m.artificial, func(j int32) bool { return m.solution.Primal[j] > WholeTolerance })
	if !used || m.penalty*m.unit > pricing.MaxShare/16 {
		return false, nil
	}
	m.penalty = max(typicalCost, 4*m.penalty)
	return true, m.resendCosts()
}

func (m *Master) resendCosts() error {
	all, costs := make([]int32, len(m.Columns)), make([]float64, len(m.Columns))
	for j := range m.Columns {
		all[j], costs[j] = int32(j), m.referenceCost(j)
	}
	for _, j := range m.artificial {
		costs[j] += m.penalty
	}
	return m.model.SetCosts(all, costs)
}

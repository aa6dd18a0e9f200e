// Package lu factorises a simplex basis, solves with it, and follows its changes by Forrest-Tomlin updates.
//
// After k updates B⁻¹ = U⁻¹ Rₖ … R₁ L⁻¹, where each R changes one element of a vector. A column of the basis takes the
// number of its pivot row, so L and U have their pivots on the diagonal, are triangular in an order of their own, and
// solves work in place.
package lu

import (
	"math"

	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/sparse"
)

// MaxUpdates is how many updates a factorisation can take.
const MaxUpdates = 4096

// minPivot is the magnitude below which an entry cannot be a pivot.
const minPivot = 1e-11

// triangle is a triangular matrix without its diagonal.
type triangle struct {
	columns, rows sparse.Lists
	order         []int32 // pivots in order of elimination; -1 where an update has moved one to the end
	rank          []int32 // the inverse of order
}

// Factor is the factorisation of a square matrix. Its zero value is ready for Build.
type Factor struct {
	l, u     triangle
	hasL     bool
	diagonal []float64 // of U; L's is 1
	etas     etas

	spike, pivotRow []lp.Entry // the halfway results that Update needs
	queue           queue
	builder         builder

	buildWork, updateWork int // entries touched by Build, and by solves because of updates
}

// Build factorises the matrix whose k-th column is list basis[k] of columns, and reorders basis to match the pivot
// rows. If the matrix is singular, it leaves out dependent columns: where basis[i] is then -1, it used the i-th unit
// column.
func (f *Factor) Build(columns *sparse.Lists, basis []int32) {
	n := len(basis)
	b := &f.builder
	f.diagonal = sparse.Filled(f.diagonal, n, 1)
	f.l.columns.Reset(n)
	f.l.order = f.l.order[:0]
	f.hasL = false
	b.start(f, columns, basis)
	b.columnSingletons()
	b.rowSingletons()
	b.kernel()
	b.finish(basis)

	f.l.rank = sparse.Zeroed(f.l.rank, n)
	for r, i := range f.l.order {
		f.l.rank[i] = int32(r)
	}
	f.u.order = append(f.u.order[:0], f.l.order...)
	f.u.rank = append(f.u.rank[:0], f.l.rank...)
	f.u.rows.Transpose(&f.u.columns, n)
	if f.hasL {
		f.l.rows.Transpose(&f.l.columns, n)
	}
	f.etas.reset(n)
	f.queue.reset(n + MaxUpdates)
	f.buildWork, f.updateWork = b.work, 0
}

// Updates is the number of updates since Build.
func (f *Factor) Updates() int { return len(f.etas.pivot) }

// builder is the state of an elimination. Columns go by their place in the basis as it was given.
type builder struct {
	f             *Factor
	columns, rows sparse.Lists // of the matrix
	upper         sparse.Lists // U by column
	rowOf         []int32      // by column: its pivot row, or -1
	done          []bool       // by row
	count         []int32
	pending       []int32
	scratch       []lp.Entry
	active        active
	work          int
}

func (b *builder) start(f *Factor, columns *sparse.Lists, basis []int32) {
	n := len(basis)
	b.f, b.work = f, n
	b.columns.Reset(n)
	for k, j := range basis {
		b.columns.Set(int32(k), columns.At(j))
		b.work += len(columns.At(j))
	}
	b.rows.Transpose(&b.columns, n)
	b.upper.Reset(n)
	b.rowOf = sparse.Filled(b.rowOf, n, -1)
	b.done = sparse.Zeroed(b.done, n)
	b.count = sparse.Zeroed(b.count, n)
}

// pivot records the next pivot, and the multipliers that eliminate the rest of its column.
func (b *builder) pivot(i, k int32, value float64, multipliers []lp.Entry) {
	b.rowOf[k], b.done[i] = i, true
	b.f.diagonal[i] = value
	b.f.l.order = append(b.f.l.order, i)
	if len(multipliers) > 0 {
		b.f.l.columns.Set(i, multipliers)
		b.f.hasL = true
	}
}

// split gives U the entries of column k in the rows that have pivots, and returns the others in scratch space.
func (b *builder) split(k int32) []lp.Entry {
	column, above := b.columns.At(k), 0
	b.scratch = b.scratch[:0]
	for _, e := range column {
		if b.done[e.Index] {
			column[above] = e
			above++
		} else {
			b.scratch = append(b.scratch, e)
		}
	}
	b.upper.Set(k, column[:above])
	return b.scratch
}

// columnSingletons pivots on columns with one entry left, which needs no arithmetic.
func (b *builder) columnSingletons() {
	b.pending = b.pending[:0]
	for k := range int32(len(b.count)) {
		if b.count[k] = int32(len(b.columns.At(k))); b.count[k] == 1 {
			b.pending = append(b.pending, k)
		}
	}
	for next := 0; next < len(b.pending); next++ {
		k := b.pending[next]
		for _, p := range b.columns.At(k) {
			if b.done[p.Index] || math.Abs(p.Value) < minPivot {
				continue
			}
			b.split(k)
			b.pivot(p.Index, k, p.Value, nil)
			for _, e := range b.rows.At(p.Index) {
				if b.count[e.Index]--; b.count[e.Index] == 1 {
					b.pending = append(b.pending, e.Index)
				}
			}
			break
		}
	}
}

// rowSingletons pivots on rows with one entry left, which changes no other column.
func (b *builder) rowSingletons() {
	b.pending = b.pending[:0]
	for i := range int32(len(b.count)) {
		b.count[i] = 0
		if b.done[i] {
			continue
		}
		// A column pivoted so far has no entry in a row that is left.
		if b.count[i] = int32(len(b.rows.At(i))); b.count[i] == 1 {
			b.pending = append(b.pending, i)
		}
	}
	for next := 0; next < len(b.pending); next++ {
		i := b.pending[next]
		for _, p := range b.rows.At(i) {
			if b.rowOf[p.Index] >= 0 || math.Abs(p.Value) < minPivot {
				continue
			}
			multipliers := b.multipliers(b.split(p.Index), i, p.Value)
			b.pivot(i, p.Index, p.Value, multipliers)
			for _, e := range multipliers {
				if b.count[e.Index]--; b.count[e.Index] == 1 {
					b.pending = append(b.pending, e.Index)
				}
			}
			break
		}
	}
}

// multipliers divides a column, less its pivot, by that pivot. The column may be the scratch space, as the result is.
func (b *builder) multipliers(column []lp.Entry, i int32, pivot float64) []lp.Entry {
	b.scratch = b.scratch[:0]
	for _, e := range column {
		if e.Index != i {
			b.scratch = append(b.scratch, lp.Entry{Index: e.Index, Value: e.Value / pivot})
		}
	}
	return b.scratch
}

// finish numbers the columns by their pivot rows, and gives unit columns to the rows that have none.
func (b *builder) finish(basis []int32) {
	f := b.f
	b.pending = append(b.pending[:0], basis...)
	for i, done := range b.done {
		if !done {
			basis[i] = -1
			f.l.order = append(f.l.order, int32(i))
		}
	}
	f.u.columns.Reset(len(basis))
	for k, i := range b.rowOf {
		if i >= 0 {
			basis[i] = b.pending[k]
			f.u.columns.Set(i, b.upper.At(int32(k)))
		}
	}
}

package lu

import (
	"math"

	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/sparse"
)

const (
	threshold   = 0.1 // least ratio of a pivot to the largest entry of its column
	searchLimit = 4   // rows and columns to examine for a pivot, once there is a candidate
)

// active is the submatrix that is still to be eliminated.
type active struct {
	columns               sparse.Lists
	rows                  sparse.Lists // indices only
	largest               []float64    // by column; 0 when not known
	rowsBySize, colBySize buckets
	multiplier            []float64 // by row; zero between pivots
	met                   []bool    // by row; false between columns
	pivotRow              []lp.Entry
}

// kernel eliminates what the singleton passes left, by Markowitz's rule with threshold pivoting.
func (b *builder) kernel() {
	n := len(b.done)
	if len(b.f.l.order) == n {
		return
	}
	a := &b.active
	a.columns.Reset(n)
	a.largest = sparse.Zeroed(a.largest, n)
	a.multiplier = sparse.Zeroed(a.multiplier, n)
	a.met = sparse.Zeroed(a.met, n)
	a.rowsBySize.reset(n)
	a.colBySize.reset(n)
	for k := range int32(n) {
		if b.rowOf[k] < 0 {
			a.columns.Set(k, b.split(k))
			a.colBySize.put(k, len(a.columns.At(k)))
		}
	}
	a.rows.Transpose(&a.columns, n)
	for i := range int32(n) {
		a.rowsBySize.put(i, len(a.rows.At(i)))
	}
	for left := n - len(b.f.l.order); left > 0; left-- {
		p := a.search(left)
		if p.value == 0 {
			return
		}
		b.eliminate(p)
	}
}

type candidate struct {
	row, column int32
	value       float64
	fill        int // Markowitz's bound on the entries that the pivot creates
}

// search returns a stable pivot that creates little fill, or one of value 0 if the rest of the matrix is singular.
func (a *active) search(maxSize int) candidate {
	best, examined := candidate{fill: math.MaxInt}, 0
	enough := func(size int) bool {
		examined++
		return best.value != 0 && (examined >= searchLimit || best.fill <= (size-1)*(size-1))
	}
	for size := 1; size <= maxSize; size++ {
		for k := a.colBySize.first[size]; k >= 0; k = a.colBySize.next[k] {
			for _, e := range a.columns.At(k) {
				a.consider(&best, e.Index, k, e.Value)
			}
			if enough(size) {
				return best
			}
		}
		for i := a.rowsBySize.first[size]; i >= 0; i = a.rowsBySize.next[i] {
			for _, e := range a.rows.At(i) {
				if column := a.columns.At(e.Index); (size-1)*(len(column)-1) < best.fill {
					a.consider(&best, i, e.Index, valueAt(column, i))
				}
			}
			if enough(size) {
				return best
			}
		}
	}
	return best
}

func valueAt(column []lp.Entry, i int32) float64 {
	for _, e := range column {
		if e.Index == i {
			return e.Value
		}
	}
	return 0
}

func (a *active) consider(best *candidate, i, k int32, value float64) {
	column, size := a.columns.At(k), math.Abs(value)
	fill := (len(a.rows.At(i)) - 1) * (len(column) - 1)
	if fill > best.fill || fill == best.fill && size <= math.Abs(best.value) {
		return
	}
	if a.largest[k] == 0 {
		for _, e := range column {
			a.largest[k] = max(a.largest[k], math.Abs(e.Value))
		}
	}
	if size >= minPivot && size >= threshold*a.largest[k] {
		*best = candidate{i, k, value, fill}
	}
}

func (b *builder) eliminate(p candidate) {
	a := &b.active
	for _, e := range a.columns.At(p.column) {
		a.rows.Remove(e.Index, p.column)
	}
	multipliers := b.multipliers(a.columns.At(p.column), p.row, p.value)
	b.pivot(p.row, p.column, p.value, multipliers)
	a.colBySize.put(p.column, 0)
	a.rowsBySize.put(p.row, 0)
	for _, e := range multipliers {
		a.multiplier[e.Index] = e.Value
	}
	a.pivotRow = append(a.pivotRow[:0], a.rows.At(p.row)...)
	for _, e := range a.pivotRow {
		k := e.Index
		value := a.columns.Remove(k, p.row)
		b.upper.Append(k, p.row, value)
		a.subtract(k, value, multipliers)
		a.largest[k] = 0
		a.colBySize.put(k, len(a.columns.At(k)))
		b.work += 1 + len(a.columns.At(k))/4
	}
	for _, e := range multipliers {
		a.multiplier[e.Index] = 0
		a.rowsBySize.put(e.Index, len(a.rows.At(e.Index)))
	}
}

// subtract takes value times the multipliers from column k.
func (a *active) subtract(k int32, value float64, multipliers []lp.Entry) {
	column := a.columns.At(k)
	for at := len(column) - 1; at >= 0; at-- { // backwards, because removal moves the last entry
		i := column[at].Index
		if a.multiplier[i] == 0 {
			continue
		}
		a.met[i] = true
		if column[at].Value -= value * a.multiplier[i]; math.Abs(column[at].Value) <= sparse.Tiny {
			a.columns.Remove(k, i)
			a.rows.Remove(i, k)
		}
	}
	for _, e := range multipliers {
		if fill := -value * e.Value; !a.met[e.Index] && math.Abs(fill) > sparse.Tiny {
			a.columns.Append(k, e.Index, fill)
			a.rows.Append(e.Index, k, 0)
		}
		a.met[e.Index] = false
	}
}

// Package crash picks a starting basis.
package crash

import (
	"math"

	"github.com/mwtcg/mwtcg/internal/lp/sparse"
)

// minPivot is the least ratio of a pivot to the largest entry of its column.
const minPivot = 0.1

// Basis returns, for each row, the column to make basic in place of the row's slack, or -1. The basis is triangular.
//
// It takes only columns that an equality row forces: the last one left in the row, first among all that may enter, then
// among those that cost nothing, which leave the duals at zero. A triangulation is thus peeled from its boundary,
// breadth first. That keeps the chains of substitution short, and so the inverse sparse.
func Basis(columns, rows *sparse.Lists, equality func(row int32) bool, mayEnter, costless func(int32) bool) []int32 {
	p := peeler{
		columns: columns, rows: rows, equality: equality,
		basic: sparse.Filled[int32](nil, rows.Len(), -1),
		open:  make([]bool, columns.Len()),
	}
	for j := range p.open {
		p.open[j] = mayEnter(int32(j))
	}
	p.peel()
	for j := range p.open {
		p.open[j] = p.open[j] && costless(int32(j))
	}
	p.peel()
	return p.basic
}

type peeler struct {
	columns, rows *sparse.Lists
	equality      func(row int32) bool
	basic         []int32
	open          []bool // by column: may still be taken
}

func (p *peeler) peel() {
	count := make([]int32, p.rows.Len())
	var queue []int32
	for i := range int32(len(count)) {
		for _, e := range p.rows.At(i) {
			if p.open[e.Index] {
				count[i]++
			}
		}
		if count[i] == 1 {
			queue = append(queue, i)
		}
	}
	for next := 0; next < len(queue); next++ {
		i := queue[next]
		j := p.pivot(i)
		if j < 0 {
			continue
		}
		p.basic[i], p.open[j] = j, false
		for _, e := range p.columns.At(j) {
			if count[e.Index]--; count[e.Index] == 1 {
				queue = append(queue, e.Index)
			}
		}
	}
}

// pivot returns the open column of row i, if one is left and it makes a stable pivot, or else -1.
func (p *peeler) pivot(i int32) int32 {
	if !p.equality(i) {
		return -1
	}
	for _, e := range p.rows.At(i) {
		if !p.open[e.Index] {
			continue
		}
		for _, other := range p.columns.At(e.Index) {
			if math.Abs(e.Value) < minPivot*math.Abs(other.Value) {
				return -1
			}
		}
		return e.Index
	}
	return -1
}

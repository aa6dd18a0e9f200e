package lu

import (
	"math"

	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/sparse"
)

// denseShare says when a plain loop beats the queue: with more than one element in so many not zero.
const denseShare = 10

// Solve replaces v with B⁻¹v (FTRAN).
func (f *Factor) Solve(v *sparse.Vector) {
	f.solveLower(v)
	f.substitute(v, &f.u, &f.u.columns, f.diagonal, true)
}

// SolveEntering is Solve for the column that the next Update brings in.
func (f *Factor) SolveEntering(v *sparse.Vector) {
	f.solveLower(v)
	f.spike = gather(f.spike, v)
	f.substitute(v, &f.u, &f.u.columns, f.diagonal, true)
}

// SolveTransposed replaces v with B⁻ᵀv (BTRAN).
func (f *Factor) SolveTransposed(v *sparse.Vector) {
	f.substitute(v, &f.u, &f.u.rows, f.diagonal, false)
	f.solveLowerTransposed(v)
}

// SolveLeaving sets v to row i of B⁻¹, for the column i that the next Update replaces.
func (f *Factor) SolveLeaving(i int32, v *sparse.Vector) {
	v.Clear()
	v.Add(i, 1)
	f.substitute(v, &f.u, &f.u.rows, f.diagonal, false)
	f.pivotRow = gather(f.pivotRow, v)
	f.solveLowerTransposed(v)
}

func (f *Factor) solveLower(v *sparse.Vector) {
	if f.hasL {
		f.substitute(v, &f.l, &f.l.columns, nil, false)
	}
	f.updateWork += f.etas.apply(v, &f.queue)
}

func (f *Factor) solveLowerTransposed(v *sparse.Vector) {
	f.updateWork += f.etas.applyTransposed(v)
	if f.hasL {
		f.substitute(v, &f.l, &f.l.rows, nil, true)
	} else {
		prune(v)
	}
}

// substitute solves with a triangular matrix, given as the lists to scatter from each pivot. A nil diagonal is all
// ones.
func (f *Factor) substitute(v *sparse.Vector, t *triangle, lists *sparse.Lists, diagonal []float64, reverse bool) {
	x, q := v.Value, &f.queue
	if len(v.Index)*denseShare > len(x) {
		f.substituteDense(v, t, lists, diagonal, reverse)
		return
	}
	var mirror int32
	if reverse {
		mirror = q.mirror
	}
	for _, i := range v.Index {
		q.push(t.rank[i] ^ mirror)
	}
	index := v.Index[:0]
	for key := q.pop(); key >= 0; key = q.pop() {
		i := t.order[key^mirror]
		value := x[i]
		if math.Abs(value) <= sparse.Tiny {
			x[i] = 0
			continue
		}
		if diagonal != nil {
			value /= diagonal[i]
			x[i] = value
		}
		index = append(index, i)
		list := lists.At(i)
		for _, e := range list {
			old := x[e.Index]
			if old == 0 {
				q.push(t.rank[e.Index] ^ mirror)
			}
			x[e.Index] = old - value*e.Value
		}
		if int(key^mirror) >= len(x) {
			f.updateWork += len(list)
		}
	}
	v.Index = index
}

func (f *Factor) substituteDense(v *sparse.Vector, t *triangle, lists *sparse.Lists, diagonal []float64, reverse bool) {
	x, index := v.Value, v.Index[:0]
	rank, end, step := 0, len(t.order), 1
	if reverse {
		rank, end, step = end-1, -1, -1
	}
	for ; rank != end; rank += step {
		i := t.order[rank]
		if i < 0 {
			continue
		}
		value := x[i]
		if math.Abs(value) <= sparse.Tiny {
			x[i] = 0
			continue
		}
		if diagonal != nil {
			value /= diagonal[i]
			x[i] = value
		}
		index = append(index, i)
		list := lists.At(i)
		for _, e := range list {
			x[e.Index] -= value * e.Value
		}
		if rank >= len(x) {
			f.updateWork += len(list)
		}
	}
	v.Index = index
}

func gather(entries []lp.Entry, v *sparse.Vector) []lp.Entry {
	entries = entries[:0]
	for _, i := range v.Index {
		if math.Abs(v.Value[i]) > sparse.Tiny {
			entries = append(entries, lp.Entry{Index: i, Value: v.Value[i]})
		}
	}
	return entries
}

func prune(v *sparse.Vector) {
	index := v.Index[:0]
	for _, i := range v.Index {
		if math.Abs(v.Value[i]) > sparse.Tiny {
			index = append(index, i)
		} else {
			v.Value[i] = 0
		}
	}
	v.Index = index
}

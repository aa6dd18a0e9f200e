package lu

import (
	"math"

	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/sparse"
)

// wearRatio is how many entries the updates may add to the solves for each one that Build touched. It is tuned on
// triangle masters.
const wearRatio = 40

// Update replaces column i of the basis, after SolveLeaving for i and SolveEntering for the new column. The pivot is
// element i of the latter's result. At most MaxUpdates may follow a Build.
func (f *Factor) Update(i int32, pivot float64) {
	u := &f.u
	for _, e := range u.columns.At(i) {
		u.rows.Remove(e.Index, i)
	}
	for _, e := range u.rows.At(i) {
		u.columns.Remove(e.Index, i)
	}
	u.rows.Clear(i)
	f.spike = without(f.spike, i, 1)
	u.columns.Set(i, f.spike)
	for _, e := range f.spike {
		u.rows.Append(e.Index, i, e.Value)
	}
	u.order[u.rank[i]] = -1
	u.rank[i] = int32(len(u.order))
	u.order = append(u.order, i)

	// Row i of U⁻¹, scaled to 1 at i, combines the rows of U into one that is zero off the diagonal.
	f.etas.add(i, without(f.pivotRow, i, f.diagonal[i]))
	f.diagonal[i] *= pivot
}

// Worn reports whether it is time to Build again: the updates are used up, or have cost the solves more than that
// would.
func (f *Factor) Worn() bool {
	return f.Updates() >= MaxUpdates || f.updateWork > wearRatio*f.buildWork
}

// without drops entry i and scales the others, in place.
func without(entries []lp.Entry, i int32, scale float64) []lp.Entry {
	kept := entries[:0]
	for _, e := range entries {
		if e.Index != i {
			kept = append(kept, lp.Entry{Index: e.Index, Value: e.Value * scale})
		}
	}
	return kept
}

// etas are the row operations of the updates. The t-th adds the product of list t with a vector to its element
// pivot[t].
type etas struct {
	pivot   []int32
	lists   sparse.Lists
	readers sparse.Lists // the transpose of lists, each in order of t
	sum     []float64    // by eta; zero between solves
	entries int
}

func (r *etas) reset(n int) {
	r.pivot, r.sum, r.entries = r.pivot[:0], r.sum[:0], 0
	r.lists.Reset(0)
	r.readers.Reset(n)
}

func (r *etas) add(pivot int32, entries []lp.Entry) {
	t := int32(len(r.pivot))
	r.pivot, r.sum = append(r.pivot, pivot), append(r.sum, 0)
	r.lists.Extend(entries)
	for _, e := range entries {
		r.readers.Append(e.Index, t, e.Value)
	}
	r.entries += len(entries)
}

// apply applies the etas in order, and returns the work done. For a sparse vector it visits only those that read it.
func (r *etas) apply(v *sparse.Vector, q *queue) (work int) {
	if len(v.Index)*denseShare > len(v.Value) {
		for t, i := range r.pivot {
			sum := 0.0
			for _, e := range r.lists.At(int32(t)) {
				sum += e.Value * v.Value[e.Index]
			}
			if math.Abs(sum) > sparse.Tiny {
				v.Add(i, sum)
			}
		}
		return r.entries
	}
	for _, i := range v.Index {
		work += r.announce(i, v.Value[i], -1, q)
	}
	for t := q.pop(); t >= 0; t = q.pop() {
		sum := r.sum[t]
		r.sum[t] = 0
		if math.Abs(sum) > sparse.Tiny {
			v.Add(r.pivot[t], sum)
			work += r.announce(r.pivot[t], sum, t, q)
		}
	}
	return work
}

// announce passes a change of element i to the etas after the given one that read it.
func (r *etas) announce(i int32, change float64, after int32, q *queue) (work int) {
	readers := r.readers.At(i)
	for k := len(readers) - 1; k >= 0 && readers[k].Index > after; k-- {
		t := readers[k].Index
		r.sum[t] += change * readers[k].Value
		q.push(t)
		work += 2
	}
	return work
}

func (r *etas) applyTransposed(v *sparse.Vector) (work int) {
	for t := len(r.pivot) - 1; t >= 0; t-- {
		if value := v.Value[r.pivot[t]]; math.Abs(value) > sparse.Tiny {
			list := r.lists.At(int32(t))
			for _, e := range list {
				v.Add(e.Index, value*e.Value)
			}
			work += 2 * len(list)
		}
	}
	return work + len(r.pivot)/2
}

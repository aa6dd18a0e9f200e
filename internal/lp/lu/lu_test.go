package lu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/sparse"
)

// oracle solves ax = b by Gaussian elimination with partial pivoting. It destroys a.
func oracle(a [][]float64, b []float64) []float64 {
	x := slices.Clone(b)
	for k := range a {
		p := k
		for i := k; i < len(a); i++ {
			if math.Abs(a[i][k]) > math.Abs(a[p][k]) {
				p = i
			}
		}
		a[k], a[p], x[k], x[p] = a[p], a[k], x[p], x[k]
		for i := range a {
			if f := a[i][k] / a[k][k]; i != k && f != 0 {
				for j := k; j < len(a); j++ {
					a[i][j] -= f * a[k][j]
				}
				x[i] -= f * x[k]
			}
		}
	}
	for k := range a {
		x[k] /= a[k][k]
	}
	return x
}

type fixture struct {
	*testing.T
	random  *rand.Rand
	columns sparse.Lists
	basis   []int32
	factor  Factor
}

// entries returns up to count entries of a random vector, none of them at skip.
func (f *fixture) entries(n, count, skip int) []lp.Entry {
	var entries []lp.Entry
	for _, i := range f.random.Perm(n)[:min(n, count)] {
		if i != skip {
			entries = append(entries, lp.Entry{Index: int32(i), Value: float64(1 - 2*f.random.IntN(2))})
		}
	}
	return entries
}

// fill makes a basis that is nonsingular, because it is a permutation of a diagonally dominant matrix.
func (f *fixture) fill(n, perColumn int) {
	f.columns.Reset(0)
	f.basis = f.basis[:0]
	for k, i := range f.random.Perm(n) {
		entries := f.entries(n, f.random.IntN(perColumn+1), i)
		f.columns.Extend(append(entries, lp.Entry{Index: int32(i), Value: float64(len(entries) + 1)}))
		f.basis = append(f.basis, int32(k))
	}
}

func (f *fixture) vector(entries []lp.Entry) *sparse.Vector {
	v := new(sparse.Vector)
	v.Reset(len(f.basis))
	for _, e := range entries {
		v.Add(e.Index, e.Value)
	}
	return v
}

// expect compares a solve with the oracle's, and checks that its index lists each nonzero once.
func (f *fixture) expect(got *sparse.Vector, rhs []lp.Entry, transposed bool) {
	f.Helper()
	a := make([][]float64, len(f.basis))
	for i := range a {
		a[i] = make([]float64, len(a))
	}
	for k, j := range f.basis {
		column := []lp.Entry{{Index: int32(k), Value: 1}}
		if j >= 0 {
			column = f.columns.At(j)
		}
		for _, e := range column {
			if transposed {
				a[k][e.Index] = e.Value
			} else {
				a[e.Index][k] = e.Value
			}
		}
	}
	listed := make([]int, len(a))
	for _, i := range got.Index {
		listed[i]++
	}
	for i, want := range oracle(a, f.vector(rhs).Value) {
		x := got.Value[i]
		if near := math.Abs(x-want) <= 1e-8*(1+math.Abs(want)); !near || listed[i] > 1 || (x != 0) != (listed[i] == 1) {
			f.Fatalf("size %d, %d updates, transposed %t: element %d is %v and listed %d times, want %v",
				len(a), f.factor.Updates(), transposed, i, x, listed[i], want)
		}
	}
}

// checkSolves tries right-hand sides for both the sparse and the dense loops.
func (f *fixture) checkSolves() {
	f.Helper()
	for _, count := range []int{1, len(f.basis)} {
		rhs := f.entries(len(f.basis), count, -1)
		v, w := f.vector(rhs), f.vector(rhs)
		f.factor.Solve(v)
		f.expect(v, rhs, false)
		f.factor.SolveTransposed(w)
		f.expect(w, rhs, true)
	}
}

// replace brings a random column into the basis, on its largest pivot.
func (f *fixture) replace() {
	f.Helper()
	entries := f.entries(len(f.basis), 3, -1)
	column, row := f.vector(entries), f.vector(nil)
	f.factor.SolveEntering(column)
	f.expect(column, entries, false)
	i := column.Index[0]
	for _, k := range column.Index {
		if math.Abs(column.Value[k]) > math.Abs(column.Value[i]) {
			i = k
		}
	}
	f.factor.SolveLeaving(i, row)
	f.expect(row, []lp.Entry{{Index: i, Value: 1}}, true)
	f.factor.Update(i, column.Value[i])
	f.basis[i] = int32(f.columns.Len())
	f.columns.Extend(entries)
}

func TestSolvesAndUpdatesMatchOracle(t *testing.T) {
	f := fixture{T: t, random: rand.New(rand.NewPCG(1, 1))}
	for _, n := range []int{1, 2, 7, 30, 90, 12} {
		for _, perColumn := range []int{0, 1, 2, 4, 30} {
			f.fill(n, perColumn)
			for range 2 {
				f.factor.Build(&f.columns, f.basis)
				if slices.Contains(f.basis, -1) {
					t.Fatalf("size %d: a nonsingular basis lost a column", n)
				}
				for range 25 {
					f.checkSolves()
					f.replace()
				}
			}
		}
	}
}

func TestSingularBasisGetsUnitColumns(t *testing.T) {
	f := fixture{T: t, random: rand.New(rand.NewPCG(2, 2))}
	for trial := range 60 {
		f.fill(8+trial, trial%6)
		sum := f.vector(slices.Concat(f.columns.At(0), f.columns.At(1)))
		f.columns.Set(2, gather(nil, sum))
		f.columns.Set(3, nil)
		f.basis[4] = 5
		f.factor.Build(&f.columns, f.basis)
		kept := slices.DeleteFunc(slices.Clone(f.basis), func(j int32) bool { return j < 0 })
		if len(kept) != len(f.basis)-3 {
			t.Fatalf("trial %d: kept %d of %d columns, of which 3 were dependent", trial, len(kept), len(f.basis))
		}
		f.checkSolves()
		f.replace()
		f.checkSolves()
	}
}

func TestQueueDrainsInOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	var q queue
	q.reset(50_000)
	for range 20 {
		var want, got []int32
		push := func(key int32) {
			q.push(key)
			want = append(want, key)
		}
		for range 30 {
			push(random.Int32N(40_000))
		}
		for key := q.pop(); key >= 0; key = q.pop() {
			if got = append(got, key); key < 40_000 && random.IntN(2) == 0 {
				push(key + 1 + random.Int32N(1<<random.IntN(14)))
			}
		}
		slices.Sort(want)
		if want = slices.Compact(want); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

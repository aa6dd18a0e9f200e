package simplex_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/lptest"
	"github.com/mwtcg/mwtcg/internal/lp/simplex"
)

type recorded struct {
	lp.Model
	problem lptest.Problem
}

func build(t *testing.T, edits ...lptest.Edit) *recorded {
	t.Helper()
	m, err := simplex.New()
	if err != nil {
		t.Fatal(err)
	}
	r := &recorded{Model: m}
	r.edit(t, edits...)
	return r
}

func (r *recorded) edit(t *testing.T, edits ...lptest.Edit) {
	t.Helper()
	for _, e := range edits {
		r.problem.Record(e)
		if err := e.Apply(r); err != nil {
			t.Fatal(err)
		}
	}
}

func (r *recorded) prove(t *testing.T) lp.Solution {
	t.Helper()
	s, err := r.Solve(t.Context())
	if err = errors.Join(err, r.problem.Verify(s)); err != nil {
		t.Fatal(err)
	}
	return s
}

func TestPrimalSurvivesDegeneracy(t *testing.T) {
	for _, edits := range [][]lptest.Edit{lptest.Wheel(31, 1), lptest.Wheel(37, 1)} {
		r := build(t, edits[0])
		r.prove(t)
		r.edit(t, edits[1:]...)
		if perturbed, err := simplex.Primal(t.Context(), r.Model); err != nil || !perturbed {
			t.Fatalf("perturbed %t, error %v", perturbed, err)
		}
		if warm, cold := r.prove(t), build(t, edits...).prove(t); warm.Iterations*10 > cold.Iterations {
			t.Errorf("the primal method left %d pivots to do, of %d from cold", warm.Iterations, cold.Iterations)
		}
	}
}

// With no costs at all, every dual pivot is degenerate.
func TestDualSurvivesDegeneracy(t *testing.T) {
	edits := lptest.General(2, 200, 300, 0)
	for j := range edits[0].Columns {
		edits[0].Columns[j].Cost = 0
	}
	r := build(t, edits...)
	r.prove(t)
	if !simplex.Perturbed(r.Model) {
		t.Error("the model was not degenerate enough to be perturbed")
	}
}

// A master's rows are dependent, so no basis of columns alone is regular.
func TestSingularBasisIsRepaired(t *testing.T) {
	edits := lptest.Wheel(15, 1)
	want := build(t, edits...).prove(t)
	for seed := range uint64(10) {
		var basis []int32
		for _, j := range rand.New(rand.NewPCG(seed, 1)).Perm(len(want.Primal))[:len(want.Dual)] {
			basis = append(basis, int32(j))
		}
		r := build(t, edits...)
		simplex.ForceBasis(r.Model, basis)
		if got := r.prove(t); math.Abs(got.Objective-want.Objective) > 1e-9 {
			t.Errorf("seed %d: objective %v, want %v", seed, got.Objective, want.Objective)
		}
	}
}

func TestDualsAreAccurate(t *testing.T) {
	for _, edits := range [][]lptest.Edit{lptest.Wheel(31, 1), lptest.Grid(1, 3000, 6)} {
		s, j := build(t, edits...).prove(t), 0
		for _, e := range edits {
			for _, c := range e.Columns {
				reduced, magnitude := c.Cost, 1+math.Abs(c.Cost)
				for _, entry := range c.Entries {
					reduced -= entry.Value * s.Dual[entry.Index]
					magnitude += math.Abs(s.Dual[entry.Index])
				}
				if s.Primal[j] > lp.Tolerance && math.Abs(reduced) > 1e-15*magnitude {
					t.Fatalf("basic column %d has reduced cost %v, from terms of size %v", j, reduced, magnitude)
				}
				j++
			}
		}
	}
}

package lp_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/blocks"
	"github.com/mwtcg/mwtcg/internal/lp/lptest"
)

// live solves after each edit, and proves each optimum independently.
func live(t *testing.T, engine lp.Engine, edits []lptest.Edit) ([]lp.Solution, error) {
	m, err := engine()
	if err != nil {
		return nil, err
	}
	defer m.Close()
	var problem lptest.Problem
	solutions := make([]lp.Solution, len(edits))
	for k, e := range edits {
		problem.Record(e)
		if err = e.Apply(m); err == nil {
			solutions[k], err = m.Solve(t.Context())
		}
		if err == nil && solutions[k].Status == lp.Optimal {
			err = problem.Verify(solutions[k])
		}
		if err != nil {
			return nil, fmt.Errorf("edit %d: %w", k, err)
		}
	}
	return solutions, nil
}

// compare requires the engines to agree after each edit, and returns one's solutions.
func compare(t *testing.T, engines map[string]lp.Engine, label string, edits []lptest.Edit) []lp.Solution {
	t.Helper()
	var want []lp.Solution
	for name, engine := range engines {
		got, err := live(t, engine, edits)
		if err != nil {
			t.Fatalf("%s on %s: %v", label, name, err)
		}
		for k, w := range want {
			if g := got[k]; g.Status != w.Status || !near(g.Objective, w.Objective) {
				t.Fatalf("%s, edit %d: %s has status %d and objective %v, the other engine %d and %v",
					label, k, name, g.Status, g.Objective, w.Status, w.Objective)
			}
		}
		want = got
	}
	return want
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-7+1e-9*math.Abs(b) }

func requireOptimal(t *testing.T, label string, solutions []lp.Solution) {
	t.Helper()
	for k, s := range solutions {
		if s.Status != lp.Optimal {
			t.Fatalf("%s, edit %d: status %d, want an optimum", label, k, s.Status)
		}
	}
}

func TestGridMasters(t *testing.T) {
	engines := lptest.Engines(t)
	for seed := range uint64(60) {
		n := []int{4, 9, 30, 100, 400}[seed%5]
		if seed == 0 {
			n = 3000
		}
		label := fmt.Sprintf("grid of %d, seed %d", n, seed)
		requireOptimal(t, label, compare(t, engines, label, lptest.Grid(seed, n, 8)))
	}
}

func TestWheelMasters(t *testing.T) {
	engines := lptest.Engines(t)
	for _, rim := range []int{5, 13, 21, 35} {
		label := fmt.Sprintf("wheel of %d", rim)
		solutions := compare(t, engines, label, lptest.Wheel(rim, 4))
		requireOptimal(t, label, solutions)
		if rim != 13 {
			continue
		}
		fractional := false
		for _, x := range solutions[len(solutions)-1].Primal {
			fractional = fractional || math.Abs(x-math.Round(x)) > 1e-6
		}
		if !fractional {
			t.Errorf("%s: the optimum is integral, but is known to be fractional", label)
		}
	}
}

// TestBranching forbids random columns, by bounds or by a big cost, and then allows them again.
func TestBranching(t *testing.T) {
	engines := lptest.Engines(t)
	for seed := range uint64(40) {
		edits := lptest.Grid(seed, 100, 10)
		if seed%2 == 1 {
			edits = lptest.Wheel(11+int(seed%5)*2, 2)
		}
		root := len(edits) - 1
		edits = append(edits, branches(seed, edits)...)
		label := fmt.Sprintf("seed %d", seed)
		solutions := compare(t, engines, label, edits)
		for k := root + 2; k < len(edits); k += 2 {
			if s, want := solutions[k], solutions[root].Objective; s.Status != lp.Optimal || !near(s.Objective, want) {
				t.Fatalf("%s, edit %d: status %d and objective %v after undoing, want %v",
					label, k, s.Status, s.Objective, want)
			}
		}
	}
}

func branches(seed uint64, master []lptest.Edit) []lptest.Edit {
	random := rand.New(rand.NewPCG(seed, 3))
	var columns []lp.Column
	for _, e := range master {
		columns = append(columns, e.Columns...)
	}
	var edits []lptest.Edit
	for round := range 8 {
		var do, undo lptest.Edit
		for range 1 + random.IntN(len(columns)/4) {
			j := int32(random.IntN(len(columns)))
			if round%2 == 0 {
				do.CostColumns, do.Costs = append(do.CostColumns, j), append(do.Costs, math.Pow10(4+round/2))
				undo.CostColumns, undo.Costs = do.CostColumns, append(undo.Costs, columns[j].Cost)
			} else {
				do.BoundColumns = append(do.BoundColumns, j)
				do.Lower, do.Upper = append(do.Lower, 0), append(do.Upper, 0)
				undo.BoundColumns, undo.Lower = do.BoundColumns, do.Lower
				undo.Upper = append(undo.Upper, math.Inf(1))
			}
		}
		edits = append(edits, do, undo)
	}
	return edits
}

func TestGeneralModels(t *testing.T) {
	engines := lptest.Engines(t)
	seen := map[lp.Status]int{}
	for seed := range uint64(500) {
		rows, columns := 1+int(seed*7%31), 1+int(seed*11%43)
		if seed%50 < 2 {
			rows, columns = 200, 300
		}
		for _, s := range compare(t, engines, fmt.Sprintf("seed %d", seed), lptest.General(seed, rows, columns, 10)) {
			seen[s.Status]++
		}
	}
	if seen[lp.Optimal] < 2000 || seen[lp.Infeasible] < 50 || seen[lp.Unbounded] < 100 {
		t.Errorf("the models do not cover every outcome well: %v", seen)
	}
}

// TestBlocks grows many small models side by side, and now and then joins two by a row or by a column.
func TestBlocks(t *testing.T) {
	for name, engine := range lptest.Engines(t) {
		models := 0
		counted := func() (lp.Model, error) {
			models++
			return engine()
		}
		engines := map[string]lp.Engine{name: engine, "blocks": blocks.New(counted, 6, parallel.NewPool(1))}
		const seeds = 30
		for seed := range uint64(seeds) {
			label := fmt.Sprintf("seed %d", seed)
			requireOptimal(t, label, compare(t, engines, label, scattered(seed)))
		}
		if models < 10*seeds {
			t.Errorf("only %d blocks", models)
		}
		for seed := range uint64(100) {
			compare(t, engines, fmt.Sprintf("general, seed %d", seed), lptest.General(seed, 1+int(seed%13), 1+int(seed%17), 6))
		}
	}
}

// scattered returns the edits of a model that is always feasible at zero, and bounded.
func scattered(seed uint64) (edits []lptest.Edit) {
	random := rand.New(rand.NewPCG(seed, 5))
	entries := func(n int) []lp.Entry {
		if n < 2 || random.IntN(10) == 0 {
			return nil
		}
		i := random.IntN(n)
		list := []lp.Entry{{Index: int32(i), Value: 1 + random.Float64()}}
		if random.IntN(3) == 0 {
			list = append(list, lp.Entry{Index: int32((i + 1 + random.IntN(n-1)) % n), Value: 1})
		}
		return list
	}
	for step := range 12 {
		var rows, columns, costs lptest.Edit
		for range 8 {
			rows.Rows = append(rows.Rows, lp.Row{Lower: -1, Upper: 1, Entries: entries(8 * step)})
			columns.Columns = append(columns.Columns, lp.Column{Cost: -random.Float64(), Upper: 2, Entries: entries(8*step + 8)})
		}
		costs.CostColumns, costs.Costs = []int32{int32(random.IntN(8*step + 8))}, []float64{random.NormFloat64()}
		edits = append(edits, rows, columns, costs)
	}
	return edits
}

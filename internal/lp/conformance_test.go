package lp_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"sync"
	"testing"

	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/blocks"
	"github.com/mwtcg/mwtcg/internal/lp/check"
	"github.com/mwtcg/mwtcg/internal/lp/lptest"
)

var inf = math.Inf(1)

func eachEngine(t *testing.T, test func(*testing.T, lp.Engine)) {
	for name, engine := range lptest.Engines(t) {
		t.Run(name, func(t *testing.T) { test(t, engine) })
		t.Run(name+" in blocks", func(t *testing.T) {
			test(t, func() (lp.Model, error) { return blocks.New(engine, 1, parallel.NewPool(2))() })
		})
	}
}

func newModel(t *testing.T, engine lp.Engine, edits ...lptest.Edit) lp.Model {
	t.Helper()
	m, err := engine()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(m.Close)
	for _, e := range edits {
		if err := e.Apply(m); err != nil {
			t.Fatal(err)
		}
	}
	return m
}

func dense(values []float64) []lp.Entry {
	entries := make([]lp.Entry, len(values))
	for i, v := range values {
		entries[i] = lp.Entry{Index: int32(i), Value: v}
	}
	return entries
}

func row(lower, upper float64, values ...float64) lp.Row {
	return lp.Row{Lower: lower, Upper: upper, Entries: dense(values)}
}

func column(cost, lower, upper float64, values ...float64) lp.Column {
	return lp.Column{Cost: cost, Lower: lower, Upper: upper, Entries: dense(values)}
}

func rows(r ...lp.Row) lptest.Edit       { return lptest.Edit{Rows: r} }
func columns(c ...lp.Column) lptest.Edit { return lptest.Edit{Columns: c} }

func nonnegative(costs ...float64) lptest.Edit {
	var e lptest.Edit
	for _, c := range costs {
		e.Columns = append(e.Columns, column(c, 0, inf))
	}
	return e
}

type known struct {
	name      string
	edits     []lptest.Edit
	status    lp.Status
	objective float64
}

var knownModels = []known{
	{name: "empty", edits: []lptest.Edit{{}}},
	{name: "rows only", edits: []lptest.Edit{rows(row(0, 0), row(-1, inf))}},
	{name: "rows only, infeasible", edits: []lptest.Edit{rows(row(1, 1))}, status: lp.Infeasible},
	{
		name:      "columns only",
		edits:     []lptest.Edit{columns(column(2, 1, 3), column(-1, -inf, 5), column(0, -inf, inf))},
		objective: -3,
	},
	{name: "columns only, unbounded", edits: []lptest.Edit{nonnegative(-1)}, status: lp.Unbounded},
	{
		name:   "no entries, infeasible",
		edits:  []lptest.Edit{nonnegative(1), rows(row(1, 2, 0))},
		status: lp.Infeasible,
	},
	{
		name:      "free row",
		edits:     []lptest.Edit{nonnegative(1, 2), rows(row(-inf, inf, 1, 1), row(3, inf, 1, 1))},
		objective: 3,
	},
	{
		name:      "redundant rows",
		edits:     []lptest.Edit{nonnegative(1, 2), rows(row(1, 1, 1, 1), row(2, 2, 2, 2))},
		objective: 1,
	},
	{
		name:   "contradictory rows",
		edits:  []lptest.Edit{nonnegative(1, 2), rows(row(1, 1, 1, 1), row(3, 3, 2, 2))},
		status: lp.Infeasible,
	},
	{
		name:   "barely infeasible",
		edits:  []lptest.Edit{nonnegative(1, 2), rows(row(-inf, -1e-8, 1, 1))},
		status: lp.Infeasible,
	},
	{
		name:      "barely improving",
		edits:     []lptest.Edit{nonnegative(-1e-8), rows(row(-inf, 1e6, 1))},
		objective: -0.01,
	},
	{
		name:   "unbounded ray",
		edits:  []lptest.Edit{nonnegative(-1, 0.5), rows(row(1, 2, 1, -1))},
		status: lp.Unbounded,
	},
	{
		name:   "infeasible with a ray",
		edits:  []lptest.Edit{nonnegative(-1, -1), rows(row(1, inf, 1, -1), row(1, inf, -1, 1))},
		status: lp.Infeasible,
	},
	{
		name:      "a column repairs it",
		edits:     []lptest.Edit{nonnegative(1), rows(row(-2, -2, 1)), columns(column(3, 0, inf, -1))},
		objective: 6,
	},
	{
		name: "the last of repeated changes holds",
		edits: []lptest.Edit{nonnegative(1, 1), {
			CostColumns: []int32{1, 0, 1}, Costs: []float64{9, 2, -1},
			BoundColumns: []int32{1, 1}, Lower: []float64{0, 0}, Upper: []float64{7, 4},
		}},
		objective: -4,
	},
	{
		name: "Beale's cycle",
		edits: []lptest.Edit{nonnegative(-0.75, 150, -0.02, 6), rows(
			row(-inf, 0, 0.25, -60, -0.04, 9), row(-inf, 0, 0.5, -90, -0.02, 3), row(-inf, 1, 0, 0, 1, 0))},
		objective: -0.05,
	},
	{
		name: "Kuhn's cycle",
		edits: []lptest.Edit{nonnegative(-2, -3, 1, 12), rows(
			row(-inf, 0, -2, -9, 1, 9), row(-inf, 0, 1.0/3, 1, -1.0/3, -2), row(-inf, 2, 2, 3, -1, -12))},
		objective: -2,
	},
	kleeMinty(10),
}

func kleeMinty(n int) known {
	costs, constraints := make([]float64, n), make([]lp.Row, n)
	for i := range n {
		costs[i] = -math.Ldexp(1, n-1-i)
		values := make([]float64, i+1)
		for j := range i {
			values[j] = math.Ldexp(1, i-j+1)
		}
		values[i] = 1
		constraints[i] = row(-inf, math.Pow(5, float64(i+1)), values...)
	}
	edits := []lptest.Edit{nonnegative(costs...), rows(constraints...)}
	return known{"Klee-Minty cube", edits, lp.Optimal, -math.Pow(5, float64(n))}
}

// TestKnownModels solves each model warm, after every edit, and cold, after them all.
func TestKnownModels(t *testing.T) {
	eachEngine(t, func(t *testing.T, engine lp.Engine) {
		for _, c := range knownModels {
			t.Run(c.name, func(t *testing.T) {
				warm, err := live(t, engine, c.edits)
				if err != nil {
					t.Fatal(err)
				}
				cold, err := newModel(t, engine, c.edits...).Solve(t.Context())
				if err != nil {
					t.Fatal(err)
				}
				for _, s := range []lp.Solution{warm[len(warm)-1], cold} {
					if s.Status != c.status || !near(s.Objective, c.objective) {
						t.Errorf("status %d and objective %v, want %d and %v", s.Status, s.Objective, c.status, c.objective)
					}
				}
			})
		}
	})
}

func TestBadInputChangesNothing(t *testing.T) {
	nan, good := math.NaN(), column(-100, 0, 1, 1)
	bad := map[string]lptest.Edit{
		"row with a missing column": rows(row(5, 5, 1), row(0, 1, 1, 1, 1)),
		"row with crossed bounds":   rows(row(2, 1)),
		"row above infinity":        rows(row(inf, inf)),
		"row with a NaN bound":      rows(row(nan, 1)),
		"column with a missing row": columns(good, column(0, 0, 1, 1, 1)),
		"negative index":            columns(lp.Column{Entries: []lp.Entry{{Index: -1, Value: 1}}}),
		"repeated index":            columns(lp.Column{Entries: []lp.Entry{{Value: 1}, {Value: 2}}}),
		"NaN entry":                 columns(good, column(0, 0, 1, nan)),
		"huge entry":                columns(column(0, 0, 1, 1e15)),
		"tiny entry":                columns(column(0, 0, 1, 1e-13)),
		"infinite cost":             columns(column(inf, 0, 1)),
		"huge bound":                columns(column(0, 0, 1e20)),
		"too few costs":             {CostColumns: []int32{0, 1}, Costs: []float64{7}},
		"NaN cost":                  {CostColumns: []int32{0, 1}, Costs: []float64{7, nan}},
		"cost of a missing column":  {CostColumns: []int32{0, 2}, Costs: []float64{7, 7}},
		"too few bounds":            {BoundColumns: []int32{0}, Lower: []float64{0}},
		"crossed bounds":            {BoundColumns: []int32{0, 1}, Lower: []float64{0, 2}, Upper: []float64{0, 1}},
	}
	eachEngine(t, func(t *testing.T, engine lp.Engine) {
		m := newModel(t, engine, nonnegative(1, 2), rows(row(1, 1, 1, 1)))
		for name, e := range bad {
			if e.Apply(m) == nil {
				t.Fatalf("%s: no error", name)
			}
			if s, err := m.Solve(t.Context()); err != nil || s.Objective != 1 || len(s.Primal) != 2 || len(s.Dual) != 1 {
				t.Fatalf("%s: then %+v, %v", name, s, err)
			}
		}
	})
}

func TestClosedModel(t *testing.T) {
	eachEngine(t, func(t *testing.T, engine lp.Engine) {
		m := newModel(t, engine, nonnegative(1))
		m.Close() // and again in the clean-up
		_, solveErr := m.Solve(t.Context())
		for i, err := range []error{
			solveErr, m.AddRows(nil), m.AddColumns(nil), m.SetCosts(nil, nil), m.SetBounds(nil, nil, nil),
		} {
			if !errors.Is(err, check.ErrClosed) {
				t.Errorf("call %d: error %v", i, err)
			}
		}
	})
}

func TestSolvingAgainIsFree(t *testing.T) {
	eachEngine(t, func(t *testing.T, engine lp.Engine) {
		edits := append(lptest.Grid(1, 200, 3), lptest.Edit{})
		s, err := live(t, engine, edits)
		if err != nil {
			t.Fatal(err)
		}
		if s[0].Iterations != 0 || s[1].Iterations == 0 || s[4].Iterations != 0 {
			t.Errorf("%d pivots for a triangulation, %d for new columns and %d for no change; want only the second",
				s[0].Iterations, s[1].Iterations, s[4].Iterations)
		}
	})
}

// fuse is a context that ends once it has been asked often enough, so that it can interrupt a solve without a clock.
type fuse struct {
	context.Context
	cancel context.CancelFunc
	left   int
}

func (f *fuse) Err() error {
	if f.left--; f.left == 0 {
		f.cancel()
	}
	return f.Context.Err()
}

func TestCancellation(t *testing.T) {
	eachEngine(t, func(t *testing.T, engine lp.Engine) {
		for _, edits := range [][]lptest.Edit{lptest.Wheel(31, 1), lptest.General(1, 150, 200, 0)} {
			m := newModel(t, engine, edits...)
			for _, asked := range []int{1, 2, 20, 20} {
				ctx, cancel := context.WithCancel(t.Context())
				s, err := m.Solve(&fuse{ctx, cancel, asked})
				cancel()
				if !errors.Is(err, context.Canceled) || s.Iterations > asked {
					t.Fatalf("error %v after %d pivots, with a context that ended at check %d", err, s.Iterations, asked)
				}
			}
			var problem lptest.Problem
			for _, e := range edits {
				problem.Record(e)
			}
			s, err := m.Solve(t.Context())
			if err = errors.Join(err, problem.Verify(s)); err != nil {
				t.Errorf("after the interruptions: %v", err)
			}
		}
	})
}

// TestConcurrentModels also shows that the engines are deterministic, to the last bit.
func TestConcurrentModels(t *testing.T) {
	eachEngine(t, func(t *testing.T, engine lp.Engine) {
		lives := [][]lptest.Edit{lptest.Grid(2, 300, 6), lptest.Wheel(19, 3), lptest.General(4, 60, 80, 10)}
		var group sync.WaitGroup
		for k, edits := range lives {
			want, err := live(t, engine, edits)
			if err != nil {
				t.Errorf("model %d: %v", k, err)
			}
			for range 4 {
				group.Go(func() {
					if got, err := live(t, engine, edits); err != nil || !reflect.DeepEqual(got, want) {
						t.Errorf("model %d differs from its first run; error %v", k, err)
					}
				})
			}
		}
		group.Wait()
	})
}

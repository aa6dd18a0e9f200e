package lp_test

import (
	"maps"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/lptest"
)

// BenchmarkMaster times the whole life of a model: making it, and every edit and solve.
func BenchmarkMaster(b *testing.B) {
	engines := lptest.Engines(b)
	for _, c := range []struct {
		name  string
		edits func() []lptest.Edit
	}{
		{"grid-16", func() []lptest.Edit { return lptest.Grid(1, 16, 3) }},
		{"grid-100", func() []lptest.Edit { return lptest.Grid(1, 100, 5) }},
		{"grid-2000", func() []lptest.Edit { return lptest.Grid(1, 2000, 8) }},
		{"grid-20000", func() []lptest.Edit { return lptest.Grid(1, 20000, 8) }},
		{"grid-100000", func() []lptest.Edit { return lptest.Grid(1, 100000, 2) }},
		{"wheel-31", func() []lptest.Edit { return lptest.Wheel(31, 5) }},
		{"wheel-75", func() []lptest.Edit { return lptest.Wheel(75, 10) }},
	} {
		for _, name := range slices.Sorted(maps.Keys(engines)) {
			b.Run(c.name+"/"+name, func(b *testing.B) {
				edits, iterations := c.edits(), 0
				for b.Loop() {
					iterations = replay(b, engines[name], edits)
				}
				b.ReportMetric(float64(iterations), "pivots/op")
			})
		}
	}
}

func replay(b *testing.B, engine lp.Engine, edits []lptest.Edit) (iterations int) {
	m, err := engine()
	if err != nil {
		b.Fatal(err)
	}
	defer m.Close()
	for _, e := range edits {
		if err := e.Apply(m); err != nil {
			b.Fatal(err)
		}
		s, err := m.Solve(b.Context())
		if err != nil || s.Status != lp.Optimal {
			b.Fatalf("status %d, error %v", s.Status, err)
		}
		iterations += s.Iterations
	}
	return iterations
}

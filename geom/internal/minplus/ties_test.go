package minplus

import (
	"context"
	"math"
	"testing"

	"github.com/mwtcg/mwtcg/internal/base/roots"
)

// faint is a shape whose lengths are whole numbers but for a part that floats lose, so that they tie all over. Its
// Length, in units of that part, is that of fine.
type (
	faint struct{ noise }
	fine  struct{ noise }
)

func (f faint) Length(a, b int32) float64 { return float64(1 + f.hash(a, b)%3) }

func (f faint) Root(a, b int32) roots.Root {
	// Some of the parts are lost on an estimate too.
	unit := math.Ldexp(1, -70-int(f.lap%2)*100)
	return roots.Distance(roots.Point{X: -unit * float64(f.hash(a, b)/3%50)}, roots.Point{X: f.Length(a, b)})
}

func (f fine) Length(a, b int32) float64 {
	return 1e6*faint(f).Length(a, b) + float64(f.hash(a, b)/3%50)
}

func (f fine) costOf(triangles [][3]int32) (cost float64) {
	for _, t := range triangles {
		cost += f.Length(t[0], t[2])
	}
	return cost
}

func TestSettleMatchesTheRecurrenceInWholeNumbers(t *testing.T) {
	var table Table
	missed := 0
	for n := int32(4); n < 70; n += 3 {
		shape, all := noise{0, n}, func(_, _ int32) bool { return true }
		want := slowCosts(fine{shape}, n, all, func(i, j int32) bool { return j == i+1 })[0][n-1]
		if err := table.Build(faint{shape}, n, rowsOf(n, all)); err != nil {
			t.Fatal(err)
		}
		if err := table.Fill(t.Context()); err != nil || want == infinity {
			continue
		}
		triangles, exact := table.Settle(t.Context(), 0, n-1, Effort{Patient: true}, nil)
		if got := (fine{shape}).costOf(triangles); got != want || !exact {
			t.Errorf("%d corners: cost %v, want %v; exact %t", n, got, want, exact)
		}
		if (fine{shape}).costOf(table.Trace(0, n-1, nil)) != want {
			missed++
		}
	}
	if missed < 10 {
		t.Errorf("floats alone missed only %d optima", missed)
	}
}

func TestAnExactCutLosesNoStart(t *testing.T) {
	for seed := range int32(24) {
		shape := noise{inner: []int32{1, 4, 18, 25}[seed%4], lap: 30 + seed/4 + []int32{50, 0, 0, 0}[seed%4]}
		cut, want := slowCut(fine{shape}, shape)
		cut.Shape, cut.Effort = faint{shape}, &Effort{Patient: true}
		triangles, exact, err := cut.Solve(t.Context())
		if got := (fine{shape}).costOf(triangles); got != want || !exact || err != nil {
			t.Errorf("seed %d: cost %v, want %v; exact %t; %v", seed, got, want, exact, err)
		}
	}
}

func TestSpentEffortLeavesTheAnswerOfFloats(t *testing.T) {
	const n = 200
	var table Table
	if err := table.Build(faint{noise{0, n}}, n, rowsOf(n, func(_, _ int32) bool { return true })); err != nil {
		t.Fatal(err)
	}
	if err := table.Fill(t.Context()); err != nil {
		t.Fatal(err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for ctx, memory := range map[context.Context]int64{t.Context(): 10 * bytesPerChoice, ended: 0} {
		triangles, exact := table.Settle(ctx, 0, n-1, Effort{Patient: true, Memory: memory}, nil)
		var cost float64
		for _, triangle := range triangles {
			cost += table.shape.Length(triangle[0], triangle[2])
		}
		if exact || len(triangles) != n-2 || cost != table.Cost(0, n-1) {
			t.Errorf("%d bytes: exact %t, %d triangles, cost %v", memory, exact, len(triangles), cost)
		}
	}
}

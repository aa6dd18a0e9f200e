package colgen

import (
	"math"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/colgen/internal/memory"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/lptest"
	"github.com/mwtcg/mwtcg/pricing"
	"github.com/mwtcg/mwtcg/store"
)

func newTools(t *testing.T, engine lp.Engine, g goal) tools {
	plan, err := memory.Job{Rule: "lmt"}.Plan(10, 10)
	if err != nil {
		t.Fatal(err)
	}
	space, err := store.NewSpace(t.TempDir(), 1<<20, 1)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(space.Close)
	return tools{
		goal: g, engine: engine, budget: plan.Budget(1 << 30), pool: parallel.NewPool(1), space: space, wholeLP: true,
	}
}

// wholeValue solves the LP of a face with all its candidates at once.
func wholeValue(t *testing.T, engine lp.Engine, g goal, face *geom.Face) float64 {
	var edit lptest.Edit
	rowOf := map[geom.Edge]int32{}
	row := func(e geom.Edge) int32 {
		if _, known := rowOf[e]; !known {
			rowOf[e], edit.Rows = int32(len(edit.Rows)), append(edit.Rows, lp.Row{})
		}
		return rowOf[e]
	}
	for _, e := range face.Boundary {
		edge, sign := side(geom.Triangle{e[0], e[1]}, 0)
		i := row(edge)
		edit.Rows[i].Lower, edit.Rows[i].Upper = edit.Rows[i].Lower+float64(sign), edit.Rows[i].Upper+float64(sign)
	}
	scale := 1000 / face.Outline()
	for _, c := range oracle.Candidates(face) {
		column := lp.Column{Cost: scale * g.costOf(face, []geom.Triangle{c}), Upper: math.Inf(1)}
		for k := range c {
			edge, sign := side(c, k)
			column.Entries = append(column.Entries, lp.Entry{Index: row(edge), Value: float64(sign)})
		}
		edit.Columns = append(edit.Columns, column)
	}
	model, err := engine()
	if err != nil {
		t.Fatal(err)
	}
	defer model.Close()
	if err := edit.Apply(model); err != nil {
		t.Fatal(err)
	}
	solution, err := model.Solve(t.Context())
	if err != nil || solution.Status != lp.Optimal {
		t.Fatalf("status %d, %v", solution.Status, err)
	}
	return solution.Objective / scale
}

// The first triangulation is a bad one here, which may have edges that the face does not allow.
func TestAMasterThatSleepsReachesTheValueOfTheWholeLP(t *testing.T) {
	slept, foreign := 0, 0
	for _, engine := range lptest.Engines(t) {
		oracle.EachSample(3, 12, 26, func(name string, points []geom.Point) {
			for i, face := range oracle.Faces(points, 5) {
				g := goal(i == 1 || i == 3 && len(points)%2 == 0)
				r := &relaxation{tools: newTools(t, engine, g), face: face, onRound: func(*relaxation) {}}
				first, err := face.Delaunay(t.Context())
				r.outcome, r.cutoff = outcome{first, g.costOf(face, first), math.Inf(-1)}, math.Inf(1)
				if err == nil {
					err = r.start(t.Context())
				}
				if err == nil {
					err = r.run(t.Context())
				}
				// A triangulation with a foreign edge may be better than the LP's optimum, and then the work ends there.
				want := wholeValue(t, engine, g, face)
				if slack := 1e-9 * math.Abs(want); err != nil || r.bound > want+slack || r.bound < min(want, r.cost)-slack {
					t.Fatalf("%s, face %d: bound %v, want %v; %v", name, i, r.bound, want, err)
				}
				slept, foreign = slept+min(1, r.master.sleeping), foreign+min(1, len(r.master.foreign))
				if err := r.close(); err != nil {
					t.Fatal(err)
				}
			}
		})
	}
	if slept < 10 || foreign < 10 {
		t.Errorf("%d masters have a sleeping triangle, and %d a foreign one", slept, foreign)
	}
}

func TestAColumnAcrossTheBoundaryWakesEveryTriangle(t *testing.T) {
	points := oracle.Sample("uniform", 40, 1)
	faces := oracle.Faces(points, 1)
	face := &geom.Face{Points: points, Boundary: faces[2].Boundary}
	face.Open = slices.DeleteFunc(oracle.Segments(points), func(e geom.Edge) bool {
		return slices.Contains(face.Boundary, e) || slices.Contains(face.Boundary, geom.Edge{e[1], e[0]})
	})
	for _, engine := range lptest.Engines(t) {
		r := &relaxation{tools: newTools(t, engine, false), outcome: nothingBelow(math.Inf(-1)), face: face}
		if err := r.start(t.Context()); err != nil {
			t.Fatal(err)
		}
		fitting, before := oracle.Candidates(faces[2]), r.master.sleeping
		err := pricing.Triangles(t.Context(), face, r.pool, func(c geom.Triangle) error {
			if !slices.Contains(fitting, c) && len(r.master.columns) == 0 {
				r.master.add([]geom.Triangle{c})
			}
			return nil
		})
		if err != nil || before == 0 || r.master.sleeping > 0 || r.close() != nil {
			t.Errorf("%d of %d triangles sleep; %v", r.master.sleeping, before, err)
		}
	}
}

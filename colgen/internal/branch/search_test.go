package branch

import (
	"cmp"
	"context"
	"math"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/colgen/internal/memory"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/lptest"
	"github.com/mwtcg/mwtcg/internal/lp/simplex"
	"github.com/mwtcg/mwtcg/pricing"
	"github.com/mwtcg/mwtcg/store"
)

func newTools(t *testing.T, engine lp.Engine, g Goal) Tools {
	plan, err := memory.Job{Rule: "lmt"}.Plan(10, 10)
	if err != nil {
		t.Fatal(err)
	}
	space, err := store.NewSpace(t.TempDir(), 1<<20, 1)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(space.Close)
	return Tools{
		Goal: g, Engine: engine, Budget: plan.Budget(1 << 30), Pool: parallel.NewPool(1), Space: space, WholeLP: true,
	}
}

func oriented(e geom.Edge) (geom.Edge, int) {
	return arrays.Undirected(e[0], e[1]), cmp.Compare(e[1], e[0])
}

// noisy is a model whose duals are a little off, in proportion to their size.
type noisy struct{ lp.Model }

func (n noisy) Solve(ctx context.Context) (lp.Solution, error) {
	solution, err := n.Model.Solve(ctx)
	solution.Dual = slices.Clone(solution.Dual)
	for i := range solution.Dual {
		solution.Dual[i] *= 1 + 3e-8*float64(i%3-1)
	}
	return solution, err
}

// wholeValue solves the LP of a face with all its candidates at once.
func wholeValue(t *testing.T, engine lp.Engine, g Goal, face *geom.Face) float64 {
	var edit lptest.Edit
	rowOf := map[geom.Edge]int32{}
	row := func(e geom.Edge) int32 {
		if _, known := rowOf[e]; !known {
			rowOf[e], edit.Rows = int32(len(edit.Rows)), append(edit.Rows, lp.Row{})
		}
		return rowOf[e]
	}
	for _, e := range face.Boundary {
		edge, sign := oriented(e)
		i := row(edge)
		edit.Rows[i].Lower, edit.Rows[i].Upper = edit.Rows[i].Lower+float64(sign), edit.Rows[i].Upper+float64(sign)
	}
	scale := 1000 / face.Outline()
	for _, c := range oracle.Candidates(face) {
		column := lp.Column{Cost: scale * g.costOf(face, []geom.Triangle{c}), Upper: math.Inf(1)}
		for _, e := range oracle.Sides(c) {
			edge, sign := oriented(e)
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
func TestAMasterWithInactiveTrianglesReachesTheValueOfTheWholeLP(t *testing.T) {
	inactive, artificial, engines := 0, 0, lptest.Engines(t)
	// With this one, the master's own columns look negative until it has recentred its duals.
	engines["noisy"] = func() (lp.Model, error) {
		model, err := simplex.New()
		return noisy{model}, err
	}
	for _, engine := range engines {
		oracle.EachSample(3, 12, 26, func(name string, points []geom.Point) {
			for i, face := range oracle.Faces(points, 5) {
				g := Goal(i == 1 || i == 3 && len(points)%2 == 0)
				r := &relaxation{Tools: newTools(t, engine, g), face: face, onRound: func(*relaxation) {}}
				first, err := face.Delaunay(t.Context())
				r.outcome, r.cutoff = outcome{first, g.costOf(face, first), math.Inf(-1)}, math.Inf(1)
				if err == nil {
					err = r.start(t.Context())
				}
				if err == nil {
					err = r.run(t.Context())
				}
				// A triangulation with an artificial edge may be better than the LP's optimum, and then the work ends there.
				want := wholeValue(t, engine, g, face)
				if slack := 1e-9 * math.Abs(want); err != nil || r.bound > want+slack || r.bound < min(want, r.cost)-slack {
					t.Fatalf("%s, face %d: bound %v, want %v; %v", name, i, r.bound, want, err)
				}
				inactive, artificial = inactive+int(arrays.Flag(r.master.Size() > len(r.master.Columns))),
					artificial+int(arrays.Flag(slices.ContainsFunc(first, func(c geom.Triangle) bool { return !r.master.Allows(c) })))
				if err := r.close(); err != nil {
					t.Fatal(err)
				}
			}
		})
	}
	if inactive < 10 || artificial < 10 {
		t.Errorf("%d masters have an inactive triangle, and %d an artificial one", inactive, artificial)
	}
}

func TestAColumnAcrossTheBoundaryActivatesEveryTriangle(t *testing.T) {
	points := oracle.Sample("uniform", 40, 1)
	faces := oracle.Faces(points, 1)
	face := &geom.Face{Points: points, Boundary: faces[2].Boundary}
	face.Open = slices.DeleteFunc(oracle.Segments(points), func(e geom.Edge) bool {
		return slices.Contains(face.Boundary, e) || slices.Contains(face.Boundary, geom.Edge{e[1], e[0]})
	})
	for _, engine := range lptest.Engines(t) {
		r := &relaxation{Tools: newTools(t, engine, false), outcome: nothingBelow(math.Inf(-1)), face: face}
		if err := r.start(t.Context()); err != nil {
			t.Fatal(err)
		}
		inactive := func() int { return r.master.Size() - len(r.master.Columns) }
		fitting, before := oracle.Candidates(faces[2]), inactive()
		err := pricing.Triangles(t.Context(), face, r.Pool, func(c geom.Triangle) error {
			if !slices.Contains(fitting, c) && len(r.master.Columns) == 0 {
				r.master.Add([]geom.Triangle{c})
			}
			return nil
		})
		if err != nil || before == 0 || inactive() > 0 || r.close() != nil {
			t.Errorf("%d of %d triangles are inactive; %v", inactive(), before, err)
		}
	}
}

// The optimum of all segments starts a face that forbids one of its edges, so only a penalty can drive that out.
func TestThePenaltyDrivesOutAnArtificialColumn(t *testing.T) {
	for _, engine := range lptest.Engines(t) {
		for seed := range uint64(5) {
			points := oracle.Sample("uniform", 14, seed)
			face, tools := oracle.Faces(points, 1)[0], newTools(t, engine, false)
			best, err := Solve(t.Context(), tools, face, nil, func(Counts, float64, float64) {})
			open, failed := face.Visible(t.Context())
			if err = cmp.Or(err, failed); err != nil {
				t.Fatal(err)
			}
			used := oracle.Edges(best.Triangles)
			i := slices.IndexFunc(open, func(e geom.Edge) bool {
				return slices.Contains(used, e) && oracle.Crossed(points, e, open)
			})
			face = &geom.Face{Points: points, Boundary: face.Boundary, Open: slices.Delete(open, i, i+1)}
			r := &relaxation{Tools: tools, face: face, cutoff: math.Inf(1)}
			r.outcome = outcome{best.Triangles, best.Cost, math.Inf(-1)}
			r.onRound = func(r *relaxation) { r.cost = math.Inf(1) } // so that the bound never closes
			if err = r.start(t.Context()); err == nil {
				err = r.run(t.Context())
			}
			if want := wholeValue(t, engine, false, face); err != nil || math.Abs(r.bound-want) > 1e-9*want {
				t.Errorf("seed %d: bound %v, want %v; %v", seed, r.bound, want, err)
			}
			if err := r.close(); err != nil {
				t.Fatal(err)
			}
		}
	}
}

package export

import (
	"bytes"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
	"github.com/mwtcg/mwtcg/internal/lp/highs"
	"github.com/mwtcg/mwtcg/internal/lp/lpfile"
	"github.com/mwtcg/mwtcg/internal/lp/lptest"
	"github.com/mwtcg/mwtcg/internal/points/family"
)

var reductions = []colgen.Reduction{colgen.ReduceNone, colgen.ReduceBeta, colgen.ReduceDiamond, colgen.ReduceLMT}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func model(t *testing.T, points []geom.Point, options Options) *lpfile.Model {
	t.Helper()
	m, _, err := Triangle(t.Context(), points, options)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// reaches has HiGHS read the model in both formats.
func reaches(t *testing.T, name string, m *lpfile.Model, want float64) {
	t.Helper()
	if lptest.Engines(t)["highs"] == nil {
		t.Skip("HiGHS is not installed")
	}
	writers := map[string]func(io.Writer, *lpfile.Model) error{"m.mps": lpfile.WriteMPS, "m.lp": lpfile.WriteLP}
	for file, write := range writers {
		var text bytes.Buffer
		path := filepath.Join(t.TempDir(), file)
		if err := errors.Join(write(&text, m), os.WriteFile(path, text.Bytes(), 0o600)); err != nil {
			t.Fatal(err)
		}
		want := want
		if m.Maximize && file == "m.mps" {
			want = -want
		}
		if got, err := highs.SolveFile(path); err != nil || math.Abs(got-want) > 1e-7*math.Abs(want) {
			t.Errorf("%s, %s: got %v, %v; want %v", name, file, got, err, want)
		}
	}
}

func TestHiGHSReachesTheOptimum(t *testing.T) {
	oracle.EachSample(2, 5, 9, func(name string, points []geom.Point) {
		least, most := oracle.Extremes(points)
		points = append(points[:1:1], points...) // a repeat shifts the rows
		for _, reduce := range reductions {
			reaches(t, name+", "+reduce.String(), model(t, points, Options{Reduce: reduce}), least)
		}
		reaches(t, name+", heaviest", model(t, points, Options{Maximize: true}), most)
	})
	points := must(family.Generate("uniform", 400, 1))
	reaches(t, "400 points", model(t, points, Options{}), must(colgen.Solve(t.Context(), points, colgen.Options{})).Weight)
}

func TestRelaxationOfAWheelIsLighter(t *testing.T) {
	points := must(family.Generate("wheel", 14, 1))
	reaches(t, "binary", model(t, points, Options{Reduce: colgen.ReduceNone}), 18.798885336)
	reaches(t, "relaxed", model(t, points, Options{Reduce: colgen.ReduceNone, Relax: true}), 18.763608508)
}

func TestInequalitiesAndBounds(t *testing.T) {
	inf := math.Inf(1)
	rows := []lpfile.Row{{Name: "cap", Sense: lpfile.AtMost, RHS: 7}, {Name: "floor", Sense: lpfile.AtLeast, RHS: -2.5}}
	reaches(t, "general", &lpfile.Model{
		Name: "general", NumRows: len(rows), Row: func(i int) lpfile.Row { return rows[i] },
		Columns: slices.Values([]lpfile.Column{
			{Name: "whole", Cost: -1, Upper: inf, Integer: true, Entries: []lpfile.Entry{{Row: 0, Value: 2}}}, // 3
			{Name: "loose", Cost: 10, Lower: -inf, Upper: inf, Entries: []lpfile.Entry{{Row: 1, Value: 1}}},   // -2.5
			{Name: "boxed", Cost: 100, Lower: -4, Upper: -1},                                                  // -4
			{Name: "bit", Cost: -1000, Upper: 1, Integer: true},                                               // 1
		}),
	}, -1428)
}

func TestCountsMatchTheOracle(t *testing.T) {
	oracle.EachSample(4, 4, 30, func(name string, points []geom.Point) {
		want := Counts{int64(len(oracle.EmptyTriangles(points))), len(oracle.Segments(points)), len(oracle.Outline(points))}
		for _, reduce := range reductions {
			got := must(Count(t.Context(), points, Options{Reduce: reduce}))
			if reduce == colgen.ReduceNone && got != want ||
				got.Triangles > want.Triangles || got.Fixed < want.Fixed || got.Fixed > got.Edges {
				t.Errorf("%s, %v: got %+v; unreduced %+v", name, reduce, got, want)
			}
		}
	})
}

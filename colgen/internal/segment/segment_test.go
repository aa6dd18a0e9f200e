package segment_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/colgen/internal/segment"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
	"github.com/mwtcg/mwtcg/internal/lp/lptest"
)

var reductions = []colgen.Reduction{colgen.ReduceNone, colgen.ReduceBeta, colgen.ReduceDiamond, colgen.ReduceLMT}

var must, generate, near = segment.Must, segment.Generate, segment.Near

func eachEngine(t *testing.T, test func(t *testing.T, engine colgen.Engine)) {
	for _, name := range slices.Sorted(maps.Keys(lptest.Engines(t))) {
		var engine colgen.Engine
		must(t, engine.UnmarshalText([]byte(name)))
		t.Run(name, func(t *testing.T) { test(t, engine) })
	}
}

// variantOf numbers the 32 variants.
func variantOf(i int) colgen.SegmentOptions {
	return colgen.SegmentOptions{
		Monotone: i&1 != 0, NoMaximality: i&2 != 0, NoCliques: i&4 != 0, NoOddHoles: i&8 != 0, NoPlanarity: i&16 != 0,
	}
}

// checkResult checks a result for distinct points against the true optimum.
func checkResult(t *testing.T, name string, points []geom.Point, r *colgen.Result, optimum float64) {
	t.Helper()
	if err := oracle.Check(points, r.Triangles); err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	excess := r.Bound - optimum
	if r.Maximize {
		excess = -excess
	}
	switch {
	case !near(r.Weight, oracle.Weight(points, r.Triangles)):
		t.Errorf("%s: the weight %v is not that of the triangles", name, r.Weight)
	case !(excess <= 1e-15*optimum):
		t.Errorf("%s: the bound %v passes the optimum %v", name, r.Bound, optimum)
	case r.Status == colgen.Optimal && !(near(r.Weight, optimum) && r.Gap <= 1e-10):
		t.Errorf("%s: weight %v with gap %v, but the optimum is %v", name, r.Weight, r.Gap, optimum)
	}
}

func bySegments(options colgen.Options, variant colgen.SegmentOptions) colgen.Options {
	options.Formulation, options.Segment = colgen.FormulationSegment, variant
	return options
}

func solve(ctx context.Context, p []geom.Point, o colgen.Options, v colgen.SegmentOptions) (*colgen.Result, error) {
	return colgen.Solve(ctx, p, bySegments(o, v))
}

func TestEveryVariantMatchesEnumeration(t *testing.T) {
	eachEngine(t, func(t *testing.T, engine colgen.Engine) {
		turn := 0
		oracle.EachSample(7, 3, 9, func(name string, points []geom.Point) {
			least, most := oracle.Extremes(points)
			for i := range 10 {
				options, want := colgen.Options{Engine: engine, Reduce: reductions[i%5%4], Maximize: i%5 == 4}, least
				if options.Maximize {
					want = most
				}
				turn++
				variant := variantOf(turn + turn/160)
				name := fmt.Sprintf("%s, %+v, %+v", name, options, variant)
				r, err := solve(t.Context(), points, options, variant)
				if err != nil || r.Status != colgen.Optimal {
					t.Fatalf("%s: %v, %v", name, r, err)
				}
				checkResult(t, name, points, r, want)
			}
		})
	})
}

func TestFormulationsAgree(t *testing.T) {
	eachEngine(t, func(t *testing.T, engine colgen.Engine) {
		var turn, branched, packed int
		var cuts colgen.CutCounts
		oracle.EachSample(6, 11, 18, func(name string, points []geom.Point) {
			for i, reduce := range reductions {
				options := colgen.Options{Engine: engine, Reduce: reduce, KeepSkeleton: true}
				options.Maximize = i == 1 && len(points) < 13
				want, err := colgen.Solve(t.Context(), points, options)
				must(t, err)
				turn++
				variant := colgen.SegmentOptions{Monotone: turn%3 == 0}
				name := fmt.Sprintf("%s, %+v, %+v", name, options, variant)
				got, err := solve(t.Context(), points, options, variant)
				if err != nil || got.Status != colgen.Optimal {
					t.Fatalf("%s: %v, %v", name, got, err)
				}
				checkResult(t, name, points, got, want.Weight)
				if !slices.Equal(got.Skeleton.Fixed, want.Skeleton.Fixed) || !slices.Equal(got.Hull, want.Hull) ||
					len(got.Skeleton.Holed) != len(want.Skeleton.Holed) || got.NumEdges != want.NumEdges {
					t.Errorf("%s: the skeletons, hulls or counts differ", name)
				}
				stats := got.Stats.Segment
				branched, packed = branched+max(0, got.Stats.Nodes-got.Stats.LPFaces), packed+stats.FixedByPacking
				cuts.Clique += stats.Cuts.Clique
				cuts.OddHole += stats.Cuts.OddHole
				cuts.Planarity += stats.Cuts.Planarity
			}
		})
		if min(branched, packed, cuts.Clique, cuts.OddHole, cuts.Planarity) == 0 {
			t.Errorf("a part was never used: %d branches, %d packed, %+v", branched, packed, cuts)
		}
	})
}

func TestSwitchesLeaveRowsOut(t *testing.T) {
	points := generate(t, "wheel", 12, 1)
	want, err := colgen.Solve(t.Context(), points, colgen.Options{})
	must(t, err)
	eachEngine(t, func(t *testing.T, engine colgen.Engine) {
		for i := range 32 {
			v := variantOf(i)
			r, err := solve(t.Context(), points, colgen.Options{Engine: engine, Reduce: colgen.ReduceNone}, v)
			must(t, err)
			checkResult(t, fmt.Sprint(v), points, r, want.Weight)
			s := r.Stats.Segment
			if v.NoMaximality && s.MaximalityRows > 0 || v.NoCliques && s.Cuts.Clique > 0 ||
				v.NoOddHoles && s.Cuts.OddHole > 0 || v.NoPlanarity && s.Cuts.Planarity > 0 || s.Monotone != v.Monotone {
				t.Errorf("%+v gave %+v", v, s)
			}
		}
	})
}

func TestDegenerateInputsMatchTheDefault(t *testing.T) {
	for _, points := range [][]geom.Point{
		{{X: 1, Y: 2}},
		{{X: 1}, {X: 1}, {Y: 1}},
		{{X: 2, Y: 2}, {}, {X: 1, Y: 1}, {X: 5, Y: 5}},
		{{}, {}, {X: 4}, {X: 4, Y: 3}, {X: 4}, {Y: 2}},
		{{}, {X: 4e-200}, {X: 4e-200, Y: 3e-200}, {Y: 2e-200}, {X: 1e-200, Y: 1e-200}},
		{{X: -1e10}, {X: 1e10}, {Y: 1e-300}, {Y: -1e-300}},
	} {
		options := colgen.Options{Reduce: colgen.ReduceNone, KeepSkeleton: true}
		want, err := colgen.Solve(t.Context(), points, options)
		must(t, err)
		got, err := solve(t.Context(), points, options, colgen.SegmentOptions{})
		must(t, err)
		if !near(got.Weight, want.Weight) || !near(got.Bound, want.Bound) {
			t.Errorf("%v: got %+v, want %+v", points, got.Summary, want.Summary)
		}
		if got.Exact && got.NumTriangles > 1 {
			t.Errorf("%v: the segment formulation settles no ties, but claims to be exact", points)
		}
		got.Weight, got.Bound, got.Gap, got.Exact, got.Stats = want.Weight, want.Bound, want.Gap, want.Exact, want.Stats
		if got.Summary != want.Summary || !slices.Equal(got.Skeleton.Fixed, want.Skeleton.Fixed) ||
			!slices.Equal(segment.SortedSet(slices.Collect(got.Edges())), segment.SortedSet(slices.Collect(want.Edges()))) {
			t.Errorf("%v: got %+v, want %+v", points, got, want)
		}
	}
}

// The run is stopped at each of its events in turn.
func TestEveryStopIsValid(t *testing.T) {
	eachEngine(t, func(t *testing.T, engine colgen.Engine) {
		for _, c := range []struct {
			points  []geom.Point
			options colgen.Options
		}{
			{generate(t, "wheel", 14, 1), colgen.Options{Reduce: colgen.ReduceNone}},
			{generate(t, "uniform", 30, 2), colgen.Options{Reduce: colgen.ReduceBeta}},
			{generate(t, "uniform", 11, 1), colgen.Options{Maximize: true}},
		} {
			want, err := colgen.Solve(t.Context(), c.points, c.options)
			must(t, err)
			c.options.Engine = engine
			for last, status := 0, colgen.Interrupted; status != colgen.Optimal; last += 1 + last/10 {
				ctx, cancel := context.WithCancel(t.Context())
				events := 0
				c.options.Progress = func(colgen.Event) {
					if events++; events > last {
						cancel()
					}
				}
				noCuts := colgen.SegmentOptions{NoCliques: true, NoOddHoles: true, NoPlanarity: true}
				r, err := solve(ctx, c.points, c.options, noCuts)
				cancel()
				must(t, err)
				checkResult(t, fmt.Sprint("stop at event ", last), c.points, r, want.Weight)
				if status = r.Status; last == 0 && status != colgen.Interrupted {
					t.Errorf("a cancelled run has status %v", status)
				}
			}
		}
	})
}

func TestDeadline(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), -1)
	defer cancel()
	points := generate(t, "uniform", 200, 1)
	want, err := colgen.Solve(t.Context(), points, colgen.Options{})
	must(t, err)
	r, err := solve(ctx, points, colgen.Options{}, colgen.SegmentOptions{})
	must(t, err)
	if checkResult(t, "deadline", points, r, want.Weight); r.Status != colgen.TimeLimit || r.Gap == 0 {
		t.Errorf("got %+v", r.Summary)
	}
}

func TestProgress(t *testing.T) {
	var stages []colgen.Stage
	var rounds []colgen.Round
	r, err := solve(t.Context(), generate(t, "wheel", 14, 1), colgen.Options{
		Reduce: colgen.ReduceNone,
		Progress: func(e colgen.Event) {
			if stages = append(stages, e.Stage); e.Round != nil {
				rounds = append(rounds, *e.Round)
			}
		},
	}, colgen.SegmentOptions{})
	must(t, err)
	want := []colgen.Stage{colgen.StageIndex, colgen.StageSkeleton, colgen.StageFaces, colgen.StageFinish}
	if !slices.Equal(slices.Compact(stages), want) || len(rounds) != r.Stats.Rounds {
		t.Errorf("stages %v, with %d rounds of %d", stages, len(rounds), r.Stats.Rounds)
	}
	for _, round := range rounds {
		if round.Bound > r.Weight*(1+1e-10) || round.Weight < r.Weight*(1-1e-10) {
			t.Errorf("round %+v does not enclose the optimum %v", round, r.Weight)
		}
	}
}

func TestRefusals(t *testing.T) {
	small := generate(t, "uniform", 10, 1)
	for name, c := range map[string]struct {
		points  []geom.Point
		options colgen.Options
		want    error
	}{
		"many points":   {generate(t, "uniform", segment.MaxPoints+1, 1), colgen.Options{}, segment.ErrTooLarge},
		"many segments": {generate(t, "uniform", 102, 1), colgen.Options{Reduce: colgen.ReduceNone}, segment.ErrTooLarge},
		"large circle":  {generate(t, "circle", 400, 1), colgen.Options{}, segment.ErrTooLarge},
		"no points":     {nil, colgen.Options{}, colgen.ErrInput},
		"not finite":    {[]geom.Point{{X: math.NaN()}}, colgen.Options{}, colgen.ErrInput},
		"overflow":      {[]geom.Point{{X: -1e308}, {X: 1e308}, {Y: 1e308}}, colgen.Options{}, colgen.ErrInput},
		"work folder":   {small, colgen.Options{WorkDir: t.TempDir()}, colgen.ErrOptions},
		"reduction":     {small, colgen.Options{Reduce: 9}, colgen.ErrOptions},
	} {
		if _, err := solve(t.Context(), c.points, c.options, colgen.SegmentOptions{}); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
}

func TestMemoryErrorsLeadToACeilingThatWorks(t *testing.T) {
	points, options := generate(t, "uniform", 35, 1), colgen.Options{Reduce: colgen.ReduceNone, Memory: 1 << 20}
	for refusals := range 5 {
		r, err := solve(t.Context(), points, options, colgen.SegmentOptions{})
		short, refused := errors.AsType[*colgen.MemoryError](err)
		if !refused {
			if must(t, err); refusals == 0 || r.Status != colgen.Optimal {
				t.Errorf("%v after %d refusals", r.Status, refusals)
			}
			return
		}
		if short.Ceiling != options.Memory || short.Least <= short.Ceiling {
			t.Fatalf("got %+v for a ceiling of %d", short, options.Memory)
		}
		options.Memory = short.Least
	}
	t.Error("no ceiling was enough")
}

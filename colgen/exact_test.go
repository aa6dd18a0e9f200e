package colgen_test

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
)

func solveExactly(t *testing.T, name string, points []geom.Point, options colgen.Options) *colgen.Result {
	t.Helper()
	r, err := colgen.Solve(t.Context(), points, options)
	if err == nil {
		err = oracle.Check(points, r.Triangles)
	}
	if err != nil || r.Status != colgen.Optimal || options.Exact && !r.Exact {
		t.Fatalf("%s, %+v: %v, %+v", name, options, err, r)
	}
	return r
}

func TestExactResultsMatchExhaustiveSearch(t *testing.T) {
	oracle.EachTiedSample(6, 6, 11, func(name string, points []geom.Point) {
		scale := oracle.NewScale(points)
		hull, _ := geom.Hull(points)
		least, most := scale.Extremes(geom.HullFace(points, hull))
		for i, options := range []colgen.Options{
			{}, {Reduce: colgen.ReduceNone}, {Maximize: true},
			{Exact: true, Reduce: colgen.ReduceBeta}, {Exact: true, Reduce: colgen.ReduceDiamond},
			{Exact: true, Reduce: colgen.ReduceNone, Engine: colgen.EngineBuiltin},
			{Exact: true, Maximize: true, Engine: colgen.EngineBuiltin},
		} {
			want := map[bool]*big.Int{false: least, true: most}[options.Maximize]
			r := solveExactly(t, name, points, options)
			if order := oracle.Order(scale.Weigh(r.Triangles), want); r.Exact && order != 0 || !r.Exact && i == 0 {
				t.Errorf("%s, %+v: exact is %t, and the weight less the optimum has sign %d", name, options, r.Exact, order)
			}
		}
	})
}

// These are beyond exhaustive search, but each reduction takes its own way to the optimum.
func TestEveryWayLeadsToTheSameExactWeight(t *testing.T) {
	oracle.EachTiedSample(4, 16, 40, func(name string, points []geom.Point) {
		scale, first := oracle.NewScale(points), solveExactly(t, name, points, colgen.Options{Exact: true})
		for _, reduce := range []colgen.Reduction{colgen.ReduceLMT, colgen.ReduceDiamond, colgen.ReduceNone} {
			one := solveExactly(t, name, points, colgen.Options{Exact: true, Reduce: reduce, Workers: 1})
			many := solveExactly(t, name, points, colgen.Options{Exact: true, Reduce: reduce, Workers: 4})
			if oracle.Order(scale.Weigh(one.Triangles), scale.Weigh(first.Triangles)) != 0 {
				t.Errorf("%s: %v gives another weight", name, reduce)
			}
			if !slices.Equal(one.Triangles, many.Triangles) {
				t.Errorf("%s, %v: the workers change the triangles", name, reduce)
			}
		}
	})
}

func TestExactGoesOnWhereItIsNotCheap(t *testing.T) {
	for name, c := range map[string]struct {
		points []geom.Point
		reduce colgen.Reduction
	}{
		"a polygon": {oracle.TiedSample("regular", 1900, 1), colgen.ReduceNone},
		"one hole":  {oracle.TiedSample("wheel", 402, 1), colgen.ReduceLMT},
		"the LP":    {oracle.TiedSample("tenths", 289, 1), colgen.ReduceNone},
	} {
		options := colgen.Options{Reduce: c.reduce, KeepSkeleton: true}
		rough := solveExactly(t, name, c.points, options)
		options.Exact = true
		exact, scale := solveExactly(t, name, c.points, options), oracle.NewScale(c.points)
		if rough.Exact || oracle.Order(scale.Weigh(exact.Triangles), scale.Weigh(rough.Triangles)) >= 0 {
			t.Errorf("%s: nothing was left to settle", name)
		}
		for _, triangle := range exact.Skeleton.Holed {
			if !slices.Contains(exact.Triangles, triangle) {
				t.Fatalf("%s: the skeleton has %v, and the result does not", name, triangle)
			}
		}
	}
}

func TestAStopWhileSettlingCostsOnlyExactness(t *testing.T) {
	points := oracle.TiedSample("tenths", 64, 1)
	for _, exact := range []bool{false, true} {
		ctx, cancel := context.WithCancel(t.Context())
		r, err := colgen.Solve(ctx, points, colgen.Options{
			Exact: exact, Reduce: colgen.ReduceNone, Progress: func(e colgen.Event) {
				if e.Stage == colgen.StageFaces && e.Done == e.Total {
					cancel()
				}
			},
		})
		if cancel(); err != nil {
			t.Fatal(err)
		}
		if r.Exact || (r.Status == colgen.Interrupted) != exact || r.Gap > 1e-10 || oracle.Check(points, r.Triangles) != nil {
			t.Errorf("asked for exact: %t; got %+v", exact, r.Summary)
		}
	}
}

func TestAFaceFromACheckpointIsSettledAnew(t *testing.T) {
	points := oracle.TiedSample("tenths", 289, 1)
	options, scale := colgen.Options{Reduce: colgen.ReduceNone, WorkDir: t.TempDir()}, oracle.NewScale(points)
	solveExactly(t, "first", points, options)
	if again := solveExactly(t, "again", points, options); again.Exact || again.Stats.Rounds > 0 {
		t.Errorf("resumed as %+v", again.Summary)
	}
	options.Exact = true
	got, want := solveExactly(t, "resumed", points, options), solveExactly(t, "lmt", points, colgen.Options{Exact: true})
	if oracle.Order(scale.Weigh(got.Triangles), scale.Weigh(want.Triangles)) != 0 {
		t.Error("the resumed result is not the exact optimum")
	}
}

func TestWhatCannotSettleTiesDoesNotSayExact(t *testing.T) {
	points := oracle.TiedSample("wheel", 14, 0)
	options := colgen.Options{Formulation: colgen.FormulationSegment}
	if solveExactly(t, "segments", points, options).Exact {
		t.Error("the segment formulation says exact")
	}
	if v, err := colgen.Integrality(t.Context(), points, colgen.Options{}); err != nil || v.Result.Exact {
		t.Errorf("integrality: %v, %+v", err, v)
	}
	options.Exact = true
	_, bySegments := colgen.Solve(t.Context(), points, options)
	_, forVerdict := colgen.Integrality(t.Context(), points, colgen.Options{Exact: true})
	if !errors.Is(bySegments, colgen.ErrOptions) || !errors.Is(forVerdict, colgen.ErrOptions) {
		t.Errorf("refused with %v and %v", bySegments, forVerdict)
	}
}

func TestExactResultsWithConstraintsMatchExhaustiveSearch(t *testing.T) {
	seed := uint64(0)
	oracle.EachTiedSample(7, 6, 10, func(name string, points []geom.Point) {
		seed++
		o, scale := oracle.RandomOutlines(points, seed), oracle.NewScale(points)
		var weights []*big.Int
		o.Triangulations(points, func(triangles []geom.Triangle) { weights = append(weights, scale.Weigh(triangles)) })
		if slices.SortFunc(weights, (*big.Int).Cmp); weights[0].Sign() == 0 {
			return // the region is empty
		}
		for _, options := range []colgen.Options{
			{}, {Exact: true, Reduce: colgen.ReduceDiamond}, {Exact: true, Reduce: colgen.ReduceNone},
			{Exact: true, Maximize: true},
		} {
			want := weights[0]
			if options.Constraints = constraintsOf(o); options.Maximize {
				want = weights[len(weights)-1]
			}
			if r := solveWithin(t, name, points, options); !r.Exact || oracle.Order(scale.Weigh(r.Triangles), want) != 0 {
				t.Errorf("%s, %+v: not the optimum; exact is %t", name, options, r.Exact)
			}
		}
	})
}

func TestRulesKeepTheExactOptimumWithConstraints(t *testing.T) {
	seed := uint64(0)
	oracle.EachTiedSample(3, 24, 48, func(name string, points []geom.Point) {
		seed++
		outlines, scale := oracle.RandomOutlines(points, seed-seed%3/2), oracle.NewScale(points)
		options := colgen.Options{Exact: true, Constraints: constraintsOf(outlines)}
		got := solveWithin(t, name, points, options)
		options.Reduce = colgen.ReduceNone
		want := solveWithin(t, name, points, options)
		if !got.Exact || !want.Exact || oracle.Order(scale.Weigh(got.Triangles), scale.Weigh(want.Triangles)) != 0 {
			t.Errorf("%s: the weights differ; exact is %t and %t", name, got.Exact, want.Exact)
		}
	})
}

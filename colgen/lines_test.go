package colgen_test

import (
	"context"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
)

var lineFamilies = []string{"tracks", "contours", "lake"}

// With the diamond test alone, one LP decides everything: no region, witness or polygon program takes part.
func TestLinesAgreeWithTheLP(t *testing.T) {
	for _, name := range lineFamilies {
		for _, n := range []int{60, 240} {
			points := generate(t, name, n, uint64(n))
			want := solve(t, name, points, colgen.Options{Reduce: colgen.ReduceDiamond}).Weight
			if r := solve(t, name, points, colgen.Options{}); !near(r.Weight, want) {
				t.Errorf("%s of %d: weight %v, want %v", name, n, r.Weight, want)
			}
		}
	}
}

func TestLinesGiveTheSameTrianglesOnAnyWorkersAndReportTheirLargeFaces(t *testing.T) {
	for _, name := range lineFamilies {
		points, shares := generate(t, name, 3300, 1), map[float64]bool{}
		one := solve(t, name, points, colgen.Options{Workers: 1, Progress: func(e colgen.Event) {
			if e.Task != nil && e.Task.Name == "solving chords" {
				shares[e.Task.Share] = true
			}
		}})
		if many := solve(t, name, points, colgen.Options{Workers: 4}); !slices.Equal(one.Triangles, many.Triangles) {
			t.Errorf("%s: the triangles differ", name)
		}
		if len(shares) < 10 || !shares[1] {
			t.Errorf("%s: the shares reported are %v", name, shares)
		}
	}
}

// Whatever the ceiling, the work is done or the first refusal names one that does.
func TestOneRefusalIsEnoughOnLines(t *testing.T) {
	refusals := 0
	for name, n := range map[string]int{"lake": 9000, "contours": 2500, "clearings": 3000, "wheel": 1200} {
		points := generate(t, name, n, 1)
		want, least := solve(t, name, points, colgen.Options{}).Weight, colgen.LeastMemory(n, colgen.Options{})
		for _, ceiling := range []int64{1, least - 1, least} {
			options := colgen.Options{Memory: ceiling}
			r, err := colgen.Solve(t.Context(), points, options)
			if short, ok := errors.AsType[*colgen.MemoryError](err); ok {
				options.Memory, refusals = short.Least, refusals+1
				r, err = colgen.Solve(t.Context(), points, options)
			}
			if err != nil || !near(r.Weight, want) {
				t.Errorf("%s in %d bytes, and then %d: %v", name, ceiling, options.Memory, err)
			}
		}
	}
	if refusals < 9 {
		t.Errorf("only %d ceilings were refused", refusals)
	}
}

func TestTracksNeedLittleMoreThanScatteredPoints(t *testing.T) {
	points := generate(t, "tracks", 12_000, 1)
	want := solve(t, "tracks", points, colgen.Options{}).Weight
	options := colgen.Options{Memory: colgen.LeastMemory(len(points), colgen.Options{}) + 8<<20}
	if r := solve(t, "tracks", points, options); !near(r.Weight, want) {
		t.Errorf("weight %v, want %v", r.Weight, want)
	}
}

func TestAStopAtOnceIsNearTheOptimum(t *testing.T) {
	ctx, cancel := context.WithDeadline(t.Context(), time.Time{})
	defer cancel()
	for name, n := range map[string]int{"tracks": 3000, "contours": 3000, "uniform": 60_000, "lake": 1100} {
		points := generate(t, name, n, 1)
		optimum := solve(t, name, points, colgen.Options{}).Weight
		r, err := colgen.Solve(ctx, points, colgen.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if r.Weight > 1.05*optimum || r.Bound > optimum || name == "uniform" && r.Gap > 0.25 {
			t.Errorf("%s: %+v, where the optimum is %v", name, r.Summary, optimum)
		}
	}
}

func TestTheBoundOfAStopHoldsOnSmallSets(t *testing.T) {
	ctx, cancel := context.WithDeadline(t.Context(), time.Time{})
	defer cancel()
	oracle.EachSample(8, 4, 10, func(name string, points []geom.Point) {
		least, _ := oracle.Extremes(points)
		if r, err := colgen.Solve(ctx, points, colgen.Options{}); err != nil || r.Bound > least {
			t.Errorf("%s: got %+v, %v; the optimum is %v", name, r, err, least)
		}
	})
}

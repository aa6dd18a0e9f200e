package colgen_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
	"github.com/mwtcg/mwtcg/internal/verify"
)

func constraintsOf(o oracle.Outlines) colgen.Constraints {
	c := colgen.Constraints{Breaklines: o.Lines}
	if o.Polygons != nil {
		c.Regions = []colgen.Region{{Polygons: o.Polygons}}
	}
	return c
}

// checkConstrained has the verifier check a result.
func checkConstrained(t *testing.T, name string, points []geom.Point, r *colgen.Result, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	claim := &verify.Result{
		Format: 1 + min(1, len(r.Segments)), Points: points, Edges: slices.Collect(r.Edges()), Triangles: r.Triangles,
		Segments: r.Segments, Boundary: r.Boundary, Stated: verify.Stated{
			Status: string(r.Status), Maximize: r.Maximize, Weight: &r.Weight, Bound: &r.Bound, NumHull: &r.NumHull,
			NumDistinct: &r.NumDistinct, NumOutside: r.NumOutside, NumEdges: &r.NumEdges,
		},
	}
	if _, err := verify.Check(claim); err != nil {
		t.Fatalf("%s: %v", name, err)
	}
}

func solveWithin(t *testing.T, name string, points []geom.Point, options colgen.Options) *colgen.Result {
	t.Helper()
	r, err := colgen.Solve(t.Context(), points, options)
	checkConstrained(t, fmt.Sprintf("%s, %+v", name, options), points, r, err)
	return r
}

func TestRegionsMatchExhaustiveSearch(t *testing.T) {
	ways := []colgen.Options{
		{Compare: true}, {Reduce: colgen.ReduceDiamond}, {Reduce: colgen.ReduceNone}, {Maximize: true},
		{Formulation: colgen.FormulationSegment},
	}
	seed := uint64(0)
	oracle.EachSample(45, 4, 11, func(name string, points []geom.Point) {
		seed++
		o := oracle.RandomOutlines(points, seed)
		least, most := math.Inf(1), 0.0
		o.Triangulations(points, func(triangles []geom.Triangle) {
			weight := oracle.Weight(points, triangles)
			least, most = min(least, weight), max(most, weight)
		})
		for _, options := range ways {
			if options.Constraints = constraintsOf(o); most == 0 {
				if _, err := colgen.Solve(t.Context(), points, options); !errors.Is(err, colgen.ErrInput) {
					t.Errorf("%s: an empty region gave %v", name, err)
				}
				continue
			}
			r, want := solveWithin(t, name, points, options), least
			if options.Maximize {
				want = most
			}
			if !near(r.Weight, want) || !slices.Equal(r.Segments, o.Required(points, r.Triangles)) ||
				slices.ContainsFunc(r.Triangles, func(t geom.Triangle) bool { return !o.Holds(points, t) }) {
				t.Fatalf("%s, %+v: weight %v with segments %v, want %v", name, options, r.Weight, r.Segments, want)
			}
			if c := r.Compare; c != nil && (min(c.Delaunay, c.Greedy) < least*(1-1e-12) ||
				max(c.Delaunay, c.Greedy) > most*(1+1e-12)) {
				t.Errorf("%s: %+v is not between %v and %v", name, c, least, most)
			}
		}
	})
}

// The LP on all that is visible uses no rule at all.
func TestRulesAgreeWithVisibilityAlone(t *testing.T) {
	seed := uint64(0)
	oracle.EachSample(6, 25, 70, func(name string, points []geom.Point) {
		seed++
		o := oracle.RandomOutlines(points, seed-seed%3/2)
		options := colgen.Options{Constraints: constraintsOf(o)}
		got := solveWithin(t, name, points, options)
		options.Reduce = colgen.ReduceNone
		if want := solveWithin(t, name, points, options); !near(got.Weight, want.Weight) {
			t.Errorf("%s: weight %v, want %v", name, got.Weight, want.Weight)
		}
	})
}

// Points 2 and 3 lie deep in the diamond of the edge 0-1, which the optimum still needs.
func TestAPointBehindABreaklineBlocksNothing(t *testing.T) {
	for name, c := range map[string]struct {
		ends  []geom.Point
		lines []geom.Edge
	}{
		"passing by": {
			[]geom.Point{{X: -5, Y: 1}, {X: 25, Y: 1}, {X: -5, Y: -1}, {X: 25, Y: -1}}, []geom.Edge{{4, 5}, {6, 7}},
		},
		"from both ends": {[]geom.Point{{X: 25, Y: 2}, {X: -5, Y: -2}}, []geom.Edge{{0, 4}, {1, 5}}},
	} {
		points := append([]geom.Point{{}, {X: 20}, {X: 10, Y: 2}, {X: 10, Y: -2}}, c.ends...)
		for _, reduce := range []colgen.Reduction{colgen.ReduceLMT, colgen.ReduceDiamond, colgen.ReduceNone} {
			options := colgen.Options{Reduce: reduce, Constraints: colgen.Constraints{Breaklines: c.lines}}
			r := solveWithin(t, name, points, options)
			if !slices.Contains(oracle.Edges(r.Triangles), geom.Edge{0, 1}) {
				t.Errorf("%s, %v: the edge is lost: %v", name, reduce, r.Triangles)
			}
		}
	}
}

// partOfOptimum requires some edges of an optimum, and cuts out some of its triangles. The rest stays optimal.
func partOfOptimum(t *testing.T, points []geom.Point, holes bool) (c colgen.Constraints, weight float64) {
	r, err := colgen.Solve(t.Context(), points, colgen.Options{})
	if err != nil {
		t.Fatal(err)
	}
	random, rings := rand.New(rand.NewPCG(1, 2)), colgen.Polygon{r.Hull}
	kept := slices.DeleteFunc(slices.Clone(r.Triangles), func(t geom.Triangle) bool {
		if random.IntN(8) == 0 {
			c.Breaklines = append(c.Breaklines, geom.Edge{t[0], t[1]})
		}
		cut := holes && (random.IntN(15) == 0 || t[0]%97 == 0)
		if cut {
			rings = append(rings, t[:])
		}
		return cut
	})
	if holes {
		c.Regions = []colgen.Region{{Polygons: []colgen.Polygon{rings}}}
	}
	return c, oracle.Weight(points, kept)
}

func TestAPartOfAnOptimumStaysOptimal(t *testing.T) {
	for i, j := range []job{{"uniform", 20_000, colgen.Options{}}, {"lattice", 3000, colgen.Options{}},
		{"clearings", 1500, colgen.Options{}}, {"tracks", 1200, colgen.Options{}}} {
		points := generate(t, j.family, j.n, 3)
		c, want := partOfOptimum(t, points, i < 3)
		first := solveWithin(t, j.family, points, colgen.Options{Constraints: c, Workers: 1})
		options := colgen.Options{Constraints: c, Workers: 3}
		if i == 0 {
			options.Memory = colgen.LeastMemory(len(points), options)
		}
		second := solveWithin(t, j.family, points, options)
		if !near(first.Weight, want) || !near(second.Weight, want) || i > 0 && !reflect.DeepEqual(first, second) {
			t.Errorf("%s: got %+v and %+v, want a weight of %v", j.family, first.Summary, second.Summary, want)
		}
	}
}

func TestAStopKeepsToTheConstraints(t *testing.T) {
	for i, j := range []job{
		{"clearings", 700, colgen.Options{}}, {"lattice", 400, colgen.Options{Reduce: colgen.ReduceDiamond}},
		{"uniform", 30, colgen.Options{Maximize: true}}, {"uniform", 5000, colgen.Options{}},
		{"uniform", 60, colgen.Options{Formulation: colgen.FormulationSegment}},
	} {
		points, counter := generate(t, j.family, j.n, 2), newFuse(t, math.MaxInt64)
		j.options.Constraints, _ = partOfOptimum(t, points, i != 1)
		best, err := colgen.Solve(counter, points, j.options)
		checkConstrained(t, j.family, points, best, err)
		for k, tries := int64(0), int64(min(12, 20_000/j.n)); k < tries; k++ {
			r, err := colgen.Solve(newFuse(t, (math.MaxInt64-counter.left.Load())*k/tries), points, j.options)
			checkConstrained(t, j.family, points, r, err)
			low, high := min(r.Bound, r.Weight), max(r.Bound, r.Weight)
			if low > best.Weight*(1+1e-14) || high < best.Weight*(1-1e-14) || low <= 0 || k == 0 && r.Status == colgen.Optimal ||
				!slices.Equal(r.Segments, best.Segments) || !slices.Equal(r.Boundary, best.Boundary) {
				t.Errorf("%s, stop %d: %+v, where the optimum is %v", j.family, k, r.Summary, best.Weight)
			}
		}
	}
}

func TestAWorkFolderServesOnlyItsConstraints(t *testing.T) {
	points := generate(t, "clearings", 1200, 1)
	c, want := partOfOptimum(t, points, true)
	options := colgen.Options{Constraints: c, WorkDir: t.TempDir()}
	for range 2 {
		if r := solveWithin(t, "resumed", points, options); !near(r.Weight, want) {
			t.Errorf("weight %v, want %v", r.Weight, want)
		}
	}
	for _, other := range []colgen.Constraints{{}, {Regions: c.Regions}} {
		options.Constraints = other
		if _, err := colgen.Solve(t.Context(), points, options); !errors.Is(err, colgen.ErrWorkDir) {
			t.Errorf("other constraints gave %v", err)
		}
	}
}

func TestBadConstraintsAreRefused(t *testing.T) {
	points, diagonal := []geom.Point{{}, {X: 4}, {X: 4, Y: 4}, {Y: 4}}, []geom.Edge{{0, 2}}
	fence := []geom.Edge{{0, 1}, {1, 2}, {2, 0}}
	for want, o := range map[string]colgen.Options{
		"point 0 (0, 0) to point 2 (4, 4) and the segment from point 3": {
			Constraints: colgen.Constraints{Breaklines: []geom.Edge{{0, 2}, {3, 1}}},
		},
		"not among the 4":    {Constraints: colgen.Constraints{Breaklines: []geom.Edge{{0, 4}}}},
		"beta does not hold": {Constraints: colgen.Constraints{Breaklines: diagonal}, Reduce: colgen.ReduceBeta},
		"encloses no area":   {Constraints: colgen.Constraints{Regions: []colgen.Region{{Fence: diagonal}}}},
		"lies on a segment": {
			Constraints: colgen.Constraints{Regions: []colgen.Region{{Fence: fence, Holes: []geom.Point{{X: 1, Y: 1}}}}},
		},
		"no area in common": {
			Constraints: colgen.Constraints{Regions: []colgen.Region{{Fence: fence}, {Polygons: []colgen.Polygon{{{0, 2, 3}}}}}},
		},
	} {
		if _, err := colgen.Solve(t.Context(), points, o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// The strip lies within one half of the tree, so that its root has one child, with the same points.
func TestAWorkFolderHandsOverARegionOnce(t *testing.T) {
	points := []geom.Point{{}, {X: 100}, {X: 100, Y: 1}, {Y: 1}, {X: 300}, {X: 310}, {X: 310, Y: 10}, {X: 300, Y: 10}}
	random := rand.New(rand.NewPCG(1, 1))
	for range 7000 {
		points = append(points, geom.Point{X: 100 * random.Float64(), Y: random.Float64()})
	}
	for range 7200 {
		points = append(points, geom.Point{X: 300 + 10*random.Float64(), Y: 10 * random.Float64()})
	}
	boxes := []colgen.Polygon{{{0, 1, 2, 3}}, {{4, 5, 6, 7}}}
	options := colgen.Options{Constraints: colgen.Constraints{Regions: []colgen.Region{{Polygons: boxes}}}}
	want, err := colgen.Solve(t.Context(), points, options)
	if err != nil {
		t.Fatal(err)
	}
	options.WorkDir = t.TempDir()
	for range 2 {
		got, err := colgen.Solve(t.Context(), points, options)
		if err != nil {
			t.Fatal(err)
		}
		if got.Weight != want.Weight || got.Stats.PolygonFaces != want.Stats.PolygonFaces {
			t.Fatalf("got %+v, want %+v", got.Summary, want.Summary)
		}
	}
}

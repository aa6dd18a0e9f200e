package colgen_test

import (
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
	"github.com/mwtcg/mwtcg/internal/lp/lptest"
	"github.com/mwtcg/mwtcg/internal/points/family"
)

var reductions = []colgen.Reduction{colgen.ReduceLMT, colgen.ReduceDiamond, colgen.ReduceBeta, colgen.ReduceNone}

// everyWay returns options for each reduction on each engine that is installed.
func everyWay(t *testing.T) (ways []colgen.Options) {
	for _, engine := range []colgen.Engine{colgen.EngineBuiltin, colgen.EngineHiGHS} {
		if _, ok := lptest.Engines(t)[engine.String()]; ok {
			for _, reduce := range reductions {
				ways = append(ways, colgen.Options{Reduce: reduce, Engine: engine})
			}
		}
	}
	return ways
}

func generate(t testing.TB, name string, n int, seed uint64) []geom.Point {
	points, err := family.Generate(name, n, seed)
	if err != nil {
		t.Fatal(err)
	}
	return points
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-10*math.Abs(b) }

// solve checks all that a result claims of itself.
func solve(t *testing.T, name string, points []geom.Point, options colgen.Options) *colgen.Result {
	t.Helper()
	r, err := colgen.Solve(t.Context(), points, options)
	if err == nil {
		err = oracle.Check(points, r.Triangles)
	}
	if err != nil {
		t.Fatalf("%s, %+v: %v", name, options, err)
	}
	if r.Status != colgen.Optimal || !near(r.Weight, oracle.Weight(points, r.Triangles)) || !near(r.Bound, r.Weight) ||
		!slices.Equal(slices.SortedFunc(r.Edges(), oracle.CompareEdges), oracle.Edges(r.Triangles)) {
		t.Fatalf("%s, %+v: %+v", name, options, r.Summary)
	}
	return r
}

func TestEveryWayMatchesExhaustiveSearch(t *testing.T) {
	ways := everyWay(t)
	oracle.EachSample(24, 3, 11, func(name string, points []geom.Point) {
		want, _ := oracle.Extremes(points)
		for _, options := range ways {
			if r := solve(t, name, points, options); !near(r.Weight, want) || r.Bound > want {
				t.Errorf("%s, %+v: weight %v and bound %v, want %v", name, options, r.Weight, r.Bound, want)
			}
		}
	})
}

func TestEveryWayAgreesOnLargerSets(t *testing.T) {
	ways, nodes := everyWay(t), 0
	oracle.EachSample(8, 14, 70, func(name string, points []geom.Point) {
		want := solve(t, name, points, ways[0]).Weight
		for _, options := range ways[1:] {
			r := solve(t, name, points, options)
			if nodes += r.Stats.Nodes; !near(r.Weight, want) {
				t.Errorf("%s, %+v: weight %v, want %v", name, options, r.Weight, want)
			}
		}
	})
	if nodes == 0 {
		t.Error("no sample needed branching")
	}
}

// wheelWeight is the optimum for a regular polygon of radius 1 with its centre. Spokes cut the rim into arcs of less
// than a half turn, and the best way to fill an arc depends only on its number of steps.
func wheelWeight(rim int) float64 {
	arc, fan := make([]float64, rim+1), make([]float64, rim+1)
	for k := 1; k <= rim; k++ {
		arc[k], fan[k] = math.Inf(1), math.Inf(1)
		for j := 1; j < k; j++ {
			arc[k] = min(arc[k], arc[j]+arc[k-j])
		}
		if k == 1 {
			arc[k] = 0
		}
		arc[k] += 2 * math.Sin(math.Pi*float64(k)/float64(rim))
		for j := 1; j <= k && 2*j < rim; j++ {
			fan[k] = min(fan[k], fan[k-j]+1+arc[j])
		}
	}
	return fan[rim]
}

func TestWheelsMatchTheirRecurrence(t *testing.T) {
	for rim := 5; rim <= 31; rim += 2 {
		for _, options := range everyWay(t) {
			if r := solve(t, "wheel", generate(t, "wheel", rim+1, 0), options); !near(r.Weight, wheelWeight(rim)) {
				t.Errorf("rim %d, %+v: weight %v, want %v", rim, options, r.Weight, wheelWeight(rim))
			}
		}
	}
}

func TestTheMasterStaysSmall(t *testing.T) {
	const n = 200
	r := solve(t, "uniform", generate(t, "uniform", n, 3), colgen.Options{Reduce: colgen.ReduceNone})
	if r.Stats.Columns > 4*n || r.Stats.Candidates < 2*n || r.Stats.Candidates > 50*n || r.Stats.LPFaces != 1 {
		t.Errorf("%+v", r.Stats)
	}
}

func TestWorkersAndDiskChangeNothing(t *testing.T) {
	sizes := map[colgen.Reduction]int{colgen.ReduceLMT: 40000, colgen.ReduceDiamond: 900, colgen.ReduceNone: 150}
	for reduce, n := range sizes {
		points, dir := generate(t, "lattice", n, 1), t.TempDir()
		one := solve(t, "one", points, colgen.Options{Reduce: reduce, Workers: 1})
		five := solve(t, "five", points, colgen.Options{Reduce: reduce, Workers: 5, WorkDir: dir})
		if one.Stats.ShardBytes > 0 || five.Stats.ShardBytes == 0 {
			t.Errorf("%v: %+v in memory, and %+v on disk", reduce, one.Stats, five.Stats)
		}
		if five.Stats.ShardBytes = 0; !reflect.DeepEqual(one, five) {
			t.Errorf("%v: %+v and %+v differ", reduce, one.Summary, five.Summary)
		}
	}
}

func TestScaleChangesNothing(t *testing.T) {
	points := generate(t, "ring", 30, 1)
	want := solve(t, "ring", points, colgen.Options{})
	for _, exponent := range []int{-1000, -300, 300, 980} {
		scaled := slices.Clone(points)
		for i, p := range points {
			scaled[i] = geom.Point{X: math.Ldexp(p.X, exponent), Y: math.Ldexp(p.Y, exponent)}
		}
		if r := solve(t, "scaled", scaled, colgen.Options{}); r.Weight != math.Ldexp(want.Weight, exponent) {
			t.Errorf("2^%d: weight %v", exponent, r.Weight)
		}
	}
}

func TestRepeatedAndCollinearPoints(t *testing.T) {
	minusZero := math.Copysign(0, -1)
	for _, c := range []struct {
		points []geom.Point
		weight float64
		edges  []geom.Edge
	}{
		{[]geom.Point{{X: 1}}, 0, nil},
		{[]geom.Point{{}, {X: minusZero}}, 0, nil},
		{[]geom.Point{{X: 6, Y: 8}, {}, {X: 3, Y: 4}, {}}, 10, []geom.Edge{{0, 2}, {1, 2}}},
		{[]geom.Point{{}, {Y: minusZero}, {X: 3}, {X: 3}, {Y: 4}}, 12, []geom.Edge{{0, 2}, {0, 4}, {2, 4}}},
	} {
		r, err := colgen.Solve(t.Context(), c.points, colgen.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if edges := slices.SortedFunc(r.Edges(), oracle.CompareEdges); r.Weight != c.weight || !slices.Equal(edges, c.edges) {
			t.Errorf("%v: weight %v, edges %v", c.points, r.Weight, edges)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, points := range [][]geom.Point{
		nil, {{}, {X: math.NaN()}}, {{Y: math.Inf(-1)}}, {{X: 1e308}, {X: -1e308}, {Y: 1e308}}, {{X: 1e300}, {Y: 1e-300}, {}},
	} {
		if _, err := colgen.Solve(t.Context(), points, colgen.Options{}); !errors.Is(err, colgen.ErrInput) {
			t.Errorf("%v: %v", points, err)
		}
	}
	for _, options := range []colgen.Options{{Reduce: 9}, {Engine: -1}, {Workers: -1}} {
		if _, err := colgen.Solve(t.Context(), []geom.Point{{}}, options); !errors.Is(err, colgen.ErrOptions) {
			t.Errorf("%+v: %v", options, err)
		}
	}
}

// Each cluster is a hundred times as tight as the one before.
func TestTheMasterStaysSmallOnNestedClusters(t *testing.T) {
	points := oracle.Sample("uniform", 400, 1)
	for i, p := range points {
		k := float64(i % 5)
		points[i] = geom.Point{X: k + p.X*math.Pow(100, -k), Y: k*k + p.Y*math.Pow(100, -k)}
	}
	r := solve(t, "nested", points, colgen.Options{Reduce: colgen.ReduceNone})
	want := solve(t, "nested", points, colgen.Options{})
	if r.Stats.Columns > 3*len(points) || !near(r.Weight, want.Weight) {
		t.Errorf("%+v, want the weight %v", r.Summary, want.Weight)
	}
}

package colgen_test

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
)

// fuse is a context that ends once it has been asked so many times, which stops the solver at any of its checks.
type fuse struct {
	context.Context
	cancel func()
	left   atomic.Int64
}

func newFuse(t *testing.T, checks int64) *fuse {
	f := new(fuse)
	f.Context, f.cancel = context.WithCancel(t.Context())
	f.left.Store(checks)
	t.Cleanup(f.cancel)
	return f
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		f.cancel()
	}
	return f.Context.Err()
}

type job struct {
	family  string
	n       int
	options colgen.Options
}

var jobs = []job{
	{"uniform", 120, colgen.Options{Reduce: colgen.ReduceNone}},
	{"lattice", 400, colgen.Options{Reduce: colgen.ReduceDiamond}},
	{"clearings", 300, colgen.Options{Reduce: colgen.ReduceBeta}},
	{"clearings", 700, colgen.Options{}},
	{"uniform", 24, colgen.Options{Maximize: true}},
	{"lattice", 51_000, colgen.Options{}},
}

// measure solves a job, and counts its checks of the context.
func (j job) measure(t *testing.T) (points []geom.Point, optimum float64, checks int64) {
	points, ctx := generate(t, j.family, j.n, 2), newFuse(t, math.MaxInt64)
	r, err := colgen.Solve(ctx, points, j.options)
	if err != nil {
		t.Fatal(err)
	}
	return points, r.Weight, math.MaxInt64 - ctx.left.Load()
}

// tries is fewer for a large job.
func (j job) tries(small int) int { return min(small, 1+200_000/j.n) }

func TestAStopLeavesAValidTriangulationAndBound(t *testing.T) {
	for _, j := range jobs {
		points, optimum, checks := j.measure(t)
		for i, tries := 0, j.tries(14); i < tries; i++ {
			r, err := colgen.Solve(newFuse(t, checks*int64(i)/int64(tries)), points, j.options)
			if err == nil {
				err = oracle.Check(points, r.Triangles)
			}
			if err != nil {
				t.Fatalf("%+v, stop %d: %v", j, i, err)
			}
			low, high := r.Bound, r.Weight
			if j.options.Maximize {
				low, high = high, low
			}
			stopped := !r.Exact && (r.Status == colgen.Interrupted || r.Gap <= 1e-10) // perhaps while settling ties
			if !stopped || low > optimum*(1+1e-14) || high < optimum*(1-1e-14) || low <= 0 ||
				!near(r.Weight, oracle.Weight(points, r.Triangles)) {
				t.Errorf("%+v, stop %d: %+v, where the optimum is %v", j, i, r.Summary, optimum)
			}
		}
	}
}

func TestADeadlineIsATimeLimit(t *testing.T) {
	ctx, cancel := context.WithDeadline(t.Context(), time.Time{})
	defer cancel()
	points := generate(t, "uniform", 50, 1)
	if r, err := colgen.Solve(ctx, points, colgen.Options{}); err != nil || r.Status != colgen.TimeLimit {
		t.Errorf("got %+v, %v", r, err)
	}
	if v, err := colgen.Integrality(ctx, points, colgen.Options{}); err != nil || v.Integral != nil || v.Solution != nil {
		t.Errorf("got %+v, %v", v, err)
	}
}

func files(t *testing.T, dir string) map[string][]byte {
	contents := map[string][]byte{}
	err := filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			contents[path], err = os.ReadFile(path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return contents
}

// damage flips a bit of some of the files in a folder, and cuts others short.
func damage(t *testing.T, dir string, random *rand.Rand) {
	contents := files(t, dir)
	for _, path := range slices.Sorted(maps.Keys(contents)) {
		content := contents[path]
		switch at := random.IntN(len(content) + 1); {
		case at == len(content) || random.IntN(3) == 0:
			continue
		case at%2 == 0:
			content[at] ^= 1 << random.IntN(8)
		default:
			content = content[:at]
		}
		if err := os.WriteFile(path, content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func TestResumingFromADamagedFolderReachesTheSameWeight(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, j := range append([]job{{"uniform", 36, colgen.Options{Maximize: true}}}, jobs...) {
		points, optimum, checks := j.measure(t)
		j.options.WorkDir = t.TempDir()
		for i := range j.tries(5) {
			if _, err := colgen.Solve(newFuse(t, random.Int64N(checks)), points, j.options); err != nil {
				t.Fatal(err)
			}
			if i%2 == 0 {
				damage(t, j.options.WorkDir, random)
			}
		}
		if r := solve(t, j.family, points, j.options); !near(r.Weight, optimum) {
			t.Errorf("%+v: weight %v, want %v", j, r.Weight, optimum)
		}
	}
}

func TestResumingSkipsWhatIsDone(t *testing.T) {
	points := generate(t, "uniform", 150, 1)
	for _, reduce := range []colgen.Reduction{colgen.ReduceLMT, colgen.ReduceNone} {
		options := colgen.Options{Reduce: reduce, WorkDir: t.TempDir()}
		first, second := solve(t, "first", points, options), solve(t, "second", points, options)
		if first.Stats.ShardBytes == 0 || second.Stats.ShardBytes > 0 || second.Stats.Rounds > 0 ||
			!reflect.DeepEqual(first.Triangles, second.Triangles) {
			t.Errorf("%+v, and then %+v", first.Stats, second.Stats)
		}
	}
}

func TestAFolderOfOtherPointsOrInUseIsLeftAlone(t *testing.T) {
	points, dir := generate(t, "uniform", 60, 1), t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "notes.mwtcg-tmp"), []byte("mine"), 0o600); err != nil {
		t.Fatal(err)
	}
	refused := func(points []geom.Point) {
		before := files(t, dir)
		_, err := colgen.Solve(t.Context(), points, colgen.Options{WorkDir: dir})
		if !errors.Is(err, colgen.ErrWorkDir) || !reflect.DeepEqual(before, files(t, dir)) {
			t.Errorf("got %v", err)
		}
	}
	solve(t, "owner", points, colgen.Options{WorkDir: dir, Progress: func(e colgen.Event) {
		if e.Stage == colgen.StageFinish {
			refused(points)
		}
	}})
	refused(points[1:])
	if got := files(t, dir)[filepath.Join(dir, "notes.mwtcg-tmp")]; string(got) != "mine" {
		t.Errorf("another's file now holds %q", got)
	}
}

func TestTheLeastCeilingDoesAndLessIsRefused(t *testing.T) {
	for _, j := range jobs {
		points, optimum, _ := j.measure(t)
		j.options.Memory = 1
		_, err := colgen.Solve(t.Context(), points, j.options)
		short, ok := errors.AsType[*colgen.MemoryError](err)
		if !ok || short.Least != colgen.LeastMemory(j.n, j.options) {
			t.Fatalf("%+v: got %v", j, err)
		}
		j.options.Memory = short.Least - 1<<20
		if _, err := colgen.Solve(t.Context(), points, j.options); !errors.As(err, &short) {
			t.Fatalf("%+v: got %v", j, err)
		}
		j.options.Memory = short.Least
		if r := solve(t, j.family, points, j.options); !near(r.Weight, optimum) {
			t.Errorf("%+v: weight %v, want %v", j, r.Weight, optimum)
		}
	}
}

// Points on a circle leave every edge open, which their number alone does not show.
func TestANeedThatComesToLightNamesACeilingThatDoes(t *testing.T) {
	points := generate(t, "circle", 900, 1)
	options := colgen.Options{Memory: colgen.LeastMemory(len(points), colgen.Options{})}
	_, err := colgen.Solve(t.Context(), points, options)
	short, ok := errors.AsType[*colgen.MemoryError](err)
	if !ok {
		t.Fatalf("got %v", err)
	}
	options.Memory = short.Least
	solve(t, "circle", points, options)
}

// The folder was made for these points by version 1: a finished run with ReduceLMT, and one with ReduceNone that was
// stopped after its first round. Every later release must go on from it.
func TestAVersion1FolderIsResumed(t *testing.T) {
	points, dir := generate(t, "uniform", 70, 1), t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/work-v1")); err != nil {
		t.Fatal(err)
	}
	want := solve(t, "fresh", points, colgen.Options{}).Weight
	for reduce, mostWritten := range map[colgen.Reduction]int64{colgen.ReduceLMT: 0, colgen.ReduceNone: 5000} {
		r := solve(t, "resumed", points, colgen.Options{Reduce: reduce, WorkDir: dir})
		if r.Weight != want || r.Stats.ShardBytes > mostWritten {
			t.Errorf("%v: %+v, want the weight %v", reduce, r.Summary, want)
		}
	}
}

// Commit 96ccc1b wrote testdata/work-96ccc1b: a tile of version 2, and three levels of nodes and forks of a search that
// was stopped. Never regenerate it.
func TestAFolderWithNodesAndForksIsResumed(t *testing.T) {
	points, dir := generate(t, "uniform", 40, 1), t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/work-96ccc1b")); err != nil {
		t.Fatal(err)
	}
	want := solve(t, "fresh", points, colgen.Options{}).Weight
	if r := solve(t, "tile", points, colgen.Options{WorkDir: dir}); r.Weight != want || r.Stats.ShardBytes > 0 {
		t.Errorf("%+v, want the weight %v", r.Summary, want)
	}
	options, skipped := colgen.Options{Maximize: true, Engine: colgen.EngineBuiltin}, 0
	options.WorkDir, options.Progress = dir, func(e colgen.Event) {
		if e.Round != nil && e.Round.Number == 1 {
			skipped = e.Round.Nodes
		}
	}
	got := solve(t, "tree", points, options).Weight
	want = solve(t, "fresh", points, colgen.Options{Maximize: true}).Weight
	if left, _ := filepath.Glob(filepath.Join(dir, "*", "node-*")); got != want || skipped < 4 || len(left) > 0 {
		t.Errorf("weight %v, want %v; %d nodes are skipped, and %v left", got, want, skipped, left)
	}
}

// Each run is stopped after a quarter of the rounds that the whole tree takes.
func TestABranchingTreeIsTakenUpWhereItStopped(t *testing.T) {
	points, options := generate(t, "uniform", 40, 1), colgen.Options{Maximize: true, Engine: colgen.EngineBuiltin}
	want := solve(t, "whole", points, options)
	if want.Stats.Nodes < 6 {
		t.Fatalf("only %d nodes", want.Stats.Nodes)
	}
	options.WorkDir = t.TempDir()
	for runs, rounds := 1, 0; ; runs++ {
		ctx, cancel := context.WithCancel(t.Context())
		options.Progress = func(e colgen.Event) {
			if e.Round != nil {
				if rounds++; e.Round.Number == want.Stats.Rounds/4 {
					cancel()
				}
			}
		}
		r, err := colgen.Solve(ctx, points, options)
		if cancel(); err != nil || rounds > 2*want.Stats.Rounds || r.Bound < want.Weight*(1-1e-14) {
			t.Fatalf("%+v after %d rounds, where one run takes %d; %v", r, rounds, want.Stats.Rounds, err)
		}
		if r.Status == colgen.Optimal {
			if left := files(t, options.WorkDir); !near(r.Weight, want.Weight) || runs < 3 || len(left) != 2 {
				t.Errorf("weight %v, want %v; %d runs leave %d files", r.Weight, want.Weight, runs, len(left))
			}
			return
		}
	}
}

// The folder then holds a bound from branching, which is above the LP's value.
func TestAResumedVerdictIsTheSame(t *testing.T) {
	points, options := generate(t, "wheel", 36, 1), colgen.Options{Reduce: colgen.ReduceNone, WorkDir: t.TempDir()}
	var values []float64
	for range 2 {
		v, err := colgen.Integrality(t.Context(), points, options)
		if err != nil || *v.Integral || v.Result.Stats.Nodes > 0 != (values == nil) {
			t.Fatalf("run %d: %+v, %v", len(values), v, err)
		}
		values = append(values, v.LPValue)
	}
	if math.Abs(values[0]/values[1]-1) > 1e-10 {
		t.Errorf("the LP's values are %v", values)
	}
}

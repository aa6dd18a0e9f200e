package output

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/atomicfile"
	"github.com/mwtcg/mwtcg/internal/input"
)

func square() Document {
	return Document{
		Points: []geom.Point{{X: 0, Y: 0}, {X: 4, Y: 0}, {X: 4, Y: 3}, {X: 0, Y: 3}},
		Result: &colgen.Result{
			Summary:   colgen.Summary{Status: colgen.Optimal, Weight: 19, Bound: 19, NumPoints: 4},
			Triangles: []geom.Triangle{{0, 1, 2}, {0, 2, 3}},
			Hull:      []int32{0, 1, 2, 3},
		},
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, path string) {
	t.Helper()
	target, err := NewTarget(path)
	must(t, err)
	must(t, target.Write(t.Context(), square()))
}

func wantFiles(t *testing.T, dir string, want ...string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	var got []string
	for _, e := range entries {
		got = append(got, e.Name())
	}
	if !slices.Equal(got, want) {
		t.Errorf("the folder holds %v, want %v", got, want)
	}
}

func TestJSONHoldsTheResult(t *testing.T) {
	dir := t.TempDir()
	write(t, filepath.Join(dir, "out.JSON"))
	wantFiles(t, dir, "out.JSON")
	data, err := os.ReadFile(filepath.Join(dir, "out.JSON"))
	must(t, err)
	var got struct {
		Format    int
		Summary   colgen.Summary
		Points    [][2]float64
		Edges     []geom.Edge
		Triangles []geom.Triangle
	}
	must(t, json.Unmarshal(data, &got))
	want := square().Result
	if got.Format != 1 || got.Summary != want.Summary || !slices.Equal(got.Triangles, want.Triangles) ||
		!slices.Equal(got.Edges, slices.Collect(want.Edges())) ||
		!slices.Equal(got.Points, [][2]float64{{0, 0}, {4, 0}, {4, 3}, {0, 3}}) {
		t.Errorf("wrote %s", data)
	}
}

func TestPointsSurviveToTheBit(t *testing.T) {
	values := []float64{0, math.Copysign(0, -1), 1 << 53, 1<<53 - 1, 1 << 63, 1e-6, 1e22, 5e-324, math.MaxFloat64}
	r := rand.New(rand.NewPCG(1, 2))
	for len(values) < 20000 {
		if v := math.Float64frombits(r.Uint64()); !math.IsNaN(v) && !math.IsInf(v, 0) {
			values = append(values, v, r.NormFloat64()*1000, float64(r.Int32()))
		}
	}
	doc := Document{Result: &colgen.Result{}}
	for _, v := range values {
		doc.Points = append(doc.Points, geom.Point{X: v, Y: -v})
	}
	var asJSON, asText bytes.Buffer
	must(t, writeJSON(&asJSON, doc))
	must(t, WritePoints(&asText, doc.Points))
	if !json.Valid(asJSON.Bytes()) || !bytes.Contains(asJSON.Bytes(), []byte("[0,-0.0]")) {
		t.Errorf("the JSON starts %.400s", asJSON.Bytes())
	}
	for name, r := range map[string]io.Reader{"JSON": &asJSON, "text": &asText} {
		set, err := input.Read(r, name, input.Options{})
		must(t, err)
		if !slices.EqualFunc(set.Points, doc.Points, func(a, b geom.Point) bool {
			return math.Float64bits(a.X) == math.Float64bits(b.X) && math.Float64bits(a.Y) == math.Float64bits(b.Y)
		}) {
			t.Errorf("%s changed the points", name)
		}
	}
}

func TestNewTargetRefuses(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	must(t, os.WriteFile("in.json", []byte("[[0,0]]"), 0o644))
	must(t, os.Link("in.json", "link.json"))
	must(t, os.WriteFile("locked.json", nil, 0o444))
	must(t, os.Mkdir("folder.json", 0o755))
	in, err := os.Stat("in.json")
	must(t, err)
	for path, want := range map[string]error{
		"out.txt": ErrEnding, "json": ErrEnding, "./in.json": ErrIsInput, "link.json": ErrIsInput,
		"absent/out.json": os.ErrNotExist, "folder.json": nil, "locked.json": nil,
	} {
		if _, err := NewTarget(path, in); err == nil || want != nil && !errors.Is(err, want) {
			t.Errorf("%s: got %v, want %v", path, err, want)
		}
	}
	_, err = NewTarget("out.json", in)
	must(t, err)
	wantFiles(t, dir, "folder.json", "in.json", "link.json", "locked.json")
}

func TestFailureKeepsTheOldFile(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "out.json")
	must(t, os.WriteFile(path, []byte("old"), 0o644))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := atomicfile.Write(ctx, path, func(w io.Writer) error {
		must(t, writeJSON(w, square()))
		cancel()
		return writeJSON(w, square())
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want a cancellation", err)
	}
	if data, _ := os.ReadFile(path); string(data) != "old" {
		t.Errorf("the file holds %q", data)
	}
	wantFiles(t, dir, "out.json")
}

// failsOnce loses its first write, as a disk that is full for a moment would.
type failsOnce struct{ calls int }

func (f *failsOnce) Write(p []byte) (int, error) {
	if f.calls++; f.calls == 1 {
		return 0, io.ErrShortWrite
	}
	return len(p), nil
}

func TestFirstWriteErrorIsFinal(t *testing.T) {
	doc := square()
	doc.Points = make([]geom.Point, 100000)
	for _, f := range everyFormat() {
		var w failsOnce
		if err := f.write(&w, doc); !errors.Is(err, io.ErrShortWrite) || w.calls != 1 {
			t.Errorf("%s: got %v after %d writes", f.ending, err, w.calls)
		}
	}
}

func TestPermissionsAndLinks(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix permissions and symbolic links")
	}
	t.Chdir(t.TempDir())
	mode := func(path string) os.FileMode {
		info, err := os.Lstat(path)
		must(t, err)
		return info.Mode()
	}
	must(t, os.WriteFile("plain", nil, 0o666))
	write(t, "new.json")
	if mode("new.json") != mode("plain") {
		t.Errorf("a new file has mode %v, want %v", mode("new.json"), mode("plain"))
	}

	must(t, os.WriteFile("private.json", nil, 0o600))
	must(t, os.Symlink("private.json", "link.json"))
	write(t, "link.json")
	data, err := os.ReadFile("private.json")
	must(t, err)
	if !json.Valid(data) || mode("private.json") != 0o600 || mode("link.json")&os.ModeSymlink == 0 {
		t.Errorf("file %v, link %v, content %q", mode("private.json"), mode("link.json"), data)
	}
}

func TestAPairIsReplacedTogether(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("a.ele", []byte("old"), 0o644))
	target, err := NewTarget("a.ele")
	must(t, err)
	must(t, os.Mkdir("a.node", 0o755))
	err = target.Write(t.Context(), square())
	if data, _ := os.ReadFile("a.ele"); err == nil || string(data) != "old" {
		t.Errorf("got %v, and the file holds %q", err, data)
	}
}

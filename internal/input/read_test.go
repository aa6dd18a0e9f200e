package input_test

import (
	"github.com/mwtcg/mwtcg/internal/dev/inputtest"
	"github.com/mwtcg/mwtcg/internal/input"

	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/spf13/pflag"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/input/format"
	"github.com/mwtcg/mwtcg/internal/points/family"
)

func TestLimits(t *testing.T) {
	_, err := input.Read(strings.NewReader("0 0\n"+strings.Repeat(" ", 2*format.MaxLine)+"1 1\n"), "in", input.Options{})
	inputtest.WantRefusal(t, err, 2, "longer than 1 MiB")
	for _, text := range []string{"0 0\n1 1\n2 2", "[[0,0],\n[1,1],\n[2,2]]", `{"points_x":[0,1,2],"points_y":[0,1,2]}`} {
		_, err = input.Read(strings.NewReader(text), "in", input.Options{MaxPoints: 1})
		inputtest.WantRefusal(t, err, 0, "room for only 1")
		if many, ok := errors.AsType[*input.TooManyError](err); !ok || many.Count != 3 {
			t.Errorf("%q: got %#v, want a count of 3", text, err)
		}
	}
}

func TestCRLFAcrossBuffers(t *testing.T) {
	text := strings.Repeat("#", format.BufferSize-1) + "\r\n0 0\r\n1 bad\r\n"
	_, err := input.Read(strings.NewReader(text), "in", input.Options{})
	inputtest.WantRefusal(t, err, 3, "bad")
}

func TestReadErrorIsNotAnEnd(t *testing.T) {
	for _, text := range []string{"0 0\n1 1\n", "0 0\n1", "[[0,0],"} {
		r := io.MultiReader(strings.NewReader(text), iotest.ErrReader(io.ErrClosedPipe))
		if _, err := input.Read(r, "in", input.Options{}); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

// uniformFile writes n points, each through a format that is given its index, x and y.
func uniformFile(t testing.TB, n int, head, row, tail string) (path string, points []geom.Point) {
	t.Helper()
	points, err := family.Generate("uniform", n, 1)
	if err != nil {
		t.Fatal(err)
	}
	text := []byte(head)
	for i, p := range points {
		text = fmt.Appendf(text, row, i, int(p.X), int(p.Y))
	}
	path = filepath.Join(t.TempDir(), "points")
	if err := os.WriteFile(path, append(bytes.TrimSuffix(text, []byte(",")), tail...), 0o644); err != nil {
		t.Fatal(err)
	}
	return path, points
}

// The last column counts the copies of the points that reading may allocate: two where it cannot count the rows first.
var layouts = []struct {
	name, head, row, tail string
	copies                float64
}{
	{"text", "", "%[2]d %[3]d\n", "", 1},
	{"exponents", "", "%[2]d.000000e0 %[3]d0e-1\n", "", 1},
	{"decimal commas", "x;y\n", "%[2]d,0;%[3]d,00\n", "", 1},
	{"CSV", "id,x,y\n", "%d,%d,%d\n", "", 1},
	{"CR", "", "%[2]d %[3]d\r", "", 2},
	{"TSPLIB", "NODE_COORD_SECTION\n", "%d %d %d\n", "EOF\n", 1},
	{"pairs", "[", "[%[2]d,%[3]d],", "]", 2},
	{"records", `{"points":[`, `{"i":%d,"x":%d,"y":%d},`, "]}", 2},
}

func TestLargeFilesAreReadWithoutGarbage(t *testing.T) {
	const n, pointSize = 250_000, 16
	for _, l := range layouts {
		path, want := uniformFile(t, n, l.head, l.row, l.tail)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		set, err := input.ReadFile(path, input.Options{})
		runtime.ReadMemStats(&after)
		if err != nil || !slices.Equal(set.Points, want) {
			t.Fatalf("%s: the points differ; error %v", l.name, err)
		}
		copies, objects := float64(after.TotalAlloc-before.TotalAlloc)/(n*pointSize), after.Mallocs-before.Mallocs
		if copies > l.copies+0.5 || objects > n/10 {
			t.Errorf("%s: allocated %.2f times the points, in %d objects", l.name, copies, objects)
		}
	}
}

func BenchmarkReadMillionLongNumbers(b *testing.B) {
	path, _ := uniformFile(b, 1_000_000, "", "%[2]d.%09[1]d %[3]d.%09[1]d\n", "")
	for b.Loop() {
		if _, err := input.ReadFile(path, input.Options{}); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkReadMillion(b *testing.B) {
	for _, l := range layouts {
		b.Run(l.name, func(b *testing.B) {
			path, _ := uniformFile(b, 1_000_000, l.head, l.row, l.tail)
			b.ReportAllocs()
			for b.Loop() {
				if _, err := input.ReadFile(path, input.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestDeclare(t *testing.T) {
	var got input.Options
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	got.Declare(flags)
	err := flags.Parse(strings.Fields("--columns a,b --decimal comma --separator tab --skip 2 --class 2,9"))
	want := input.Options{Columns: "a,b", Decimal: "comma", Separator: "tab", Skip: 2, Class: "2,9"}
	if err != nil || got != want {
		t.Errorf("got %+v, %v", got, err)
	}
}

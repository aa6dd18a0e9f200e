package input

import (
	"bytes"
	"cmp"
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

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/input/format"
	"github.com/mwtcg/mwtcg/internal/input/lex"
	"github.com/mwtcg/mwtcg/internal/points/family"
)

const (
	three    = "[{5 6} {-7.5 8} {9 100}]"
	nodeRows = "1 5 6\n2 -7.5 8\n3 9 1.0e+02\n"
)

var accepted = []struct{ name, text, points, z, note string }{
	{name: "plain", text: "5 6\n-7.5 8\n9 100\n"},
	{name: "no final newline", text: "5 6\n-7.5 8\n9 100"},
	{name: "mixed endings", text: "5 6\r\n-7.5 8\r9 100\r"},
	{name: "comments and blanks", text: "# a\n\n \t5\t 6 # b\n  # c\n-7.5 +8.\n9 .1E3 \n\n"},
	{name: "UTF-8 mark", text: "\ufeff5 6\n-7.5 8\n9 100\n"},
	{name: "UTF-16 LE", text: "\xff\xfe1\x00 \x002\x00\r\x00\n\x00", points: "[{1 2}]"},
	{name: "UTF-16 BE", text: "\xfe\xff\x001\x00 \x002", points: "[{1 2}]"},
	{name: "repeats and signed zero", text: "0 0\n-0 0\n0 0\n", points: "[{0 0} {-0 0} {0 0}]"},
	{name: "id from 1", text: nodeRows, note: "id x y"},
	{name: "id from 0", text: "0 5 6\n1 -7.5 8\n2 9 100\n", note: "id x y"},
	{name: "z", text: "5 6 1\n-7.5 8 2\n9 100 3\n", z: "[1 2 3]", note: "x y z"},
	{name: "z after minus zero", text: "-0 6 1\n4 8 2\n", points: "[{-0 6} {4 8}]", z: "[1 2]", note: "x y z"},
	{
		name: "x counts for a while", text: nodeRows + "1 2 3\n",
		points: "[{1 5} {2 -7.5} {3 9} {1 2}]", z: "[6 8 100 3]", note: "until line 4",
	},
	{name: "CG:SHOP text", text: "# even point set instance (3 points)\n0\t5\t6\n1\t-7.5\t8\n2\t9\t100\n"},
	{name: "CG:SHOP text, shuffled", text: "# a instance (3 points)\n2 5 6\n0 -7.5 8\n1 9 100\n", note: "ids do not"},

	{name: "TSPLIB", text: "NAME : a\nDIMENSION: 3\nEDGE_WEIGHT_TYPE : ATT\nNODE_COORD_SECTION \n" + nodeRows + "EOF \n"},
	{name: "TSPLIB, CRLF, no EOF", text: strings.ReplaceAll("NAME: a\nNODE_COORD_SECTION\n"+nodeRows, "\n", "\r\n")},
	{name: "TSPLIB, GEO", text: "EDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n" + nodeRows, note: "latitude"},
	{name: "TSPLIB, Manhattan", text: "EDGE_WEIGHT_TYPE: MAN_2D\nNODE_COORD_SECTION:\n" + nodeRows, note: "Euclidean"},
	{name: "TSPLIB, display", text: "EDGE_WEIGHT_SECTION:\n0 1\nDISPLAY_DATA_SECTION\n" + nodeRows, note: "display"},
	{name: "TSPLIB, both", text: "NAME: a\nDISPLAY_DATA_SECTION\n1 0 0\nNODE_COORD_SECTION\n" + nodeRows},
	{name: "TSPLIB, routing", text: "NODE_COORD_SECTION\n" + nodeRows + "DEMAND_SECTION\n1 0\nDEPOT_SECTION\n1\n-1\nEOF"},
	{name: "TSPLIB, 3D", text: "NODE_COORD_SECTION\n1 2 3 4\n", points: "[{2 3}]", z: "[4]", note: "z"},

	{name: "JSON pairs", text: "\ufeff [[5,6],\r\n[ -7.5 , 8 ],[9,1e2]]\n"},
	{name: "JSON by hand", text: `{"points":[[+5,06],[-7.5,8.],[9,.1e3]],"a":[-Infinity,true]}`},
	{name: "JSON triples", text: "[[5,6,1],[-7.5,8,2],[9,100,3]]", z: "[1 2 3]", note: "z"},
	{name: "JSON records", text: `[{"x":5,"y":6},{"y":8,"\u0078":-7.5,"tag":"\"}"},{"x":9,"y":100}]`},
	{name: "CG:SHOP JSON", text: `{"meta":{"points":[null,NaN]},"points":[{"i":0,"x":1.0,"y":2}]}`, points: "[{1 2}]"},
	{name: "CG:SHOP JSON, shuffled", text: `{"points":[{"i":7,"x":1,"y":2}]}`, points: "[{1 2}]", note: "ids do not"},
	{
		name: "CG:SHOP arrays", note: "ignored",
		text: `{"num_points":3,"points_y":[6,8,100],"points_x":[5,-7.5,9],"region_boundary":[0,1,2]}`,
	},
	{name: "result", text: `{"format":1,"summary":{"num_points":9},"points":[[5,6],[-7.5,8],[9,100]],"edges":[[0,1]]}`},
}

func TestAccepted(t *testing.T) {
	for _, c := range accepted {
		t.Run(c.name, func(t *testing.T) {
			set, err := Read(iotest.OneByteReader(strings.NewReader(c.text)), "in", Options{})
			if err != nil {
				t.Fatal(err)
			}
			if got, want := fmt.Sprint(set.Points, set.Z), cmp.Or(c.points, three)+" "+cmp.Or(c.z, "[]"); got != want {
				t.Errorf("got %s, want %s", got, want)
			}
			if notes := strings.Join(set.Notes, "\n"); !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
				t.Errorf("the notes are %q, want %q", notes, c.note)
			}
		})
	}
}

var refused = []struct {
	text  string
	line  int
	cause string
}{
	{"", 0, "no points"},
	{"# only a comment\n\n", 0, "no points"},
	{"\x7fELF\x02\x01\x00\x00", 0, "not a text file"},
	{"PK\x03\x04\x14\x00", 0, "save the sheet as CSV"},
	{"0 0\r\n\r\nNaN 2\r\n", 3, `"NaN" is not a finite`},
	{"0 0\r1 -inf\r", 2, "not a finite"},
	{"0 1e999\n", 1, "too large"},
	{"0 0x10\n", 1, "not a number"},
	{"0 1_000\n", 1, "not a number"},
	{"0 1.2.3\n", 1, "not a number"},
	{"0 1.#INF\n", 1, "not a number"},
	{"0 -\n", 1, "not a number"},
	{"0 .\n", 1, "not a number"},
	{"0 \x1b[2J\n", 1, `"\x1b[2J"`},
	{"0 0." + strings.Repeat("1", lex.MaxNumber), 1, "at most 512"},
	{"0 0\n7\n", 2, "expected 2 numbers, as on line 1, but found 1"},
	{"0 0\n1 2 3\n", 2, "found 3"},
	{"1 2 3 4\n", 1, "found 4"},
	{"# a instance (4 points)\n" + nodeRows, 1, "promises 4 points, but the file has 3"},

	{"NAME: a\nEDGE_WEIGHT_SECTION\n0 1 0\nEOF\n", 0, "no coordinates"},
	{"NAME: a\nDIMENSION: 4\nNODE_COORD_SECTION\n" + nodeRows, 2, "promises 4 points, but the file has 3"},
	{"DIMENSION: 2\nNODE_COORD_SECTION\n" + nodeRows, 1, "promises 2 points"},
	{"DIMENSION: many\n", 1, "DIMENSION"},
	{"DIMENSION: 3\n" + nodeRows, 2, "outside NODE_COORD_SECTION"},
	{"NODE_COORD_SECTION\n1 2\n", 2, "found 2"},
	{"NODE_COORD_SECTION\n1 2 3\n2 4\n", 3, "found 2"},
	{"NODE_COORD_SECTION\n1 2 3\nNaN 4 5\n", 3, "neither"},
	{"NODE_COORD_SECTION: 1 2 3\n2 4 5\n", 1, "on the line of"},
	{"NODE_COORD_SECTION\n1 2 3\nEOF\n2 4 5\n", 4, "after EOF"},
	{"NODE_COORD_SECTION\n1 2 3\nNODE_COORD_SECTION\n", 3, "a second"},

	{"[]", 0, "no points"},
	{`{"name":"a"}`, 0, "no points"},
	{"[[0,0],\r\n[1,1],\r[2]]", 3, "point 2: expected 2 or 3"},
	{"[[0,0],[1,1,1]]", 1, "point 1: expected 2 coordinates"},
	{"[[0,0],[1,1", 1, "ends early"},
	{"[[0,0],]", 1, "invalid character ','"},
	{"[[0,0] [1,1]]", 1, "expecting ',' or ']'"},
	{"[[0,0]]\n[[1,1]]", 2, "nothing after"},
	{"[[0,0],\n\n[1,1]\n\n?]", 5, "invalid character"},
	{"[[0,0],1]", 1, "expected [x, y]"},
	{`[[0,"a"]]`, 1, "not a number"},
	{"[[0,null]]", 1, "not a number"},
	{"[[0,NaN]]", 1, "not a finite"},
	{`[{"x":1}]`, 1, `both "x" and "y"`},
	{`[{"x":1,"x":2,"y":3}]`, 1, `a second "x"`},
	{`{"points":[[0,0]],"points":[[1,1]]}`, 1, `a second "points"`},
	{`{"points":[[0,0]],"points_x":[1],"points_y":[1]}`, 0, "both"},
	{`{"points_x":[1,2],"points_y":[1]}`, 0, `"points_y" has 1`},
	{`{"points":[[0,0]],"num_points":2}`, 0, "promises 2 points"},
	{`{"a":"\q"}`, 1, "invalid escape"},
	{`{"a":"b`, 1, "ends early"},
	{`{"a":yes}`, 1, "invalid character 'y'"},
	{`{"a":` + strings.Repeat("[", 1000), 1, "nests deeper"},
}

func wantRefusal(t *testing.T, err error, line int, cause string) {
	t.Helper()
	bad, ok := errors.AsType[*Error](err)
	if !ok || bad.File != "in" || bad.Line != line || !strings.Contains(bad.Cause, cause) {
		t.Errorf("got %v, want line %d and %q", err, line, cause)
	}
}

func TestRefused(t *testing.T) {
	for _, c := range refused {
		_, err := Read(strings.NewReader(c.text), "in", Options{})
		wantRefusal(t, err, c.line, c.cause)
	}
}

func TestLimits(t *testing.T) {
	_, err := Read(strings.NewReader("0 0\n"+strings.Repeat(" ", 2*format.MaxLine)+"1 1\n"), "in", Options{})
	wantRefusal(t, err, 2, "longer than 1 MiB")
	for _, text := range []string{"0 0\n1 1\n2 2", "[[0,0],\n[1,1],\n[2,2]]", `{"points_x":[0,1,2],"points_y":[0,1,2]}`} {
		_, err = Read(strings.NewReader(text), "in", Options{MaxPoints: 1})
		wantRefusal(t, err, 0, "room for only 1")
		if many, ok := errors.AsType[*TooManyError](err); !ok || many.Count != 3 {
			t.Errorf("%q: got %#v, want a count of 3", text, err)
		}
	}
}

func TestLongStringsAreSkipped(t *testing.T) {
	example{text: `{"a":"` + strings.Repeat(`\"\u00e9 `, 300_000) + `","points":[[1,2]]}`, points: "[{1 2}]"}.check(t)
}

func TestCRLFAcrossBuffers(t *testing.T) {
	text := strings.Repeat("#", format.BufferSize-1) + "\r\n0 0\r\n1 bad\r\n"
	_, err := Read(strings.NewReader(text), "in", Options{})
	wantRefusal(t, err, 3, "bad")
}

func TestReadErrorIsNotAnEnd(t *testing.T) {
	for _, text := range []string{"0 0\n1 1\n", "0 0\n1", "[[0,0],"} {
		r := io.MultiReader(strings.NewReader(text), iotest.ErrReader(io.ErrClosedPipe))
		if _, err := Read(r, "in", Options{}); !errors.Is(err, io.ErrClosedPipe) {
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
		set, err := ReadFile(path, Options{})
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

func TestCountThatBreaksLate(t *testing.T) {
	var text bytes.Buffer
	for i := range 1000 {
		fmt.Fprintln(&text, i%900, 2*i, 3*i)
	}
	set, err := Read(&text, "in", Options{})
	if err != nil || len(set.Points) != 1000 {
		t.Fatal(set, err)
	}
	for i, p := range set.Points {
		if p.X != float64(i%900) || p.Y != float64(2*i) || set.Z[i] != float64(3*i) {
			t.Fatalf("row %d is %v, %v", i, p, set.Z[i])
		}
	}
}

func BenchmarkReadMillionLongNumbers(b *testing.B) {
	path, _ := uniformFile(b, 1_000_000, "", "%[2]d.%09[1]d %[3]d.%09[1]d\n", "")
	for b.Loop() {
		if _, err := ReadFile(path, Options{}); err != nil {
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
				if _, err := ReadFile(path, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

package input

import (
	"encoding/json"
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
)

// readChecked returns nil for a refusal, and checks what holds for every input.
func readChecked(t *testing.T, text string) *Set {
	t.Helper()
	set, err := Read(strings.NewReader(text), "in", Options{})
	if err != nil {
		if bad, ok := errors.AsType[*Error](err); !ok || bad.Cause == "" || strings.ContainsAny(bad.Cause, "\x1b\n") {
			t.Fatalf("refused with %#v", err)
		}
		return nil
	}
	if len(set.Points) == 0 || set.Z != nil && len(set.Z) != len(set.Points) {
		t.Fatalf("%d points with %d z", len(set.Points), len(set.Z))
	}
	for _, p := range set.Points {
		if math.IsNaN(p.X*0 + p.Y*0) {
			t.Fatalf("accepted %v", p)
		}
	}
	return set
}

// plainRows is the obvious reader of a table.
func plainRows(t *testing.T, text string) (rows [][]float64) {
	t.Helper()
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		line, _, _ = strings.Cut(line, "#")
		var row []float64
		for field := range strings.FieldsSeq(line) {
			v, err := strconv.ParseFloat(field, 64)
			if err != nil {
				t.Fatalf("accepted %q", field)
			}
			row = append(row, v)
		}
		if row != nil {
			rows = append(rows, row)
		}
	}
	return rows
}

// wantRows checks that set holds every row, less any id.
func wantRows(t *testing.T, set *Set, rows [][]float64) {
	t.Helper()
	var want []geom.Point
	for _, row := range rows {
		if set.Z != nil {
			row = row[:len(row)-1]
		}
		want = append(want, geom.Point{X: row[len(row)-2], Y: row[len(row)-1]})
	}
	if !slices.Equal(set.Points, want) {
		t.Fatalf("got %v, want %v", set.Points, want)
	}
}

func addSeeds(f *testing.F) {
	for _, c := range accepted {
		f.Add(c.text)
	}
	for _, c := range refused {
		f.Add(c.text)
	}
}

func FuzzText(f *testing.F) {
	addSeeds(f)
	f.Fuzz(func(t *testing.T, text string) {
		text = "#\n" + text // hides any byte-order mark or bracket
		if set := readChecked(t, text); set != nil && !isTSPLIB([]byte(text)) {
			wantRows(t, set, plainRows(t, text))
		}
	})
}

func FuzzTSPLIB(f *testing.F) {
	addSeeds(f)
	keyword := regexp.MustCompile(`(^|[\r\n])[ \t]*[A-Za-z]`)
	f.Fuzz(func(t *testing.T, text string) {
		readChecked(t, "NAME: a\n"+text)
		if set := readChecked(t, "NODE_COORD_SECTION\n"+text); set != nil && !keyword.MatchString(text) {
			wantRows(t, set, plainRows(t, text))
		}
	})
}

func FuzzJSON(f *testing.F) {
	addSeeds(f)
	f.Fuzz(func(t *testing.T, text string) {
		var rows [][]float64
		if set := readChecked(t, text); set != nil && json.Unmarshal([]byte(text), &rows) == nil {
			wantRows(t, set, rows)
		}
		if json.Valid([]byte(text)) && len(text) < maxDepth &&
			readChecked(t, `{"meta":`+text+`,"points":[[0,0]]}`) == nil {
			t.Fatal("valid JSON was not skipped")
		}
	})
}

func FuzzNumber(f *testing.F) {
	for _, seed := range []string{
		"0", "-0", "-0.0", ".5", "5.", "0.1", "999999999999999", ".00000000000001", "9007199254740993", "1e23",
		"2.2250738585072011e-308", "1e-400", "1e309", "0.25000000000000006", "1.5.", "--1",
	} {
		f.Add(seed)
	}
	decimal := regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)
	f.Fuzz(func(t *testing.T, text string) {
		want, err := strconv.ParseFloat(text, 64)
		valid := err == nil && decimal.MatchString(text) && len(text) <= maxNumber
		got, bad := parseNumber(1, []byte(text))
		if valid != (bad == nil) || valid && math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%q gave %v, %v; want %v", text, got, bad, want)
		}
	})
}

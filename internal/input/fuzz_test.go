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
	"github.com/mwtcg/mwtcg/internal/input/format"
	jsonformat "github.com/mwtcg/mwtcg/internal/input/json"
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
	for _, c := range slices.Concat(tables, documents) {
		f.Add(c.text)
	}
	for _, c := range refused {
		f.Add(c.text)
	}
}

// FuzzTable checks that no line below good rows gets lost without a word.
func FuzzTable(f *testing.F) {
	addSeeds(f)
	f.Fuzz(func(t *testing.T, text string) {
		readChecked(t, text)
		if strings.ContainsAny(text, "\r\n#\"\x00") || !strings.ContainsAny(text, "0123456789") {
			return
		}
		for _, top := range []string{"x,y\n1.5,2\n3,4\n", "1.5 2\n3 4\n"} {
			set := readChecked(t, top+text)
			if set != nil && len(set.Notes) == 0 && len(set.Points) < 3 {
				t.Fatalf("the row was dropped: %v", set.Points)
			}
		}
	})
}

func FuzzOptions(f *testing.F) {
	for _, c := range tables {
		f.Add(c.text, c.opts.Columns, c.opts.Decimal, c.opts.Separator, c.opts.Skip, 2)
	}
	f.Fuzz(func(t *testing.T, text, columns, decimal, separator string, skip, limit int) {
		opts := Options{Columns: columns, Decimal: decimal, Separator: separator, Skip: skip}
		all, err := Read(strings.NewReader(text), "in", opts)
		if err != nil {
			return
		}
		opts.MaxPoints = limit
		_, err = Read(strings.NewReader(text), "in", opts)
		many, refused := errors.AsType[*TooManyError](err)
		if refused != (limit > 0 && limit < len(all.Points)) || refused && many.Count != len(all.Points) {
			t.Fatalf("%d points with a limit of %d gave %v", len(all.Points), limit, err)
		}
	})
}

func FuzzCompressed(f *testing.F) {
	for _, packed := range packedSamples(f) {
		f.Add(packed)
	}
	f.Fuzz(func(t *testing.T, packed string) { readChecked(t, packed) })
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
		set := readChecked(t, text)
		isJSON := jsonformat.Format.Match(&format.Source{Head: []byte(text)})
		if set != nil && isJSON && json.Unmarshal([]byte(text), &rows) == nil {
			wantRows(t, set, rows)
		}
		if json.Valid([]byte(text)) && len(text) < 256 &&
			readChecked(t, `{"meta":`+text+`,"points":[[0,0]]}`) == nil {
			t.Fatal("valid JSON was not skipped")
		}
	})
}

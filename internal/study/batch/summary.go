package batch

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/mwtcg/mwtcg/internal/base/atomicfile"
	"github.com/mwtcg/mwtcg/internal/output"
)

// Failed is the status of an input that has an error in place of a result.
const Failed = "failed"

var columns = []string{
	"file", "status", "weight", "bound", "gap", "num_points", "num_distinct", "num_hull", "num_edges", "num_triangles",
	"objective", "seconds", "result", "error",
}

// WriteSummary writes a row for each outcome in the folder, whichever run recorded it. It reads and writes under one
// lock, so the last part to end leaves the rows of all.
func (f *Folder) WriteSummary(ctx context.Context) error {
	return f.locked(ctx, func() error {
		claims, err := load[[]*claim](f.Path(namesFile))
		if err != nil {
			return err
		}
		slices.SortFunc(claims, func(a, b *claim) int { return strings.Compare(string(a.Name), string(b.Name)) })
		current := map[string]*Input{}
		for _, in := range f.inputs {
			current[in.Name] = in
		}
		table := []byte(strings.Join(columns, ",") + "\n")
		for _, c := range claims {
			name := string(c.Name)
			r, err := f.record(name)
			if errors.Is(err, fs.ErrNotExist) || errors.Is(err, errUnusable) {
				continue // not yet solved, or to be solved again
			} else if err != nil {
				return err
			}
			in := current[name]
			if r.Summary != nil && missing(f.Path(name)) || r.Summary == nil && in == nil && missing(f.owner(c)) {
				continue // the row would tell of a file that is gone
			}
			if in != nil {
				r.File = rawString(in.Path)
			}
			table = append(table, strings.Join(r.cells(name), ",")+"\n"...)
		}
		if bytes.ContainsFunc(table, func(r rune) bool { return r >= utf8.RuneSelf }) {
			table = append([]byte("\ufeff"), table...) // without it, Excel assumes a legacy encoding
		}
		return atomicfile.WriteBytes(f.SummaryPath(), table)
	})
}

func missing(path string) bool {
	_, err := os.Lstat(path)
	return errors.Is(err, fs.ErrNotExist)
}

func (r record) cells(name string) []string {
	s := r.Summary
	if s == nil {
		cells := make([]string, len(columns))
		cells[0], cells[1], cells[len(cells)-1] = pathCell(string(r.File)), Failed, messageCell(r.Error)
		return cells
	}
	cells := []string{pathCell(string(r.File)), string(s.Status)}
	for _, v := range []float64{s.Weight, s.Bound, s.Gap} {
		cells = append(cells, string(output.AppendNumber(nil, v)))
	}
	for _, n := range []int{s.NumPoints, s.NumDistinct, s.NumHull, s.NumEdges, s.NumTriangles} {
		cells = append(cells, strconv.Itoa(n))
	}
	objective := "minimize"
	if s.Maximize {
		objective = "maximize"
	}
	return append(cells, objective, strconv.FormatFloat(r.Elapsed.Seconds(), 'f', 3, 64), pathCell(name), "")
}

var (
	// No spreadsheet finds a formula, number, date or truth value in a path that starts at a root or a dot folder,
	// or in one that starts with a letter and ends in an extension of letters.
	plainPath    = regexp.MustCompile(`^(\.{0,2}[/\\]|\pL.*\.[A-Za-z]+$)`)
	plainMessage = regexp.MustCompile(`^[\pL/]`)
)

// pathCell keeps a path as text in a spreadsheet. Unlike the usual apostrophe, "./" leaves it a path to the same file.
func pathCell(path string) string {
	if !plainPath.MatchString(path) && !filepath.IsAbs(path) {
		path = "./" + path
	}
	return quote(path)
}

func messageCell(message string) string {
	if !plainMessage.MatchString(message) {
		message = "error: " + message
	}
	return quote(message)
}

// quote always quotes, which encoding/csv cannot: some spreadsheets also split a bare cell at a semicolon or a tab.
func quote(text string) string {
	return `"` + strings.ReplaceAll(strings.ToValidUTF8(text, "\ufffd"), `"`, `""`) + `"`
}

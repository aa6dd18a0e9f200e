// Package table reads rows of cells, as spreadsheets, statistics programs and people write them.
package table

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"slices"

	"github.com/mwtcg/mwtcg/internal/input/format"
	"github.com/mwtcg/mwtcg/internal/input/lex"
)

// table reads rows of cells. The first rows show the layout, and every row below must then fit it or be refused.
type table struct {
	*format.Builder
	*layout
	separator byte
	numbers   decimals
	firstID   float64
	brokenID  bool
	odd       int // the rows that were skipped after a closer look
	total     int // the line of the latest row, if it is labelled as a total
}

// Format takes any text.
var Format = format.Format{Match: func(*format.Source) bool { return true }, Read: read}

func read(src *format.Source, b *format.Builder) *format.Error {
	b.Expect(src.Rows())
	l, set := lex.NewLines(src), &src.Settings
	o := readOpening(l, set.Skip)
	if err := l.Err(); err != nil {
		return err
	}
	s := o.bestSample(set)
	rows := o.records(s.separator, l)
	if len(s.rows) == 0 {
		return firstFault(rows)
	}
	lay, err := newLayout(o, s, set, b)
	if err != nil {
		return err
	}
	if lay.promise.count > format.MostPoints {
		return format.TooManyPromised(lay.promise.line, lay.promise.count)
	}
	t := &table{Builder: b, layout: lay, separator: s.separator, numbers: decimals{mark: set.Decimal}}
	for _, row := range s.rows[t.skip:] {
		for _, column := range t.columns {
			t.numbers.learn(row.line, row.cell(column))
		}
	}
	for skipped := 0; skipped < t.skip && rows.next(); {
		if !rows.isBlank() {
			skipped++
		}
	}
	if err := t.readRows(rows); err != nil {
		return err
	}
	if t.Points.Len == 0 && t.promise.line == 0 {
		return format.Errorf(0, "no points: no row has two cells that are numbers; the first is %s",
			lex.Quote(s.rows[0].text))
	}
	t.noteFirstRow(s)
	return t.finish()
}

// firstFault serves a table whose opening has no row.
func firstFault(rows *records) *format.Error {
	for odd := 0; rows.next(); odd++ {
		if !rows.isBlank() || odd > format.MaxOddRows {
			return format.Errorf(rows.line, "too many empty rows come before the table; give --skip %d", rows.line-1)
		}
	}
	return rows.bad
}

func (t *table) readRows(rows *records) *format.Error {
	if t.fewest == t.most && t.most <= maxPlainCells && slices.Max(t.columns) < t.most && !t.hasID {
		rows.shortcut = t.plainRow
	}
	for rows.next() {
		row := &rows.record
		if t.odd > format.MaxOddRows+t.Points.Len {
			return format.Errorf(row.line, "more than %d rows that hold no point", format.MaxOddRows)
		}
		if row.hashed() && (!t.labelled || count(row.cells, isNumber) == 0) {
			t.Note("lines that start with #, such as line %d, were skipped as comments", row.line)
			t.odd++
			continue
		}
		err := t.row(row)
		switch {
		case err == nil:
			continue
		case row.isBlank():
		case t.header != nil && slices.EqualFunc(row.cells, t.header.cells, sameText):
			t.Note("the header comes again on line %d, and was skipped", row.line)
		case t.Points.Len == 0 && t.header == nil && t.promise.line == 0:
			err.Cause += fmt.Sprintf("; if the line is a title or a header, give --skip %d", row.line)
			return err
		default:
			return err
		}
		t.odd++
	}
	if rows.spanning > 0 {
		t.Note("a quoted cell spans several lines from line %d; they were read as one row", rows.spanning)
	}
	return rows.bad
}

func sameText(a, b []byte) bool { return lex.Plain(a) == lex.Plain(b) }

var totalLabel = regexp.MustCompile(`(?i)^((grand )?totals?|sum|summe|gesamt|mean|average):?$`)

func (t *table) row(row *record) *format.Error {
	if row.padded < t.fewest || len(row.cells) > t.most {
		if err := t.checkWidth(row); err != nil {
			return err
		}
	}
	var values [3]float64
	coords := values[:len(t.columns)]
	for i, column := range t.columns {
		cell := row.cell(column)
		var err *format.Error
		switch values[i], err = t.numbers.parse(row.line, cell); {
		case err == nil:
		case i == 2 && t.optionalZ:
			coords = values[:2]
		case len(cell) == 0:
			return format.Errorf(row.line, "column %d is empty, where a coordinate should be", column+1)
		default:
			return err
		}
	}
	t.total = 0
	if first := row.cells[0]; len(first) >= len("sum") && len(first) <= len("grand totals") && lex.IsLetter(first[0]) &&
		totalLabel.Match(first) {
		t.total = row.line
	}
	if t.hasID {
		id, _ := lex.ParseShort(row.cells[0], '.')
		coords = t.checkID(row.line, id, coords)
	} else if t.mayHaveID {
		coords = t.checkID(row.line, coords[0], coords)
	}
	t.Add(coords...)
	return nil
}

func (t *table) checkWidth(row *record) *format.Error {
	want, what := t.fewest, "numbers"
	if len(row.cells) > t.most {
		if t.prose && len(row.cells[t.fewest]) > 0 && !isNumberLike(row.cells[t.fewest]) {
			if t.most == t.fewest {
				t.Note("the text after the numbers was ignored, as on line %d", row.line)
			}
			return nil
		}
		want = t.most
	}
	if count(row.cells, isNumber) < len(row.cells) || t.header != nil {
		what = "cells"
	}
	if t.model == 0 {
		return format.Errorf(row.line, "expected %d %s, but found %d", want, what, len(row.cells))
	}
	return format.Errorf(row.line, "expected %d %s, as on line %d, but found %d", want, what, t.model, len(row.cells))
}

// checkID follows a column that should count the rows, and returns the coordinates without it.
func (t *table) checkID(line int, id float64, coords []float64) []float64 {
	if t.Points.Len == 0 {
		t.firstID = id
	}
	counts := id == t.firstID+float64(t.Points.Len) && (t.firstID == 1 || t.firstID == 0 && !math.Signbit(t.firstID))
	switch {
	case t.hasID:
		if !counts {
			t.Note(format.NoteOrder)
		}
	case counts:
		return coords[1:]
	default:
		t.idWasX(line)
	}
	return coords
}

const (
	noteID  = "the three columns were read as id x y, because the first counts the rows; --columns picks others"
	noteXYZ = "the three columns were read as x y z, and z plays no part in the triangulation"
)

// idWasX reads the rows so far again as x y z. Their first column was not kept, but it counted.
func (t *table) idWasX(line int) {
	points := t.Points.Slice()
	for i, p := range points {
		t.Z.Push(p.Y)
		points[i].X, points[i].Y = t.firstID+float64(i), p.X
	}
	t.mayHaveID, t.brokenID, t.Z.Len = false, true, t.Points.Len
	// A long count that breaks may be ids with a row missing, so say where.
	if t.Points.Len > 2 {
		t.Note("%s; the first counts the rows only until line %d; if it is an id, give --columns %d,%d",
			noteXYZ, line, t.columns[1]+1, t.columns[2]+1)
	} else {
		t.Note("%s; --columns picks others", noteXYZ)
	}
}

// noteFirstRow points out a first point that reads like a header: a count and a dimension, or pandas' 0,1.
func (t *table) noteFirstRow(s *sample) {
	const fewest = 3 // up to this, chance is the likelier cause
	if t.skip > 0 || t.Points.Len <= fewest {
		return
	}
	row, others := &s.rows[0], t.Points.Len-1
	switch string(row.cell(0)) + " " + string(row.cell(1)) {
	case fmt.Sprint(others, 2), fmt.Sprint(2, others):
	case "0 1":
		if s.separator != ',' || len(s.rows) < 2 || !bytes.Contains(s.rows[1].cells[0], []byte{'.'}) {
			return
		}
	default:
		return
	}
	t.Note("line %d was read as a point; if it is a header, give --skip %[1]d", row.line)
}

func (t *table) finish() *format.Error {
	switch p := t.promise; {
	case p.line > 0 && p.count != t.Points.Len:
		return format.Errorf(p.line, "the header promises %d points, but the file has %d", p.count, t.Points.Len)
	case t.total > 0:
		return format.Errorf(t.total, "the last row is labelled as a total; delete it, or rename it if it is a point")
	case t.mayHaveID:
		t.Note(noteID)
	case !t.brokenID:
		t.NoteZ()
	}
	return t.numbers.finish(t.separator, t.Builder)
}

package input

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
)

// table reads rows of cells. The first rows show the layout, and every row below must then fit it or be refused.
type table struct {
	*builder
	*layout
	separator byte
	numbers   decimals
	firstID   float64
	brokenID  bool
	odd       int // the rows that were skipped after a closer look
	total     int // the line of the latest row, if it is labelled as a total
}

func readTable(l *lines, b *builder, set *settings) *Error {
	o := readOpening(l, set.skip)
	if err := l.err(); err != nil {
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
	if lay.promise.count > mostPoints {
		return tooManyPromised(lay.promise.line, lay.promise.count)
	}
	t := &table{builder: b, layout: lay, separator: s.separator, numbers: decimals{mark: set.decimal}}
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
	if t.points.len == 0 && t.promise.line == 0 {
		return errorAt(0, "no points: no row has two cells that are numbers; the first is %s", quote(s.rows[0].text))
	}
	t.noteFirstRow(s)
	return t.finish()
}

// firstFault serves a table whose opening has no row.
func firstFault(rows *records) *Error {
	for odd := 0; rows.next(); odd++ {
		if !rows.isBlank() || odd > maxOddRows {
			return errorAt(rows.line, "too many empty rows come before the table; give --skip %d", rows.line-1)
		}
	}
	return rows.bad
}

func (t *table) readRows(rows *records) *Error {
	if t.fewest == t.most && t.most <= maxPlainCells && slices.Max(t.columns) < t.most && !t.hasID {
		rows.shortcut = t.plainRow
	}
	for rows.next() {
		row := &rows.record
		if t.odd > maxOddRows+t.points.len {
			return errorAt(row.line, "more than %d rows that hold no point", maxOddRows)
		}
		if row.hashed() && (!t.labelled || count(row.cells, isNumber) == 0) {
			t.note("lines that start with #, such as line %d, were skipped as comments", row.line)
			t.odd++
			continue
		}
		err := t.row(row)
		switch {
		case err == nil:
			continue
		case row.isBlank():
		case t.header != nil && slices.EqualFunc(row.cells, t.header.cells, sameText):
			t.note("the header comes again on line %d, and was skipped", row.line)
		case t.points.len == 0 && t.header == nil && t.promise.line == 0:
			err.Cause += fmt.Sprintf("; if the line is a title or a header, give --skip %d", row.line)
			return err
		default:
			return err
		}
		t.odd++
	}
	if rows.spanning > 0 {
		t.note("a quoted cell spans several lines from line %d; they were read as one row", rows.spanning)
	}
	return rows.bad
}

func sameText(a, b []byte) bool { return plain(a) == plain(b) }

var totalLabel = regexp.MustCompile(`(?i)^((grand )?totals?|sum|summe|gesamt|mean|average):?$`)

func (t *table) row(row *record) *Error {
	if row.padded < t.fewest || len(row.cells) > t.most {
		if err := t.checkWidth(row); err != nil {
			return err
		}
	}
	var values [3]float64
	coords := values[:len(t.columns)]
	for i, column := range t.columns {
		cell := row.cell(column)
		var err *Error
		switch values[i], err = t.numbers.parse(row.line, cell); {
		case err == nil:
		case i == 2 && t.optionalZ:
			coords = values[:2]
		case len(cell) == 0:
			return errorAt(row.line, "column %d is empty, where a coordinate should be", column+1)
		default:
			return err
		}
	}
	t.total = 0
	if first := row.cells[0]; len(first) >= len("sum") && len(first) <= len("grand totals") && isLetter(first[0]) &&
		totalLabel.Match(first) {
		t.total = row.line
	}
	if t.hasID {
		id, _ := parseShort(row.cells[0], '.')
		coords = t.checkID(row.line, id, coords)
	} else if t.mayHaveID {
		coords = t.checkID(row.line, coords[0], coords)
	}
	return t.add(row.line, coords)
}

func (t *table) checkWidth(row *record) *Error {
	want, what := t.fewest, "numbers"
	if len(row.cells) > t.most {
		if t.prose && len(row.cells[t.fewest]) > 0 && !isNumberLike(row.cells[t.fewest]) {
			if t.most == t.fewest {
				t.note("the text after the numbers was ignored, as on line %d", row.line)
			}
			return nil
		}
		want = t.most
	}
	if count(row.cells, isNumber) < len(row.cells) || t.header != nil {
		what = "cells"
	}
	if t.model == 0 {
		return errorAt(row.line, "expected %d %s, but found %d", want, what, len(row.cells))
	}
	return errorAt(row.line, "expected %d %s, as on line %d, but found %d", want, what, t.model, len(row.cells))
}

// checkID follows a column that should count the rows, and returns the coordinates without it.
func (t *table) checkID(line int, id float64, coords []float64) []float64 {
	if t.points.len == 0 {
		t.firstID = id
	}
	counts := id == t.firstID+float64(t.points.len) && (t.firstID == 1 || t.firstID == 0 && !math.Signbit(t.firstID))
	switch {
	case t.hasID:
		if !counts {
			t.note(noteOrder)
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
	x := t.firstID
	for p := range t.points.all() {
		t.z.push(p.Y)
		*p = geom.Point{X: x, Y: p.X}
		x++
	}
	t.mayHaveID, t.brokenID, t.z.len = false, true, t.points.len
	// A long count that breaks may be ids with a row missing, so say where.
	if t.points.len > 2 {
		t.note("%s; the first counts the rows only until line %d; if it is an id, give --columns %d,%d",
			noteXYZ, line, t.columns[1]+1, t.columns[2]+1)
	} else {
		t.note("%s; --columns picks others", noteXYZ)
	}
}

// noteFirstRow points out a first point that reads like a header: a count and a dimension, or pandas' 0,1.
func (t *table) noteFirstRow(s *sample) {
	const fewest = 3 // up to this, chance is the likelier cause
	if t.skip > 0 || t.points.len <= fewest {
		return
	}
	row, others := &s.rows[0], t.points.len-1
	switch string(row.cell(0)) + " " + string(row.cell(1)) {
	case fmt.Sprint(others, 2), fmt.Sprint(2, others):
	case "0 1":
		if s.separator != ',' || len(s.rows) < 2 || !bytes.Contains(s.rows[1].cells[0], []byte{'.'}) {
			return
		}
	default:
		return
	}
	t.note("line %d was read as a point; if it is a header, give --skip %[1]d", row.line)
}

func (t *table) finish() *Error {
	switch p := t.promise; {
	case p.line > 0 && p.count != t.points.len:
		return errorAt(p.line, "the header promises %d points, but the file has %d", p.count, t.points.len)
	case t.total > 0:
		return errorAt(t.total, "the last row is labelled as a total; delete it, or rename it if it is a point")
	case t.mayHaveID:
		t.note(noteID)
	case !t.brokenID:
		t.noteZ()
	}
	return t.numbers.finish(t.separator, t.builder)
}

// Package table reads rows of cells, as spreadsheets, statistics programs and people write them.
package table

import (
	"cmp"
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
	separator    byte
	numbers      decimals
	first        *firstRow // nil unless that row may be counts
	firstID      float64
	brokenID     bool
	countedUntil int                     // the line at which a long count broke
	ids          span                    // of a survey table
	edges        format.Column[[2]int32] // those after the points
	poly         *poly                   // nil until its sections begin
	firstNode    float64                 // the id of the first node
	nodesAstray  bool                    // the others do not count on from it
	scan         int                     // the points above the latest count
	fractions    bool                    // a point below it has decimals
	odd          int                     // the rows that were skipped after a closer look
	total        int                     // the line of the latest row, if it is labelled as a total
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
	if len(s.rows) == 0 {
		return firstFault(o.records(s.separator, l))
	}
	t, s, err := newTable(o, s, set, b)
	if err != nil {
		return err
	}
	rows := o.records(s.separator, l)
	for skipped := 0; skipped < t.skip && rows.next(); {
		if !rows.isBlank() {
			skipped++
		}
	}
	if err := t.readRows(rows); err != nil {
		return err
	}
	if t.Points.Len == 0 && t.promise.line == 0 && t.geometry == nil {
		return format.Errorf(0, "no points: no row has two cells that are numbers; the first is %s",
			lex.Quote(s.rows[0].text))
	}
	return t.finish(s)
}

// newTable settles the layout. It also returns the sample that the layout goes by.
func newTable(o *opening, s *sample, set *format.Settings, b *format.Builder) (*table, *sample, *format.Error) {
	t := &table{Builder: b, separator: s.separator, numbers: decimals{mark: set.Decimal}}
	t.edges.Limit = 3 * b.Points.Limit // a plane graph has no more
	g, err := o.findGeometry(s, set)
	if g != nil {
		t.layout = g.layout(b)
		return t, g.sample, nil
	}
	if err == nil && o.bracketed {
		err = o.checkNotKeyed(s)
	}
	if err == nil {
		t.layout, err = newLayout(o, s, set, b)
	}
	switch {
	case err != nil:
		return nil, nil, err
	case t.promise.count > format.MostPoints:
		return nil, nil, format.TooManyPromised(t.promise.line, t.promise.count)
	}
	for _, row := range s.rows[t.skip:] {
		for _, column := range t.columns {
			t.numbers.learn(row.line, row.cell(column))
		}
	}
	t.first = t.newFirstRow(s, b)
	return t, s, nil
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
	numbered := t.node || t.hasID || t.survey
	if t.fewest == t.most && t.most <= maxPlainCells && slices.Max(t.columns) < t.most && !numbered {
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
		if t.keptPromise() && t.poly == nil {
			if t.afterPoints(row) {
				continue
			} else if t.startsPoly(row) {
				t.poly = new(poly)
			}
		}
		if t.poly != nil && !row.isBlank() {
			if err := t.polyRow(row); err != nil {
				return err
			}
			continue
		}
		if err := t.row(row); err != nil {
			if err := t.excuse(row, err); err != nil {
				return err
			}
			t.odd++
		}
	}
	if rows.segments > 0 {
		t.Note("lines that start with >, such as line %d, part segments; only the points were read", rows.segments)
	}
	if rows.spanning > 0 {
		t.Note("a quoted cell spans several lines from line %d; they were read as one row", rows.spanning)
	}
	return rows.bad
}

func (t *table) keptPromise() bool { return t.promise.line > 0 && t.Points.Len == t.promise.count }

// excuse returns nil for a row that holds no point and loses none, or else its error with any advice.
func (t *table) excuse(row *record, err *format.Error) *format.Error {
	switch {
	case row.isBlank():
		return nil
	case t.header != nil && slices.EqualFunc(row.cells, t.header.cells, sameText):
		t.Note("the header comes again on line %d, and was skipped", row.line)
		return nil
	case t.keptPromise():
		err.Cause = fmt.Sprintf("more follows the %d points that line %d promises, and only points are read: %s",
			t.promise.count-t.scan, t.promise.line, err.Cause)
	case t.Points.Len == 0 && t.header == nil && t.promise.line == 0 && t.geometry == nil &&
		(count(row.cells, isNumber) < 2 || row.padded < t.fewest || row.padded > t.most): // else it is a damaged point
		err.Cause += fmt.Sprintf("; if the line is a title or a header, give --skip %d", row.line)
	}
	return err
}

func sameText(a, b []byte) bool { return lex.Plain(a) == lex.Plain(b) }

var totalLabel = regexp.MustCompile(`(?i)^((grand )?totals?|sum|summe|gesamt|mean|average):?$`)

func (t *table) row(row *record) *format.Error {
	if t.geometry != nil {
		return t.geometryRow(row)
	}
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
		case i == 2 && t.optionalZ && (!t.survey || len(cell) == 0 || isNumberLike(cell)): // a code here has shifted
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
	if t.node {
		id := roughly(row.cells[0])
		if t.Points.Len == 0 {
			t.firstNode = id
		}
		t.nodesAstray = t.nodesAstray || id != t.firstNode+float64(t.Points.Len)
	}
	if t.hasID {
		id, _ := lex.ParseShort(row.cells[0], '.')
		coords = t.checkID(row.line, id, coords)
	} else if t.survey {
		if id, ok := lex.ParseShort(row.cells[0], 0); ok {
			t.ids.add(id)
		}
	}
	t.add(row.line, coords)
	return nil
}

// add takes the numbers of a row in the columns that the layout names.
func (t *table) add(line int, coords []float64) {
	if t.mayHaveID {
		coords = t.checkID(line, coords[0], coords)
	}
	if t.scan > 0 && !t.fractions {
		t.fractions = coords[0] != math.Trunc(coords[0]) || coords[1] != math.Trunc(coords[1])
	}
	if t.first != nil && t.first.tail >= 0 && t.first.hold(t.Builder, coords[0], coords[1]) {
		return
	}
	t.Add(coords...)
}

func (t *table) checkWidth(row *record) *format.Error {
	want, what := t.fewest, "numbers"
	if len(row.cells) > t.most {
		if t.prose && len(row.cells[t.fewest]) > 0 && !isNumberLike(row.cells[t.fewest]) || t.coded && hasCode(row) {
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
		t.countedUntil = line
	}
}

func (t *table) finish(s *sample) *format.Error {
	err := t.checkPromise()
	if err == nil && t.first != nil {
		err = t.first.settle(t.Builder)
	}
	switch {
	case err != nil:
	case t.total > 0:
		err = format.Errorf(t.total, "the last row is labelled as a total; delete it, or rename it if it is a point")
	case t.survey:
		err = t.endSurvey(s)
	case t.mayHaveID:
		t.noteSurvey(t.columns[0], t.columns[1], t.columns[2])
	case t.brokenID:
		t.renumber(s)
	default:
		t.NoteZ()
	}
	return cmp.Or(err, t.numbers.finish(t.separator, t.Builder))
}

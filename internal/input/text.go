package input

import (
	"math"
	"regexp"
	"strconv"

	"github.com/mwtcg/mwtcg/geom"
)

// cgshopHeader matches the comment that opens a CG:SHOP .instance file.
var cgshopHeader = regexp.MustCompile(`^#.* instance \((\d{1,9}) points\)`)

// table reads rows of `x y`, `x y z` or `id x y`.
type table struct {
	*builder
	width     int // numbers in each row
	firstLine int // the row that set the width
	promised  int // rows that a CG:SHOP header announces, or 0
	hasID     bool
	firstID   float64
}

func readText(l *lines, b *builder) *Error {
	t := table{builder: b}
	var row [3]float64
	for l.next() {
		if l.text[0] == '#' {
			t.comment(l.text)
			continue
		}
		count, err := l.numbers(row[:])
		if err != nil {
			return err
		}
		if err := t.checkWidth(l.number, count, row[0]); err != nil {
			return err
		}
		if err := t.row(l.number, row[:count]); err != nil {
			return err
		}
	}
	if err := l.err(); err != nil {
		return err
	}
	return t.finish()
}

func (t *table) comment(text []byte) {
	if t.width > 0 {
		return
	}
	if m := cgshopHeader.FindSubmatch(text); m != nil {
		t.promised, _ = strconv.Atoi(string(m[1])) // the pattern admits only an int
	}
}

// checkWidth lets the first row choose the layout, and holds the others to it.
func (t *table) checkWidth(line, count int, first float64) *Error {
	switch {
	case count == t.width:
		return nil
	case t.width > 0:
		return errorAt(line, "expected %d numbers, as on line %d, but found %d", t.width, t.firstLine, count)
	case count != 2 && count != 3:
		return errorAt(line, "expected 2 or 3 numbers (x y, x y z or id x y), but found %d", count)
	}
	t.width, t.firstLine, t.firstID = count, line, first
	t.hasID = count == 3 && (t.promised > 0 || first == 1 || first == 0 && !math.Signbit(first))
	return nil
}

func (t *table) row(line int, row []float64) *Error {
	if t.hasID && row[0] != t.firstID+float64(t.points.len) {
		if t.promised > 0 {
			t.note(noteOrder)
		} else {
			t.idWasX(line)
		}
	}
	if t.hasID {
		row = row[1:]
	}
	return t.add(line, row)
}

// idWasX reads the rows so far again as x y z. Their first column was not kept, but it counted.
func (t *table) idWasX(line int) {
	x := t.firstID
	for p := range t.points.all() {
		t.z.push(p.Y)
		*p = geom.Point{X: x, Y: p.X}
		x++
	}
	t.hasID, t.z.len = false, t.points.len
	// A long count that breaks may be ids with a row missing, so say where.
	if t.points.len > 2 {
		t.note("%s; the first counts the rows only until line %d, so it is not taken for an id", noteXYZ, line)
	}
}

const (
	noteID    = "the three columns were read as id x y, because the first counts the rows"
	noteXYZ   = "the three columns were read as x y z, and z plays no part in the triangulation"
	noteOrder = "the file's ids do not count its rows; indices in the result count the rows, from 0"
)

func (t *table) finish() *Error {
	switch {
	case t.promised > 0 && t.promised != t.points.len:
		return errorAt(0, "the header promises %d points, but the file has %d", t.promised, t.points.len)
	case t.hasID && t.promised == 0:
		t.note(noteID)
	case t.z.len > 0 && len(t.notes) == 0:
		t.note(noteXYZ)
	}
	return nil
}

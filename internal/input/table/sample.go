package table

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/mwtcg/mwtcg/internal/input/format"
	"github.com/mwtcg/mwtcg/internal/input/table/sheet"
)

// A sample is the first rows of a table, as one separator would cut them.
type sample struct {
	separator byte
	rows      []sheet.Record
	data      []*sheet.Record // the rows with two numbers or more
	purity    float64         // the share of numbers among their cells, summed
	width     int             // the commonest among them
	numeric   []int           // the columns that hold numbers in most rows of that width
	bracketed bool            // the rows stood in brackets
	segmented bool            // the lines of GMT part them
}

func (o *opening) sample(separator byte) *sample {
	s := &sample{separator: separator, bracketed: o.bracketed}
	r := o.records(separator, nil)
	for len(s.rows) < sampleRows && r.Next() {
		row := r.Record
		r.Cells, r.Joined = nil, nil // the row keeps them
		if !row.IsBlank() {
			s.rows = append(s.rows, row)
		}
	}
	s.segmented = r.Segments > 0
	s.tally(s.rows)
	return s
}

// tally finds the data among the given rows, and its shape.
func (s *sample) tally(rows []sheet.Record) {
	s.data, s.purity, s.width, s.numeric = nil, 0, 0, nil
	votes := map[int]int{}
	for i := range rows {
		row := &rows[i]
		n := count(row.Cells, s.isSurelyNumber)
		if n < 2 {
			continue
		}
		s.data = append(s.data, row)
		s.purity += float64(n) / float64(len(row.Cells))
		// A row of nothing but numbers outvotes a title with a date in it.
		if votes[len(row.Cells)] += 1 + n/len(row.Cells); votes[len(row.Cells)] > votes[s.width] {
			s.width = len(row.Cells)
		}
	}
	for column := range s.width {
		if s.isNumeric(column) {
			s.numeric = append(s.numeric, column)
		}
	}
}

// isSurelyNumber leaves out what a wrong separator makes of good rows: "5 200" of "10,5 200,5", and ",2" of "1 ,2".
func (s *sample) isSurelyNumber(cell []byte) bool {
	if s.separator == ',' && bytes.Contains(cell, []byte{' '}) && !bytes.Contains(cell, []byte(" #")) ||
		sheet.IsSpaced(s.separator) && bytes.HasPrefix(cell, []byte{','}) {
		return false
	}
	return sheet.IsNumber(cell)
}

func (s *sample) isNumeric(column int) bool {
	balance := 0
	for _, row := range s.data {
		switch cell := row.Cell(column); {
		case len(row.Cells) != s.width:
		case sheet.IsNumber(cell) || sheet.IsNumberLike(cell):
			balance++
		default:
			balance--
		}
	}
	return balance >= 0
}

func count(cells [][]byte, is func([]byte) bool) (n int) {
	for _, c := range cells {
		if is(c) {
			n++
		}
	}
	return n
}

// bestSample picks the separator that finds the columns by name, or else the most rows of numbers.
func (o *opening) bestSample(s *format.Settings) *sample {
	if given := cmp.Or(s.Separator, o.separator); given != 0 {
		return o.sample(given)
	}
	best := o.sample(' ')
	for _, separator := range []byte{sheet.AnySpace, ',', '|', '\t', ';'} {
		if o.mayUse(separator) {
			if other := o.sample(separator); other.beats(best, s) {
				best = other
			}
		}
	}
	return best
}

func (o *opening) mayUse(separator byte) bool {
	return slices.ContainsFunc(o.lines, func(l sheet.NumberedLine) bool {
		return slices.ContainsFunc(l.Text, func(c byte) bool {
			return c == separator || separator == sheet.AnySpace && c > 127
		})
	})
}

// beats settles a tie in favour of the separator that is less likely to occur inside a cell.
func (s *sample) beats(best *sample, set *format.Settings) bool {
	named, bestNamed := s.findHeader(set) != nil, best.findHeader(set) != nil
	switch {
	case named != bestNamed:
		return named
	case len(s.data) != len(best.data):
		// Blanks cut prose too, and find numbers in it.
		return len(s.data) > len(best.data) || s.separator != sheet.AnySpace && (named && !sheet.IsSpaced(s.separator) ||
			s.purity > best.purity)
	case s.separator == sheet.AnySpace:
		return false
	case len(s.data) == 0:
		return named || len(s.rows) == 0 || len(s.rows[len(s.rows)-1].Cells) > 1
	case s.separator == ',':
		return named || s.purity > best.purity
	case s.separator == '\t' && sheet.IsSpaced(best.separator):
		// Bare numbers may go on with spaces where they began with tabs.
		return len(s.numeric) < s.width || len(s.rows) > len(s.data) ||
			!slices.EqualFunc(s.rows, best.rows, func(a, b sheet.Record) bool { return len(a.Cells) == len(b.Cells) })
	}
	return true
}

// looksLikeRow tells a row of data, however damaged, from a title or a header.
func (s *sample) looksLikeRow(row *sheet.Record) bool {
	like := count(row.Cells, sheet.IsNumberLike)
	switch first := row.Cells[0]; {
	case row.Hashed():
		return count(row.Cells, sheet.IsNumber) >= 2
	case like == len(row.Cells), sheet.IsNumber(first) && sheet.IsNumberLike(row.Cell(1)):
		return true
	case len(row.Cells) == s.width && like >= 2, len(s.data) == 0 && sheet.IsNumber(first):
		return true
	case bytes.HasSuffix(first, []byte{':'}):
		return false
	case len(row.Cells) == s.width:
		return slices.ContainsFunc(s.numeric, func(column int) bool { return sheet.IsNumberLike(row.Cells[column]) })
	case !sheet.IsSpaced(s.separator):
		return count(row.Cells, sheet.IsNumber) > 0
	}
	return like >= 2 && like >= len(row.Cells)-1 || like > 0 && len(row.Cells) < s.width && len(s.numeric) < s.width
}

// startsData is looksLikeRow for a table without known names, where the next row helps to tell.
func (s *sample) startsData(at int) bool {
	row := &s.rows[at]
	if isPandasHeader(row) {
		return false
	}
	if at+1 == len(s.rows) || len(s.numeric) == 0 {
		return s.looksLikeRow(row)
	}
	next, word := &s.rows[at+1], len(row.Cells[0]) > 0 && !sheet.IsNumberLike(row.Cells[0])
	doubleSpaced := at+2 < len(s.rows) && s.rows[at+2].Line > next.Line+1
	switch apart, labelled := next.Line > row.Line+1, s.numeric[0] > 0; {
	case word && apart && !doubleSpaced && !labelled && count(row.Cells, sheet.IsNumberLike) == 1:
		return false // "Survey 2024" and an empty line
	case !apart && labelled && len(row.Cells) == 1 && row.Padded == s.width && s.looksLikeRow(next):
		return true // a label whose coordinates are missing
	}
	return s.looksLikeRow(row)
}

// isPandasHeader recognises ",0,1", which pandas writes over an index and columns without names.
func isPandasHeader(row *sheet.Record) bool {
	for i, cell := range row.Cells[1:] {
		if string(cell) != strconv.Itoa(i) {
			return false
		}
	}
	return len(row.Cells) > 2 && len(row.Cells[0]) == 0
}

// hasRowNames reports whether the first column is what R writes without a header: text, or rising whole numbers.
func (s *sample) hasRowNames() bool {
	last := -1
	for _, row := range s.data {
		if len(row.Cells) != s.width || row.Text[0] == '"' && bytes.Count(row.Text, []byte{'"'}) < 2*s.width ||
			!sheet.IsNumber(row.Cells[0]) {
			continue
		}
		n, err := strconv.Atoi(string(row.Cells[0]))
		// Between commas, numbers that merely rise may be the whole parts of decimals.
		if err != nil || n <= last || s.separator == ',' && n != max(last, 0)+1 && n != last+1 {
			return false
		}
		last = n
	}
	return true
}

func hasMark(cell []byte) bool { return bytes.ContainsAny(cell, ".,") }

// most reports whether more than half of the rows of data pass a test.
func (s *sample) most(test func(*sheet.Record) bool) bool {
	n := 0
	for _, row := range s.data {
		if test(row) {
			n++
		}
	}
	return 2*n > len(s.data)
}

// marked reports whether a column is mostly written with decimals.
func (s *sample) marked(column int) bool {
	return s.most(func(row *sheet.Record) bool { return hasMark(row.Cell(column)) })
}

// A span is the range of some values.
type span struct {
	low, high float64
	count     int
}

func (s *span) add(v float64) {
	if math.IsNaN(v) {
		return
	}
	if s.count++; s.count == 1 {
		s.low, s.high = v, v
	}
	s.low, s.high = min(s.low, v), max(s.high, v)
}

func (s span) holds(v float64) bool { return s.low <= v && v <= s.high }

func (s span) size() float64 { return s.high - s.low }

// distance is how far the values keep from zero.
func (s span) distance() float64 { return max(s.low, -s.high, 0) }

func (s *sample) span(column int) (values span) {
	for _, row := range s.data {
		values.add(sheet.Roughly(row.Cell(column)))
	}
	return values
}

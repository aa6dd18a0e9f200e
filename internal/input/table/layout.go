package table

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mwtcg/mwtcg/internal/input/format"
	"github.com/mwtcg/mwtcg/internal/input/lex"
	"github.com/mwtcg/mwtcg/internal/input/table/poly"
	"github.com/mwtcg/mwtcg/internal/input/table/sheet"
	"github.com/mwtcg/mwtcg/internal/input/wkt"
)

// A layout says where the points of a table are.
type layout struct {
	skip         int   // the rows above the data
	columns      []int // of x, y and perhaps z
	fewest, most int   // cells in a row
	model        int   // the line that shows that width
	header       *header
	promise      promise
	hasID        bool        // the first column numbers the rows
	node         bool        // the table is Triangle's .node, or the start of its .poly
	mayHaveID    bool        // the columns are id x y if the first turns out to count the rows, or else x y z
	optionalZ    bool        // z was found by its name, and may be missing
	labelled     bool        // the first column is text
	prose        bool        // any text may follow the numbers
	coded        bool        // the rows are those of a survey table, whoever picked the columns
	survey       bool        // the first column was taken for point numbers
	geometry     *wkt.Parser // set if the one column holds WKT
}

func newLayout(o *opening, s *sample, set *format.Settings, b *format.Builder) (*layout, *format.Error) {
	l := &layout{columns: set.Positions(), promise: o.promise}
	if poly.LacksNodes(s.rows) {
		return nil, format.Errorf(s.rows[0].Line, "a .poly file whose points are in a .node file; put that file's lines "+
			"in place of this one")
	}
	if set.Columns == nil || l.columns != nil {
		if ok, err := l.asQhull(s); ok || l.asNode(s, b) {
			l.model = l.promise.line
			return l, err
		}
		l.asCounts(s)
	}
	if l.fewest, l.most = s.width, s.width; len(s.data) > 0 {
		l.model = s.data[slices.IndexFunc(s.data, func(r *sheet.Record) bool { return len(r.Cells) == s.width })].Line
	}
	l.header = s.findHeader(set)
	if err := l.readTop(s, b); err != nil {
		return nil, err
	}
	if l.header == nil && o.comment.Number > 0 {
		l.header = s.commentHeader(o.comment, set)
	}
	var err *format.Error
	switch {
	case l.header == nil && (set.Columns == nil || l.columns != nil) && o.promise.line == 0 && s.isSurvey():
		l.asSurvey(s)
		return l, nil
	case l.columns != nil:
	case l.header != nil && l.header.choices != nil:
		err = l.byName(set, b)
	case set.Columns != nil:
		err = l.missingName(s, set)
	case o.promise.line > 0 && s.width == 3:
		l.columns, l.hasID = []int{1, 2}, true
	default:
		err = l.byContent(s, b)
	}
	if err == nil {
		err = l.measure(s, b)
	}
	return l, err
}

// readTop takes the titles, the count and the header that stand above the data.
func (l *layout) readTop(s *sample, b *format.Builder) *format.Error {
	var titles []*sheet.Record
	for ; l.skip < len(s.rows); l.skip++ {
		row := &s.rows[l.skip]
		if p, ok := asCount(row); ok && l.promise.line == 0 {
			l.promise = p
			continue
		}
		if h := l.header; h != nil && l.skip == h.at {
			l.skip++
			break
		} else if h != nil && sheet.IsNumber(row.Cell(h.choices[0][0])) && sheet.IsNumber(row.Cell(h.choices[1][0])) {
			return format.Errorf(row.Line, "a row of numbers above the header on line %d; if it is no point, give --skip %d",
				h.Line, h.Line-1)
		}
		if l.header == nil && s.startsData(l.skip) {
			break
		}
		if !row.Hashed() {
			titles = append(titles, row)
		}
	}
	if last := len(titles) - 1; l.header == nil && last >= 0 {
		h := s.newHeader(titles[last])
		// A last column may have a name and no values.
		fits := len(h.names) == s.width ||
			len(h.names) > s.width && s.most(func(row *sheet.Record) bool { return row.Padded == len(h.names) })
		if fits && len(h.Cells) > 1 && (count(h.Cells, sheet.IsNumber) == 0 || isPandasHeader(h.Record)) {
			l.header, titles = h, titles[:last]
		}
	}
	if len(titles) > 0 {
		b.Name = lex.Label(bytes.Trim(titles[0].Text, "\",;|\t "))
		b.Note("%s and any other text above the table was skipped, up to line %d",
			lex.Quote([]byte(b.Name)), titles[len(titles)-1].Line)
	}
	return nil
}

func (l *layout) byName(set *format.Settings, b *format.Builder) *format.Error {
	h := l.header
	for _, choice := range h.choices {
		if len(choice) > 1 {
			return format.Errorf(h.Line, "columns %d (%s) and %d (%s) may both be the coordinate; pick with --columns",
				choice[0]+1, h.name(choice[0]), choice[1]+1, h.name(choice[1]))
		}
		if slices.Contains(l.columns, choice[0]) {
			return format.Errorf(h.Line, "--columns picks column %d twice", choice[0]+1)
		}
		l.columns = append(l.columns, choice[0])
	}
	if set.Columns != nil {
		return nil
	}
	l.optionalZ = true
	if x, _ := lex.RoleOf(h.names[l.columns[0]]); h.rivals || x.Loose || h.at < 0 && !slices.Contains(l.columns, 0) {
		b.Note("the columns %s and %s were read as x and y; --columns picks others",
			h.name(l.columns[0]), h.name(l.columns[1]))
	}
	return nil
}

func (l *layout) missingName(s *sample, set *format.Settings) *format.Error {
	h, want := l.header, strings.Join(set.Columns, ",")
	if h == nil {
		h = s.findHeader(&format.Settings{})
	}
	if h == nil {
		return format.Errorf(0, "no header has the names in --columns %q; give positions instead, counted from 1", want)
	}
	return format.Errorf(h.Line, "the header lacks a name in --columns %q; it has %s", want, h.list())
}

// byContent takes the columns that hold numbers, if there are only two or three.
func (l *layout) byContent(s *sample, b *format.Builder) *format.Error {
	if len(s.data) == 0 {
		l.columns, l.fewest, l.most = []int{0, 1}, 2, 2 // the first row will say what is wrong with it
		return nil
	}
	if err := s.checkNoGeometry(l.header); err != nil {
		return err
	}
	if l.columns = slices.Clone(s.numeric); l.header == nil && s.isCloud(l.promise.alone) {
		l.columns = l.columns[:3]
		b.Note("the first three of the %d columns were read as x y z; --columns picks others", s.width)
		return nil
	}
	h := l.header
	if h != nil {
		l.columns = slices.DeleteFunc(l.columns, func(c int) bool { return idName.MatchString(h.names[c]) })
		named := slices.ContainsFunc(h.names, func(name string) bool {
			r, ok := lex.RoleOf(name)
			return ok && r.Axis < 2 && !r.Loose && (len(name) > 1 || r.Family == lex.Cartesian)
		})
		if named || len(l.columns) != 2 && len(l.columns) != 3 {
			return format.Errorf(h.Line, "cannot tell x and y among the columns %s; pick them with --columns", h.list())
		}
	}
	switch {
	case len(l.columns) != 2 && len(l.columns) != 3:
		return format.Errorf(l.model, "expected 2 or 3 numbers (x y, x y z or id x y), but found %d; if each row is one "+
			"point, give the positions of x and y with --columns", len(l.columns))
	case h != nil:
		b.Note("line %d was taken for a header, though it names no x and y (%s); --columns picks them", h.Line, h.list())
	}
	l.mayHaveID = len(l.columns) == 3 && !s.segmented // GMT has no ids
	if len(l.columns) < s.width {
		var positions string
		for _, c := range l.columns {
			positions += "," + strconv.Itoa(c+1)
		}
		b.Note("only columns %s were read; --columns picks others", positions[1:])
	}
	return nil
}

// measure sets how wide a row may be. Text at its end may be missing, but a missing number may have shifted the rest.
func (l *layout) measure(s *sample, b *format.Builder) *format.Error {
	needed := max(l.columns[0], l.columns[1]) + 1
	l.fewest, l.most = needed, max(l.most, needed)
	if len(s.numeric) > 0 {
		l.fewest = max(needed, s.numeric[len(s.numeric)-1]+1)
		l.labelled = s.numeric[0] > 0
		l.prose = sheet.IsSpaced(s.separator) && l.fewest < s.width
	}
	h := l.header
	if h == nil {
		l.prose = l.prose || !sheet.IsSpaced(s.separator) && len(s.data) > 0
		return nil
	}
	l.most, l.model = max(len(h.names), min(s.width, h.Padded)), h.Line
	if l.fewest > l.most {
		l.fewest, l.prose = l.most, false
	}
	if slices.Max(l.columns) >= l.most {
		return format.Errorf(h.Line, "--columns asks for column %d, but the header has %d", slices.Max(l.columns)+1, l.most)
	}
	if h.shifted {
		b.Note("the header is one name short, so the first column was taken for row names")
	}
	if x, ok := lex.RoleOf(h.names[min(l.columns[0], len(h.names)-1)]); ok && x.Family == lex.Geographic {
		b.Note(format.NotePlanar)
	}
	l.readUnderHeader(s, b)
	return nil
}

var dashes = regexp.MustCompile(`^[(\[]?[-+=:]*[-=][-+=:]*[)\]]?$`)

func isDashes(cell []byte) bool {
	return dashes.MatchString(strings.ReplaceAll(lex.Plain(cell), "\u2014", "-"))
}

func isUnit(cell []byte) bool { return len(cell) == 0 || lex.IsUnit(cell) || isDashes(cell) }

// readUnderHeader takes rows of units or of dashes, and a count.
func (l *layout) readUnderHeader(s *sample, b *format.Builder) {
	for units, ruled := false, false; l.skip < len(s.rows); l.skip++ {
		row := &s.rows[l.skip]
		p, counts := asCount(row)
		switch {
		case counts && l.promise.line == 0:
			l.promise = p
			continue
		case !units && lex.IsUnit(row.Cell(l.columns[0])) && lex.IsUnit(row.Cell(l.columns[1])):
			units = true
		case !ruled && (count(row.Cells, isUnit) == len(row.Cells) ||
			isDashes(row.Cell(l.columns[0])) && isDashes(row.Cell(l.columns[1])) && isUnit(row.Cells[0])):
			ruled = true // a second such row is a point that is missing
		default:
			return
		}
		b.Note("line %d was skipped as a row of units", row.Line)
	}
}

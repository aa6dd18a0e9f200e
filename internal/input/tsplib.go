package input

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"
)

var (
	tsplibStart = regexp.MustCompile(`(?i)^(\s|#[^\r\n]*[\r\n])*(NODE_COORD_SECTION|` +
		`(NAME|TYPE|COMMENT|DIMENSION|CAPACITY|(EDGE|NODE|DISPLAY)_\w+)[ \t]*:)`)
	tsplibProper = regexp.MustCompile(`(?i)(^|[\r\n])[ \t]*(\w+_SECTION|(DIMENSION|EDGE_WEIGHT_TYPE)[ \t]*:)`)
	// A line without a colon must hold a word that cannot be a damaged row.
	tsplibKeyword = regexp.MustCompile(`(?i)^(?:(\w+)[ \t]*:(.*)|(EOF|\w+_SECTION)[ \t]*)$`)
)

// isTSPLIB asks for more than "Name:", which may be the title of a table.
func isTSPLIB(head []byte) bool {
	return tsplibStart.Match(head) && tsplibProper.Match(head) || bytes.Contains(head, []byte("\nNODE_COORD_SECTION"))
}

// tsplib reads a TSPLIB file. The points are its node coordinates or, failing those, its display coordinates.
type tsplib struct {
	nodes, display tsplibSection
	current        *tsplibSection // nil outside those two sections
	skipping       bool           // inside some other section
	ended          bool
	dimension      int // 0 if not stated
	dimensionLine  int
	keywords       int
	metric, name   string
}

type tsplibSection struct {
	*builder
	width     int // numbers in each row, the node's included
	unordered bool
}

func readTSPLIB(l *lines, b *builder) *Error {
	t := tsplib{nodes: tsplibSection{builder: b}, display: tsplibSection{builder: newBuilder(b.points.limit, b.found)}}
	for l.next() {
		var err *Error
		switch {
		case l.text[0] == '#', l.text[0] == '\x1a' && len(l.text) == 1:
		case t.ended:
			err = errorAt(l.number, "found %s after EOF", quote(l.text))
		case isLetter(l.text[0]):
			err = t.keyword(l.number, l.text)
		case t.current != nil:
			if t.nodes.width > 0 && t.display.points.limit > 0 {
				t.display.builder = newBuilder(0, b.found) // the nodes win, so the display only counts
			}
			err = t.current.row(l)
		case !t.skipping:
			err = errorAt(l.number, "found %s outside NODE_COORD_SECTION", quote(l.text))
		}
		if err != nil {
			return err
		}
	}
	if err := l.err(); err != nil {
		return err
	}
	return t.finish(b)
}

func (t *tsplib) keyword(line int, text []byte) *Error {
	if t.keywords++; t.keywords > maxOddRows {
		return errorAt(line, "more than %d keywords", maxOddRows)
	}
	m := tsplibKeyword.FindSubmatch([]byte(plain(text)))
	if m == nil {
		return errorAt(line, "%s is neither a TSPLIB keyword nor a row of numbers", quote(text))
	}
	key, value := strings.ToUpper(string(m[1])+string(m[3])), bytes.TrimSpace(m[2])
	t.current, t.skipping = nil, strings.HasSuffix(key, "_SECTION")
	switch key {
	case "EOF":
		t.ended = true
	case "NAME":
		t.name = label(value)
	case "EDGE_WEIGHT_TYPE":
		t.metric = strings.ToUpper(string(value))
	case "DIMENSION":
		n, err := strconv.Atoi(string(value))
		if err != nil || n <= 0 {
			return errorAt(line, "DIMENSION is %s, not a positive whole number", quote(value))
		}
		if n > mostPoints {
			return tooManyPromised(line, n)
		}
		t.dimension, t.dimensionLine = n, line
	case "NODE_COORD_SECTION":
		t.current = &t.nodes
	case "DISPLAY_DATA_SECTION":
		t.current = &t.display
	}
	switch {
	case t.current != nil && t.current.width > 0:
		return errorAt(line, "a second %s", key)
	case t.current != nil && len(value) > 0:
		return errorAt(line, "found %s on the line of %s", quote(value), key)
	}
	return nil
}

func (s *tsplibSection) row(l *lines) *Error {
	var row [4]float64
	count, err := l.numbers(row[:])
	switch {
	case err != nil:
		return err
	case s.width == 0 && count != 3 && count != 4:
		return errorAt(l.number, "expected 3 numbers (node x y), but found %d", count)
	case s.width > 0 && count != s.width:
		return errorAt(l.number, "expected %d numbers, as in the rows above, but found %d", s.width, count)
	}
	s.width = count
	if !s.unordered && row[0] != float64(s.points.len+1) && row[0] != float64(s.points.len) {
		s.unordered = true
		s.note(noteOrder)
	}
	return s.add(l.number, row[1:count])
}

func (t *tsplib) finish(b *builder) *Error {
	if b.points.len == 0 {
		*b = *t.display.builder
		b.note("the file has no node coordinates, so its display coordinates were used")
	}
	switch {
	case b.points.len == 0:
		return errorAt(0, "this TSPLIB file has no coordinates: no row of a NODE_COORD_SECTION or DISPLAY_DATA_SECTION")
	case t.dimension > 0 && t.dimension != b.points.len:
		return errorAt(t.dimensionLine, "DIMENSION promises %d points, but the file has %d", t.dimension, b.points.len)
	}
	switch t.metric {
	case "GEO", "GEOM":
		b.note("the coordinates are latitude and longitude (%s); they were taken as x and y in a plane", t.metric)
	case "MAN_2D", "MAX_2D", "MAN_3D", "MAX_3D":
		b.note("lengths are Euclidean, although the file asks for %s", t.metric)
	}
	b.name = t.name
	b.noteZ()
	return nil
}

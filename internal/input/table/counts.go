package table

import (
	"regexp"
	"strconv"

	"github.com/mwtcg/mwtcg/internal/input/format"
	"github.com/mwtcg/mwtcg/internal/input/lex"
)

// A promise is the number of rows that a header states.
type promise struct {
	count int
	line  int // 0 if there is none
}

var countLine = regexp.MustCompile(`(?i)^(\d{1,18})(\s+points)?[\s,;]*(#.*)?$`)

// asCount reads a row that holds only a count.
func asCount(row *record) (p promise, ok bool) {
	text := row.text
	if len(row.cells) == 1 {
		text = row.cells[0]
	}
	m := countLine.FindStringSubmatch(lex.Plain(text))
	if m == nil {
		return p, false
	}
	n, err := strconv.Atoi(m[1])
	return promise{n, row.line}, err == nil
}

// asQhull recognises qhull's point format: the dimension and perhaps a comment, then the count.
func (l *layout) asQhull(s *sample) (bool, *format.Error) {
	if len(s.rows) < 3 {
		return false, nil
	}
	first := &s.rows[0]
	dimension := len(s.rows[2].cells)
	p, ok := asCount(&s.rows[1])
	if !ok || string(first.cells[0]) != strconv.Itoa(dimension) || isNumberLike(first.cell(1)) {
		return false, nil
	}
	if dimension != 2 && dimension != 3 && l.columns == nil {
		return true, format.Errorf(first.line, "the points have %d dimensions; pick two with --columns", dimension)
	}
	if l.columns == nil {
		l.columns = []int{0, 1, 2}[:dimension]
	}
	l.promise, l.skip, l.fewest, l.most = p, 2, dimension, dimension
	return true, nil
}

// asNode recognises Triangle's .node format: a row of count, dimension, attributes and markers, then rows of id,
// coordinates, attributes and marker.
func (l *layout) asNode(s *sample, b *format.Builder) bool {
	if len(s.rows) < 2 || !isSpaced(s.separator) && s.separator != '\t' {
		return false
	}
	first, second := &s.rows[0], &s.rows[1]
	var head [4]int
	for i, cell := range first.cells {
		n, err := strconv.Atoi(string(cell))
		if err != nil || n < 0 || i >= len(head) {
			return false
		}
		head[i] = n
	}
	dimension, attributes, markers := head[1], head[2], head[3]
	width := 1 + dimension + attributes + markers
	if dimension != 2 && dimension != 3 || attributes > maxCells || markers > 1 || head[0] == 0 ||
		len(second.cells) != width && len(second.cells) != width-markers {
		return false
	}
	// A first row as wide as the rest may be a point. Only four columns that nobody picked have no other reading.
	if len(first.cells) == len(second.cells) && (len(first.cells) < len(head) || l.columns != nil) {
		return false
	}
	if l.columns == nil {
		l.columns, l.hasID = []int{1, 2, 3}[:min(dimension+attributes, 3)], true
		if dimension == 2 && attributes > 0 {
			b.Note("the first attribute of each node was taken as its z")
		}
	}
	l.promise, l.skip, l.fewest, l.most = promise{head[0], first.line}, 1, width-markers, width
	return true
}

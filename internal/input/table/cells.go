package table

import (
	"bytes"
	"cmp"
	"regexp"
	"unicode"

	"github.com/mwtcg/mwtcg/internal/input/format"
	"github.com/mwtcg/mwtcg/internal/input/lex"
)

const (
	maxCells    = 1 << 14 // cells in a row, as in a spreadsheet
	maxRowLines = 256     // lines that the quoted cells of one row may span
)

// anySpace stands for the separator of a table whose blanks include no-break spaces. ' ' stands for spaces and tabs.
const anySpace = 0xa0

// A record is a row of a table, which quoted cells may spread over several lines.
type record struct {
	line   int
	text   []byte
	cells  [][]byte // without quotes, outer blanks, and the empty ones at the end
	padded int      // the number of cells with those empty ones
}

// cell returns nothing for a cell that the row lacks.
func (r *record) cell(i int) []byte {
	if i < len(r.cells) {
		return r.cells[i]
	}
	return nil
}

// hashed reports whether the row starts with a # that may belong to its first cell or make it a comment.
func (r *record) hashed() bool { return r.text[0] == '#' && !sheetError.Match(r.text) }

func (r *record) isBlank() bool {
	for _, c := range r.cells {
		if lex.Plain(c) != "" {
			return false
		}
	}
	return true
}

// records cuts the lines of a table into cells. Unlike encoding/csv it takes runs of blanks, R's escapes and stray
// quotes, and does not allocate.
type records struct {
	record
	lines     *tableLines
	separator byte
	shortcut  func(line int, text []byte) bool // may take a line before it is cut
	joined    []byte
	spanning  int  // the first row that spans lines
	gmt       bool // a line that starts with > may part segments
	segments  int  // the first such line
	bad       *format.Error
}

func isSpaced(separator byte) bool { return separator == ' ' || separator == anySpace }

// next moves to the next row that has a cell and is no plain comment.
func (r *records) next() bool {
	for r.lines.next() {
		r.line, r.text = r.lines.number, r.lines.text
		if r.shortcut != nil && r.shortcut(r.line, r.text) || r.isComment() {
			continue
		}
		if r.separator == anySpace {
			r.text = bytes.Map(asBlank, []byte(lex.ToUTF8(r.text)))
		}
		if !r.split() && !r.join() {
			return false
		}
		if r.padded = len(r.cells); r.padded > maxCells {
			r.bad = format.Errorf(r.line, "the row has more than %d cells", maxCells)
			return false
		}
		for len(r.cells) > 0 && len(r.cells[len(r.cells)-1]) == 0 {
			r.cells = r.cells[:len(r.cells)-1]
		}
		if len(r.cells) > 0 {
			return true
		}
	}
	r.bad = r.lines.bad
	return false
}

func asBlank(r rune) rune {
	if unicode.IsSpace(r) {
		return ' '
	}
	return r
}

func (r *records) isComment() bool {
	text := lex.SkipBlanks(r.text)
	if r.gmt && len(text) > 0 && text[0] == '>' && !r.isBound(text) {
		r.segments = cmp.Or(r.segments, r.line)
		return true
	}
	if len(text) == 0 || text[0] != '#' {
		return len(text) == 0
	}
	return !sheetError.Match(text) && (isSpaced(r.separator) || bytes.HasPrefix(text, []byte("# ")) ||
		bytes.IndexByte(text, r.separator) < 0)
}

var (
	boundInBlanks = regexp.MustCompile(`^>=?[-+]?[.\d]+[ \t,;|]+[-+]?[.\d]`)
	boundInCells  = regexp.MustCompile(`^>=?\s*[-+]?[.\d].*[\t,;|]\s*[-+]?[.\d]`)
)

// isBound tells a row that starts with a cell such as ">50" from the head of a segment.
func (r *records) isBound(text []byte) bool {
	return boundInBlanks.Match(text) || !isSpaced(r.separator) && boundInCells.Match(text)
}

// join adds lines to the row until its quotes close.
func (r *records) join() bool {
	r.joined = append(r.joined[:0], r.text...)
	for len(r.joined) < format.MaxLine && r.lines.next() && r.lines.number-r.line < maxRowLines {
		r.joined = append(append(r.joined, '\n'), r.lines.text...)
		if r.text = r.joined; bytes.IndexByte(r.lines.text, '"') >= 0 && r.split() {
			if r.spanning == 0 {
				r.spanning = r.line
			}
			return true
		}
	}
	r.bad = format.Errorf(r.line, "a cell opens a quote that does not close")
	return false
}

// split fills the cells, and reports whether every quote closed.
func (r *records) split() bool {
	r.cells = r.cells[:0]
	spaced := isSpaced(r.separator)
	for rest := r.text; len(r.cells) <= maxCells; rest = rest[1:] {
		for len(rest) > 0 && lex.IsBlank(rest[0]) && (spaced || rest[0] != r.separator) {
			rest = rest[1:]
		}
		if spaced && (len(rest) == 0 || rest[0] == '#' && !sheetError.Match(rest)) {
			break
		}
		var cell []byte
		if len(rest) > 0 && rest[0] == '"' {
			var closed bool
			if cell, rest, closed = r.quoted(rest); !closed {
				return false
			}
		} else {
			cell, rest = r.bare(rest)
		}
		if r.cells = append(r.cells, cell); len(rest) == 0 {
			break
		}
	}
	return true
}

// bare cuts text before the next separator.
func (r *records) bare(text []byte) (cell, rest []byte) {
	end := 0
	if isSpaced(r.separator) {
		for end < len(text) && (text[end] > ' ' || !lex.IsBlank(text[end])) {
			end++
		}
		return text[:end], text[end:]
	}
	if end = bytes.IndexByte(text, r.separator); end < 0 {
		end = len(text)
	}
	for cell = text[:end]; len(cell) > 0 && lex.IsBlank(cell[len(cell)-1]); {
		cell = cell[:len(cell)-1]
	}
	return cell, text[end:]
}

// quoted cuts a cell that starts with a quote. Escapes stay in it, since no number has any.
func (r *records) quoted(text []byte) (cell, rest []byte, closed bool) {
	stray := false
	for i := 1; i < len(text); i++ {
		if text[i] != '"' {
			continue
		}
		escaped := text[i-1] == '\\'
		if rest, ok := r.ends(text[i+1:]); ok && (!escaped || bytes.Count(rest, []byte{'"'})%2 == 0) {
			// A stray quote after a line break shows that two damaged rows have met.
			return bytes.Trim(text[1:i], " \t"), rest, !stray || bytes.IndexByte(text[:i], '\n') < 0
		}
		switch {
		case escaped:
		case i+1 < len(text) && text[i+1] == '"':
			i++
		default:
			stray = true
		}
	}
	cell, rest = r.bare(text)
	return cell, rest, stray && bytes.IndexByte(text, '\n') < 0
}

// ends reports whether a cell may end before text, and returns text from the separator on.
func (r *records) ends(text []byte) (rest []byte, ok bool) {
	if isSpaced(r.separator) {
		return text, len(text) == 0 || lex.IsBlank(text[0])
	}
	rest = bytes.TrimLeft(text, " ")
	return rest, len(rest) == 0 || rest[0] == r.separator
}

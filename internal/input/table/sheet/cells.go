// Package sheet cuts the lines of a table into cells, and reads the numbers in them. It knows nothing of their meaning.
package sheet

import (
	"bytes"
	"cmp"
	"regexp"
	"unicode"

	"github.com/mwtcg/mwtcg/internal/input/format"
	"github.com/mwtcg/mwtcg/internal/input/lex"
)

// The limits of a row.
const (
	MaxCells    = 1 << 14 // cells in a row, as in a spreadsheet
	maxRowLines = 256     // lines that the quoted cells of one row may span
)

// AnySpace stands for the separator of a table whose blanks include no-break spaces. ' ' stands for spaces and tabs.
const AnySpace = 0xa0

// A Record is a row of a table, which quoted cells may spread over several lines.
type Record struct {
	Line   int
	Text   []byte
	Cells  [][]byte // without quotes, outer blanks, and the empty ones at the end
	Padded int      // the number of cells with those empty ones
}

// Cell returns nothing for a cell that the row lacks.
func (r *Record) Cell(i int) []byte {
	if i < len(r.Cells) {
		return r.Cells[i]
	}
	return nil
}

// Hashed reports whether the row starts with a # that may belong to its first cell or make it a comment.
func (r *Record) Hashed() bool { return r.Text[0] == '#' && !SheetError.Match(r.Text) }

// IsBlank reports whether no cell holds anything that shows.
func (r *Record) IsBlank() bool {
	for _, c := range r.Cells {
		if lex.Plain(c) != "" {
			return false
		}
	}
	return true
}

// Records cuts the lines of a table into cells. Unlike encoding/csv it takes runs of blanks, R's escapes and stray
// quotes, and does not allocate.
type Records struct {
	Record
	lines     *tableLines
	separator byte
	Shortcut  func(line int, text []byte) bool // may take a line before it is cut
	Joined    []byte
	Spanning  int  // the first row that spans lines
	gmt       bool // a line that starts with > may part segments
	Segments  int  // the first such line
	Bad       *format.Error
}

// NewRecords returns the rows of some lines, and then those of rest, if it is not nil.
func NewRecords(ahead []NumberedLine, rest *lex.Lines, separator byte, bracketed, gmt bool) *Records {
	return &Records{separator: separator, gmt: gmt, lines: &tableLines{ahead: ahead, rest: rest, bracketed: bracketed}}
}

// IsSpaced reports whether a separator stands for runs of blanks.
func IsSpaced(separator byte) bool { return separator == ' ' || separator == AnySpace }

// Next moves to the next row that has a cell and is no plain comment.
func (r *Records) Next() bool {
	for r.lines.next() {
		r.Line, r.Text = r.lines.Number, r.lines.Text
		if r.Shortcut != nil && r.Shortcut(r.Line, r.Text) || r.isComment() {
			continue
		}
		if r.separator == AnySpace {
			r.Text = bytes.Map(asBlank, []byte(lex.ToUTF8(r.Text)))
		}
		if !r.split() && !r.join() {
			return false
		}
		if r.Padded = len(r.Cells); r.Padded > MaxCells {
			r.Bad = format.Errorf(r.Line, "the row has more than %d cells", MaxCells)
			return false
		}
		for len(r.Cells) > 0 && len(r.Cells[len(r.Cells)-1]) == 0 {
			r.Cells = r.Cells[:len(r.Cells)-1]
		}
		if len(r.Cells) > 0 {
			return true
		}
	}
	r.Bad = r.lines.bad
	return false
}

func asBlank(r rune) rune {
	if unicode.IsSpace(r) {
		return ' '
	}
	return r
}

func (r *Records) isComment() bool {
	text := lex.SkipBlanks(r.Text)
	if r.gmt && len(text) > 0 && text[0] == '>' && !r.isBound(text) {
		r.Segments = cmp.Or(r.Segments, r.Line)
		return true
	}
	if len(text) == 0 || text[0] != '#' {
		return len(text) == 0
	}
	return !SheetError.Match(text) && (IsSpaced(r.separator) || bytes.HasPrefix(text, []byte("# ")) ||
		bytes.IndexByte(text, r.separator) < 0)
}

var (
	boundInBlanks = regexp.MustCompile(`^>=?[-+]?[.\d]+[ \t,;|]+[-+]?[.\d]`)
	boundInCells  = regexp.MustCompile(`^>=?\s*[-+]?[.\d].*[\t,;|]\s*[-+]?[.\d]`)
)

// isBound tells a row that starts with a cell such as ">50" from the head of a segment.
func (r *Records) isBound(text []byte) bool {
	return boundInBlanks.Match(text) || !IsSpaced(r.separator) && boundInCells.Match(text)
}

// join adds lines to the row until its quotes close.
func (r *Records) join() bool {
	r.Joined = append(r.Joined[:0], r.Text...)
	for len(r.Joined) < format.MaxLine && r.lines.next() && r.lines.Number-r.Line < maxRowLines {
		r.Joined = append(append(r.Joined, '\n'), r.lines.Text...)
		if r.Text = r.Joined; bytes.IndexByte(r.lines.Text, '"') >= 0 && r.split() {
			if r.Spanning == 0 {
				r.Spanning = r.Line
			}
			return true
		}
	}
	r.Bad = format.Errorf(r.Line, "a cell opens a quote that does not close")
	return false
}

// split fills the cells, and reports whether every quote closed.
func (r *Records) split() bool {
	r.Cells = r.Cells[:0]
	spaced := IsSpaced(r.separator)
	for rest := r.Text; len(r.Cells) <= MaxCells; rest = rest[1:] {
		for len(rest) > 0 && lex.IsBlank(rest[0]) && (spaced || rest[0] != r.separator) {
			rest = rest[1:]
		}
		if spaced && (len(rest) == 0 || rest[0] == '#' && !SheetError.Match(rest)) {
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
		if r.Cells = append(r.Cells, cell); len(rest) == 0 {
			break
		}
	}
	return true
}

// bare cuts text before the next separator.
func (r *Records) bare(text []byte) (cell, rest []byte) {
	end := 0
	if IsSpaced(r.separator) {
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
func (r *Records) quoted(text []byte) (cell, rest []byte, closed bool) {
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
func (r *Records) ends(text []byte) (rest []byte, ok bool) {
	if IsSpaced(r.separator) {
		return text, len(text) == 0 || lex.IsBlank(text[0])
	}
	rest = bytes.TrimLeft(text, " ")
	return rest, len(rest) == 0 || rest[0] == r.separator
}

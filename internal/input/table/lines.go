package table

import (
	"bytes"
	"regexp"
	"strconv"

	"github.com/mwtcg/mwtcg/internal/input/format"
	"github.com/mwtcg/mwtcg/internal/input/lex"
)

type numberedLine struct {
	number int
	text   []byte
}

// tableLines yields the lines of a table: first those that were read ahead, then the rest. Where points stand in
// brackets, it yields the inside of each pair of brackets as a line.
type tableLines struct {
	numberedLine
	ahead     []numberedLine
	rest      *lex.Lines // nil to stop after those read ahead
	bracketed bool
	pending   []byte // the brackets still to come on this line
	depth     int
	bad       *format.Error
}

const (
	innermostPattern = `[(\[{][^()\[\]{}]*[)\]}]`
	betweenPattern   = `([\s,;()\[\]{}]|POINT( Z)?|array)*`
)

var (
	bracketedLine = regexp.MustCompile(`^` + betweenPattern + `(` + innermostPattern + betweenPattern + `)*(#.*)?$`)
	bracketedPair = regexp.MustCompile(`[(\[{][^()\[\]{}]*\d[^()\[\]{}]*[\s,;][^()\[\]{}]*\d[^()\[\]{}]*[)\]}]`)
)

func (t *tableLines) next() bool {
	for !t.nextInBrackets() {
		switch {
		case len(t.ahead) > 0:
			t.numberedLine, t.ahead = t.ahead[0], t.ahead[1:]
		case t.rest == nil:
			return false
		case t.rest.Next():
			t.number, t.text = t.rest.Number, t.rest.Raw
		default:
			if t.bad = t.rest.Err(); t.bad == nil && t.depth != 0 {
				t.bad = format.Errorf(t.number, "the brackets do not match; the file may be cut short")
			}
			return false
		}
		if !t.bracketed || t.text[0] == '#' || !bracketedLine.Match(t.text) {
			break
		}
		t.pending, _, _ = bytes.Cut(t.text, []byte{'#'})
	}
	return true
}

func (t *tableLines) nextInBrackets() bool {
	start := -1
	for i, c := range t.pending {
		switch c {
		case '(', '[', '{':
			t.depth++
			start = i
		case ')', ']', '}':
			if t.depth--; start >= 0 {
				t.text, t.pending = t.pending[start+1:i], t.pending[i+1:]
				return true
			}
		}
	}
	t.pending = nil
	return false
}

// opening is the top of a table, from which its layout is told.
type opening struct {
	lines     []numberedLine
	comment   numberedLine // the last comment above them, which may name the columns
	separator byte         // from a sep= line
	bracketed bool
	gmt       bool    // the rows start with numbers, so a line that starts with > is none
	promise   promise // from the comment that opens a CG:SHOP .instance file
}

var (
	cgshopHeader  = regexp.MustCompile(`^#.* instance \((\d{1,9}) points\)`)
	separatorLine = regexp.MustCompile(`(?i)^"?sep=([^"\w])"?[,;\s]*$`)
)

const sampleRows = 200

func readOpening(l *lex.Lines, skip int) *opening {
	o := &opening{}
	const fewest = 4 // even of long lines
	for size := 0; len(o.lines) < sampleRows && size < format.MaxLine &&
		(size < format.BufferSize || len(o.lines) < fewest) && l.Next(); {
		if l.Number <= skip || len(o.lines) == 0 && o.preface(l) {
			continue
		}
		o.lines = append(o.lines, numberedLine{l.Number, bytes.Clone(l.Raw)})
		size += len(l.Raw)
		o.bracketed = o.bracketed || l.Text[0] != '#' && bracketedPair.Match(l.Text) && bracketedLine.Match(l.Text)
	}
	balance := 0
	for _, line := range o.lines {
		switch c := lex.SkipBlanks(line.text)[0]; {
		case lex.IsDigit(c) || c == '-' || c == '+' || c == '.':
			balance++
		case c != '>' && c != '#':
			balance--
		}
	}
	o.gmt = balance > 0
	return o
}

// preface takes a comment or a sep= line that comes before all else.
func (o *opening) preface(l *lex.Lines) bool {
	if l.Text[0] != '#' {
		m := separatorLine.FindSubmatch(l.Text)
		if m != nil {
			o.separator = m[1][0]
		}
		return m != nil
	}
	if bytes.Contains(l.Text, []byte(" instance (")) {
		if m := cgshopHeader.FindSubmatch(l.Text); m != nil {
			count, _ := strconv.Atoi(string(m[1])) // the pattern admits only an int
			o.promise = promise{count: count, line: l.Number}
		}
	}
	if !bytes.HasPrefix(l.Text, []byte("# ")) && (bytes.ContainsAny(l.Text, ",;|\t") || sheetError.Match(l.Text)) {
		return false
	}
	o.comment = numberedLine{l.Number, append(o.comment.text[:0], l.Text[1:]...)}
	return true
}

// records returns the rows of the opening, and then those of rest.
func (o *opening) records(separator byte, rest *lex.Lines) *records {
	lines := &tableLines{ahead: o.lines, rest: rest, bracketed: o.bracketed}
	return &records{separator: separator, gmt: o.gmt, lines: lines}
}

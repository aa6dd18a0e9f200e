package sheet

import (
	"bytes"
	"regexp"

	"github.com/mwtcg/mwtcg/internal/input/format"
	"github.com/mwtcg/mwtcg/internal/input/lex"
)

// NumberedLine is a line, counted from 1.
type NumberedLine struct {
	Number int
	Text   []byte
}

// tableLines yields the lines of a table: first those that were read ahead, then the rest. Where points stand in
// brackets, it yields the inside of each pair of brackets as a line.
type tableLines struct {
	NumberedLine
	ahead     []NumberedLine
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
			t.NumberedLine, t.ahead = t.ahead[0], t.ahead[1:]
		case t.rest == nil:
			return false
		case t.rest.Next():
			t.Number, t.Text = t.rest.Number, t.rest.Raw
		default:
			if t.bad = t.rest.Err(); t.bad == nil && t.depth != 0 {
				t.bad = format.Errorf(t.Number, "the brackets do not match; the file may be cut short")
			}
			return false
		}
		if !t.bracketed || t.Text[0] == '#' || !bracketedLine.Match(t.Text) {
			break
		}
		t.pending, _, _ = bytes.Cut(t.Text, []byte{'#'})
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
				t.Text, t.pending = t.pending[start+1:i], t.pending[i+1:]
				return true
			}
		}
	}
	t.pending = nil
	return false
}

// HasBracketedPoints reports whether a line is nothing but brackets, with two numbers in one pair of them.
func HasBracketedPoints(text []byte) bool {
	return bracketedPair.Match(text) && bracketedLine.Match(text)
}

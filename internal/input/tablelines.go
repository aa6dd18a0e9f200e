package input

import (
	"bytes"
	"regexp"
	"strconv"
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
	rest      *lines // nil to stop after those read ahead
	bracketed bool
	pending   []byte // the brackets still to come on this line
	depth     int
	bad       *Error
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
		case t.rest.next():
			t.number, t.text = t.rest.number, t.rest.raw
		default:
			if t.bad = t.rest.err(); t.bad == nil && t.depth != 0 {
				t.bad = errorAt(t.number, "the brackets do not match; the file may be cut short")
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
	promise   promise // from the comment that opens a CG:SHOP .instance file
}

var (
	cgshopHeader  = regexp.MustCompile(`^#.* instance \((\d{1,9}) points\)`)
	separatorLine = regexp.MustCompile(`(?i)^"?sep=([^"\w])"?[,;\s]*$`)
)

const sampleRows = 200

func readOpening(l *lines, skip int) *opening {
	o := &opening{}
	const fewest = 4 // even of long lines
	for size := 0; len(o.lines) < sampleRows && (size < bufferSize || len(o.lines) < fewest && size < maxLine); {
		if !l.next() {
			break
		}
		if l.number <= skip || len(o.lines) == 0 && o.preface(l) {
			continue
		}
		o.lines = append(o.lines, numberedLine{l.number, bytes.Clone(l.raw)})
		size += len(l.raw)
		o.bracketed = o.bracketed || l.text[0] != '#' && bracketedPair.Match(l.text) && bracketedLine.Match(l.text)
	}
	return o
}

// preface takes a comment or a sep= line that comes before all else.
func (o *opening) preface(l *lines) bool {
	if l.text[0] != '#' {
		m := separatorLine.FindSubmatch(l.text)
		if m != nil {
			o.separator = m[1][0]
		}
		return m != nil
	}
	if bytes.Contains(l.text, []byte(" instance (")) {
		if m := cgshopHeader.FindSubmatch(l.text); m != nil {
			count, _ := strconv.Atoi(string(m[1])) // the pattern admits only an int
			o.promise = promise{count, l.number}
		}
	}
	if !bytes.HasPrefix(l.text, []byte("# ")) && (bytes.ContainsAny(l.text, ",;|\t") || sheetError.Match(l.text)) {
		return false
	}
	o.comment = numberedLine{l.number, append(o.comment.text[:0], l.text[1:]...)}
	return true
}

// records returns the rows of the opening, and then those of rest.
func (o *opening) records(separator byte, rest *lines) *records {
	return &records{separator: separator, lines: &tableLines{ahead: o.lines, rest: rest, bracketed: o.bracketed}}
}

package json

import (
	"bufio"
	"bytes"
	"fmt"
	"regexp"
	"unicode/utf8"

	"github.com/mwtcg/mwtcg/internal/input/format"
	"github.com/mwtcg/mwtcg/internal/input/lex"
)

const longest = 8 * lex.MaxNumber // bytes kept of a string: enough for a key, a name or a number, even in escapes

const recordSeparator = 0x1e // starts each text of a sequence (RFC 8142)

// lenient turns JSON as it is found into JSON as the standard has it. It quotes Python's NaN and numbers such as .5,
// and ends lines with a LF. It also cuts long strings short, since the decoder holds a whole token.
type lenient struct {
	r      *bufio.Reader
	out    bytes.Buffer
	quoted int // the bytes so far of an open string
	page   codePage
}

func (l *lenient) Read(p []byte) (int, error) {
	for more := true; more && l.out.Len() == 0; {
		in, err := l.r.Peek(format.BufferSize)
		at, copied := 0, 0
		for more = err == nil; at < len(in)-longest || at < len(in) && !more; { // looking ahead, so that no word is cut
			n, instead := l.step(in[at:])
			if at += n; instead != nil {
				l.out.Write(in[copied : at-n])
				l.out.Write(instead)
				copied = at
			}
		}
		l.out.Write(in[copied:at])
		_, _ = l.r.Discard(at) // cannot fail after Peek
	}
	return l.out.Read(p)
}

// step passes a word, a piece of a string or a byte. It returns its length, and what replaces it, if anything does.
func (l *lenient) step(in []byte) (n int, instead []byte) {
	c := in[0]
	switch n = 1; {
	case c == '"':
		l.quoted, l.page = 1-min(l.quoted, 1), codePage{}
	case l.quoted > 0:
		return l.text(in)
	case c == recordSeparator:
		return 1, []byte{' '}
	case c == '\r' && !bytes.HasPrefix(in, []byte("\r\n")):
		return 1, []byte{'\n'}
	case inWord(c):
		for n < len(in) && inWord(in[n]) {
			n++
		}
		if isLoose(in[:n]) {
			return n, fmt.Appendf(nil, `"%s"`, in[:n])
		}
	}
	return n, nil
}

// text is step inside a string, where a piece runs up to the next backslash.
func (l *lenient) text(in []byte) (n int, instead []byte) {
	switch n = 1; {
	case in[0] != '\\':
	case l.page.isSecondByte(in):
		l.page.afterHigh = false
		return 1, []byte{'?'} // only a name could show it, and that is read as Windows-1252
	case bytes.HasPrefix(in, []byte(`\u`)):
		n = min(len(`\u0000`), len(in))
	default:
		n = min(2, len(in))
	}
	for n < len(in) && in[n] != '"' && in[n] != '\\' && in[n] >= ' ' {
		n++
	}
	for back := 0; n > longest && back < utf8.UTFMax && (n == len(in) || !utf8.RuneStart(in[n])); back++ {
		n-- // the end of the buffer must not cut a character in two
	}
	if n < len(in) && in[n] != '"' {
		l.page.pass(in[:n])
	}
	if l.quoted > longest && in[0] >= ' ' {
		return n, []byte{}
	}
	l.quoted += n
	return n, nil
}

func inWord(c byte) bool {
	return lex.IsDigit(c) || lex.IsLetter(c) || c == '.' || c == '-' || c == '+'
}

var notFinite = regexp.MustCompile(`(?i)^(nan|inf|infinity)$`)

// isLoose accepts NaN, Infinity, +5, .5, 5. and 05.
func isLoose(word []byte) bool {
	if word[0] == '-' && len(word) > 1 {
		word = word[1:]
	}
	if c := word[0]; !lex.IsDigit(c) {
		return !lex.IsLetter(c) || c != 't' && c != 'f' && string(word) != "null" && notFinite.Match(word)
	}
	dot := bytes.IndexByte(word, '.') + 1
	return word[0] == '0' && len(word) > 1 && lex.IsDigit(word[1]) || dot == len(word) || !lex.IsDigit(word[dot])
}

package json

import (
	"bytes"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/mwtcg/mwtcg/internal/input/lex"
)

// codePage follows one string, to tell an escape from the second byte of a character: in Shift JIS, GBK and Big5 that
// byte may be a backslash. No file names its code page, so what follows must decide. Digits are never in doubt.
type codePage struct {
	legacy    bool // the string is not UTF-8
	afterHigh bool // the last byte may be the first of two
	inQuotes  bool // an escaped quote waits for its partner
}

var (
	escape   = regexp.MustCompile(`\A\\([/bfnrt]|u[[:xdigit:]]{4})`)
	afterEnd = regexp.MustCompile(`\A"\s*([:}\]]|,\s*([-"\d\[{]|true|false|null))`)
)

// pass takes a piece of the string that ends before a backslash.
func (p *codePage) pass(piece []byte) {
	p.legacy = p.legacy || !utf8.Valid(piece)
	p.afterHigh = piece[len(piece)-1] > 0x80
	p.inQuotes = p.inQuotes != bytes.HasPrefix(piece, []byte(`\"`))
}

// isSecondByte judges the backslash at the start of text.
func (p *codePage) isSecondByte(text []byte) bool {
	if !p.afterHigh {
		return false
	}
	rest := bytes.TrimLeft(text, `\`)
	run := len(text) - len(rest)
	if !bytes.HasPrefix(rest, []byte{'"'}) {
		return run%2 == 1 && !escape.Match(text[run-1:])
	}
	// An odd run hides the quote, and an even one does not. Taking the first byte away turns that round.
	closes := afterEnd.Match(rest)
	if run%2 == 1 {
		return p.legacy && closes && !p.inQuotes
	}
	return p.legacy && (!closes || p.inQuotes)
}

var asciiWord = regexp.MustCompile(`[A-Za-z]{3}`)

// isDisguised reports whether the letters of a key may all be second bytes, as the x in Shift JIS's 95 78 is.
func isDisguised(key []byte) bool {
	return strings.ContainsRune(lex.WithoutUnit(string(key)), utf8.RuneError) && !asciiWord.Match(key)
}

package input

import (
	"bufio"
	"regexp"
	"strconv"
	"unicode/utf8"
)

// eof stands for the end of the input where a byte is expected.
const eof = -1

// jsonScanner walks JSON in constant memory. The decoder of encoding/json buffers a whole value or allocates for each
// token, and knows no line numbers.
type jsonScanner struct {
	r     *bufio.Reader
	c     int // the next byte, or eof
	line  int
	depth int
	token []byte
}

func newJSONScanner(r *bufio.Reader) *jsonScanner {
	s := &jsonScanner{r: r, line: 1}
	s.advance()
	return s
}

func (s *jsonScanner) advance() {
	c, err := s.r.ReadByte()
	if s.c = int(c); err != nil {
		s.c = eof
	}
}

// peek skips white space and returns the byte after it.
func (s *jsonScanner) peek() int {
	for s.c == ' ' || s.c == '\t' || s.c == '\n' || s.c == '\r' {
		c := s.c
		if s.advance(); c == '\n' || c == '\r' && s.c != '\n' {
			s.line++
		}
	}
	return s.c
}

// accept consumes c if it comes next.
func (s *jsonScanner) accept(c int) bool {
	if s.peek() != c {
		return false
	}
	s.advance()
	return true
}

func (s *jsonScanner) expected(what string) *Error {
	if s.peek() == eof {
		return errorAt(s.line, "expected %s, but the JSON ends early", what)
	}
	return errorAt(s.line, "expected %s, but found %s", what, quote([]byte{byte(s.c)}))
}

// array calls element at the start of each element, to consume it.
func (s *jsonScanner) array(element func() *Error) *Error { return s.list('[', ']', element) }

// object calls member at the start of each value, to consume it. The key is valid until the scanner moves.
func (s *jsonScanner) object(member func(key []byte) *Error) *Error {
	return s.list('{', '}', func() *Error {
		if err := s.text(); err != nil {
			return err
		}
		if !s.accept(':') {
			return s.expected(`":"`)
		}
		return member(s.token)
	})
}

func (s *jsonScanner) list(opening, closing byte, item func() *Error) *Error {
	if !s.accept(int(opening)) {
		return s.expected(quote([]byte{opening}))
	}
	if s.depth++; s.depth > maxDepth {
		return errorAt(s.line, "the JSON nests deeper than %d levels", maxDepth)
	}
	for first := true; !s.accept(int(closing)); first = false {
		if !first && !s.accept(',') {
			return s.expected(`"," or ` + quote([]byte{closing}))
		}
		if err := item(); err != nil {
			return err
		}
	}
	s.depth--
	return nil
}

// text consumes a string. The token gets its start, which is enough for a key, a name or a number.
func (s *jsonScanner) text() *Error {
	if !s.accept('"') {
		return s.expected("a name in double quotes")
	}
	for s.token = s.token[:0]; s.c != '"'; s.advance() {
		if s.c < ' ' {
			return errorAt(s.line, "a string has no closing quote, or holds a control character")
		}
		if s.c != '\\' {
			if len(s.token) <= maxNumber {
				s.token = append(s.token, byte(s.c))
			}
			continue
		}
		r, ok := s.escape()
		if !ok {
			return errorAt(s.line, "a string holds a bad escape")
		}
		if len(s.token) <= maxNumber {
			s.token = utf8.AppendRune(s.token, r)
		}
	}
	s.advance()
	return nil
}

// escape moves to the last byte of an escape. A control character comes back as a space.
func (s *jsonScanner) escape() (r rune, ok bool) {
	switch s.advance(); s.c {
	case '"', '\\', '/':
		return rune(s.c), true
	case 'b', 'f', 'n', 'r', 't':
		return ' ', true
	case 'u':
		var hex [4]byte
		for i := range hex {
			s.advance()
			hex[i] = byte(s.c)
		}
		code, err := strconv.ParseUint(string(hex[:]), 16, 16)
		return rune(code), err == nil
	}
	return 0, false
}

// word consumes a number or a literal, and returns it, or nothing if something else comes next.
func (s *jsonScanner) word() []byte {
	s.token = s.token[:0]
	for s.peek(); len(s.token) <= maxNumber && (isNumeric(byte(s.c)) || isLetter(byte(s.c))); s.advance() {
		s.token = append(s.token, byte(s.c))
	}
	return s.token
}

// number also takes a number in quotes, as files made from tables have.
func (s *jsonScanner) number() (float64, *Error) {
	if s.peek() == '"' {
		if err := s.text(); err != nil {
			return 0, err
		}
		return parseNumber(s.line, s.token)
	}
	word := s.word()
	if len(word) == 0 {
		return 0, s.expected("a number")
	}
	return parseNumber(s.line, word)
}

// label consumes any value, and returns it if it is a string.
func (s *jsonScanner) label() (string, *Error) {
	if s.peek() != '"' {
		return "", s.skip()
	}
	err := s.text()
	return label(s.token), err
}

// jsonWord admits the NaN and Infinity that Python writes, for values that are not coordinates.
var jsonWord = regexp.MustCompile(`^(true|false|null|NaN|-?Infinity|-?\d+(\.\d+)?([eE][-+]?\d+)?)$`)

// skip consumes any value.
func (s *jsonScanner) skip() *Error {
	switch s.peek() {
	case '[':
		return s.array(s.skip)
	case '{':
		return s.object(func([]byte) *Error { return s.skip() })
	case '"':
		return s.text()
	}
	word := s.word()
	if len(word) == 0 {
		return s.expected("a value")
	}
	if _, ok := parseShort(word, '.'); !ok && !jsonWord.Match(word) {
		return errorAt(s.line, "%s is not a JSON value", quote(word))
	}
	return nil
}

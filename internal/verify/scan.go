package verify

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

const (
	eof       = -1
	maxNumber = 2048     // an exact float64 has under 1,100 digits
	maxValue  = 16 << 20 // of anything but the three long lists
)

// scanner streams the long lists of a result, which encoding/json would hold whole, and hands that the rest.
type scanner struct {
	r       *bufio.Reader
	c       int // the next byte, or eof
	line    int
	token   []byte
	failure error // of the reader
}

func (s *scanner) advance() {
	if s.c == '\n' {
		s.line++
	}
	c, err := s.r.ReadByte()
	if s.c = int(c); err != nil {
		if s.c = eof; !errors.Is(err, io.EOF) {
			s.failure = err
		}
	}
}

// peek skips white space and returns the byte after it.
func (s *scanner) peek() int {
	for s.c == ' ' || s.c == '\n' || s.c == '\t' || s.c == '\r' {
		s.advance()
	}
	return s.c
}

func (s *scanner) accept(c int) bool {
	if s.peek() != c {
		return false
	}
	s.advance()
	return true
}

func (s *scanner) expected(what string) error {
	if s.peek() == eof {
		return fmt.Errorf("expected %s, but the file ends", what)
	}
	return fmt.Errorf("expected %s, but found %q", what, []byte{byte(s.c)})
}

// list calls item at the start of each item, to consume it.
func (s *scanner) list(opening, closing int, item func() error) error {
	if !s.accept(opening) {
		return s.expected(fmt.Sprintf(`"%c"`, opening))
	}
	for first := true; !s.accept(closing); first = false {
		if !first && !s.accept(',') {
			return s.expected(fmt.Sprintf(`"," or "%c"`, closing))
		}
		if err := item(); err != nil {
			return err
		}
	}
	return nil
}

// number consumes the characters that a number may have.
func (s *scanner) number() []byte {
	s.token = s.token[:0]
	for s.peek(); len(s.token) < maxNumber; s.advance() {
		if c := s.c; (c < '0' || c > '9') && c != '.' && c != '-' && c != '+' && c != 'e' && c != 'E' {
			break
		}
		s.token = append(s.token, byte(s.c))
	}
	return s.token
}

// decode consumes a value, which ends at the first delimiter outside its brackets and quotes.
func (s *scanner) decode(into any) error {
	s.token = s.token[:0]
	depth, quoted, escaped := 0, false, false
	for ; s.c != eof; s.advance() {
		switch c := s.c; {
		case len(s.token) == maxValue:
			return fmt.Errorf("a value is longer than %d MiB", maxValue>>20)
		case escaped:
			escaped = false
		case c == '"':
			quoted = !quoted
		case quoted:
			escaped = c == '\\'
		case c == '[' || c == '{':
			depth++
		case depth == 0 && (c == ',' || c == ':' || c == ']' || c == '}'):
			return json.Unmarshal(s.token, into)
		case c == ']' || c == '}':
			depth--
		}
		s.token = append(s.token, byte(s.c))
	}
	return s.expected("more")
}

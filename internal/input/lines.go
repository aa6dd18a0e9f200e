package input

import (
	"bufio"
	"io"
)

// lines yields the lines of a text, whether they end in LF, CRLF or CR.
type lines struct {
	scanner *bufio.Scanner
	number  int    // of the current line, from 1
	text    []byte // the current line without its indent, valid until the next
}

func newLines(r io.Reader) *lines {
	s := bufio.NewScanner(r)
	s.Buffer(make([]byte, bufferSize), maxLine)
	s.Split(splitLine)
	return &lines{scanner: s}
}

// next moves to the next line that is not blank.
func (l *lines) next() bool {
	for l.scanner.Scan() {
		l.number++
		if l.text = skipBlanks(l.scanner.Bytes()); len(l.text) > 0 {
			return true
		}
	}
	return false
}

// err says why next stopped before the end. Only length can cause that: a source hides its errors.
func (l *lines) err() *Error {
	if l.scanner.Err() != nil {
		return errorAt(l.number+1, "the line is longer than %d MiB", maxLine>>20)
	}
	return nil
}

// numbers parses the current line up to any comment. It returns how many numbers there are, and stores those that fit.
func (l *lines) numbers(into []float64) (int, *Error) {
	count := 0
	for rest := l.text; len(rest) > 0 && rest[0] != '#'; count++ {
		end := 1
		for end < len(rest) && !isBlank(rest[end]) {
			end++
		}
		v, err := parseNumber(l.number, rest[:end])
		if err != nil {
			return 0, err
		}
		if count < len(into) {
			into[count] = v
		}
		rest = skipBlanks(rest[end:])
	}
	return count, nil
}

func splitLine(data []byte, atEOF bool) (advance int, line []byte, err error) {
	for i, c := range data {
		switch {
		case c != '\n' && c != '\r':
		case c == '\r' && i+1 < len(data) && data[i+1] == '\n':
			return i + 2, data[:i], nil
		case c == '\n' || i+1 < len(data) || atEOF: // otherwise a LF may yet follow the CR
			return i + 1, data[:i], nil
		}
	}
	if atEOF && len(data) > 0 {
		return len(data), data, nil
	}
	return 0, nil, nil
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

func skipBlanks(text []byte) []byte {
	for len(text) > 0 && isBlank(text[0]) {
		text = text[1:]
	}
	return text
}

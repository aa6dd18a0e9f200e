package input

import (
	"bufio"
	"bytes"
	"io"
)

// lines yields the lines of a text, whether they end in LF, CRLF or CR.
type lines struct {
	scanner *bufio.Scanner
	block   []byte // the lines that follow
	raw     []byte // the current line, valid until the next
	number  int    // of the current line, from 1
	text    []byte // raw without its indent
}

func newLines(r io.Reader) *lines {
	s := bufio.NewScanner(r)
	s.Buffer(make([]byte, bufferSize), maxLine)
	s.Split(splitBlock)
	return &lines{scanner: s}
}

// next moves to the next line that is not blank.
func (l *lines) next() bool {
	for len(l.block) > 0 || l.fill() {
		end, width := len(l.block), 0
		if i := bytes.IndexByte(l.block, '\n'); i >= 0 {
			end, width = i, 1
		}
		l.raw, l.block = l.block[:end], l.block[end+width:]
		if end > 0 && l.raw[end-1] == '\r' {
			l.raw = l.raw[:end-1]
		}
		l.number++
		if l.text = skipBlanks(l.raw); len(l.text) > 0 {
			return true
		}
	}
	return false
}

// fill takes a block of whole lines, and ends each with a LF, so that next has only one byte to look for.
func (l *lines) fill() bool {
	if !l.scanner.Scan() {
		return false
	}
	l.block = l.scanner.Bytes()
	for rest := l.block; ; {
		i := bytes.IndexByte(rest, '\r')
		if i < 0 {
			return true
		}
		if i+1 == len(rest) || rest[i+1] != '\n' {
			rest[i] = '\n'
		}
		rest = rest[i+1:]
	}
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

// splitBlock cuts after the last line ending.
func splitBlock(data []byte, atEOF bool) (advance int, block []byte, err error) {
	end := len(data)
	if !atEOF {
		whole := bytes.TrimSuffix(data, []byte{'\r'}) // a LF may yet follow the CR
		end = max(bytes.LastIndexByte(whole, '\n'), bytes.LastIndexByte(whole, '\r')) + 1
	}
	if end == 0 {
		return 0, nil, nil
	}
	return end, data[:end], nil
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

func skipBlanks(text []byte) []byte {
	for len(text) > 0 && isBlank(text[0]) {
		text = text[1:]
	}
	return text
}

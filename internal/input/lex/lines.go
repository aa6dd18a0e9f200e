// Package lex holds what the text formats share: encodings, lines, numbers, and the names of coordinates.
package lex

import (
	"bufio"
	"bytes"
	"io"

	"github.com/mwtcg/mwtcg/internal/input/format"
)

// Lines yields the lines of a text, whether they end in LF, CRLF or CR.
type Lines struct {
	scanner *bufio.Scanner
	block   []byte // the lines that follow
	Raw     []byte // the current line, valid until the next
	Number  int    // of the current line, from 1
	Text    []byte // raw without its indent
}

// NewLines starts before the first line.
func NewLines(r io.Reader) *Lines {
	s := bufio.NewScanner(r)
	s.Buffer(make([]byte, format.BufferSize), format.MaxLine)
	s.Split(splitBlock)
	return &Lines{scanner: s}
}

// Next moves to the next line that is not blank.
func (l *Lines) Next() bool {
	for len(l.block) > 0 || l.fill() {
		l.Raw, l.block, _ = bytes.Cut(l.block, []byte{'\n'})
		l.Raw = bytes.TrimSuffix(l.Raw, []byte{'\r'})
		l.Number++
		if l.Text = SkipBlanks(l.Raw); len(l.Text) > 0 {
			return true
		}
	}
	return false
}

// fill takes a block of whole lines, and ends each with a LF, so that next has only one byte to look for.
func (l *Lines) fill() bool {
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

// Err says why next stopped before the end. Only length can cause that: a source hides its errors.
func (l *Lines) Err() *format.Error {
	if l.scanner.Err() != nil {
		return format.Errorf(l.Number+1, "the line is longer than %d MiB", format.MaxLine>>20)
	}
	return nil
}

// Numbers parses the current line up to any comment. It returns how many numbers there are, and stores those that fit.
func (l *Lines) Numbers(into []float64) (int, *format.Error) {
	count := 0
	for rest := l.Text; len(rest) > 0 && rest[0] != '#'; count++ {
		end := 1
		for end < len(rest) && !IsBlank(rest[end]) {
			end++
		}
		v, err := ParseNumber(l.Number, rest[:end])
		if err != nil {
			return 0, err
		}
		if count < len(into) {
			into[count] = v
		}
		rest = SkipBlanks(rest[end:])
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

// IsBlank accepts a space or a tab.
func IsBlank(c byte) bool { return c == ' ' || c == '\t' }

// SkipBlanks drops those at the start.
func SkipBlanks(text []byte) []byte {
	for len(text) > 0 && IsBlank(text[0]) {
		text = text[1:]
	}
	return text
}

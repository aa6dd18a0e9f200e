// Package lex holds what the text formats share: encodings, lines, numbers, and the names of coordinates.
package lex

import (
	"bufio"
	"bytes"
	"cmp"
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

// ErrOr is Err for a text that should have gone on.
func (l *Lines) ErrOr(early *format.Error) *format.Error { return cmp.Or(l.Err(), early) }

// NextRow is Next, but also passes comments and the end mark of DOS.
func (l *Lines) NextRow() bool {
	for l.Next() {
		if l.Text[0] != '#' && string(l.Text) != "\x1a" {
			return true
		}
	}
	return false
}

// Word takes the first word off Text. It returns nothing at a comment or at the end of the line.
func (l *Lines) Word() (word []byte) {
	end := 0
	for end < len(l.Text) && !IsBlank(l.Text[end]) && l.Text[0] != '#' {
		end++
	}
	word, l.Text = l.Text[:end], SkipBlanks(l.Text[end:])
	return word
}

// Numbers parses as many of the words that are left as fit, and counts them all.
func (l *Lines) Numbers(into []float64) (count int, err *format.Error) {
	for word := l.Word(); len(word) > 0 && err == nil; word = l.Word() {
		if count < len(into) {
			into[count], err = ParseNumber(l.Number, word)
		}
		count++
	}
	return count, err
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

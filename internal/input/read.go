// Package input reads point sets. It recognises a format by its content, streams it, and keeps every row in order.
//
// A coordinate is the float64 nearest to what was written. Input that cannot be read with certainty gives an [*Error];
// an assumption that the user may want to check is listed in [Set.Notes].
package input

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"math"
	"os"

	"golang.org/x/text/encoding/unicode"

	"github.com/mwtcg/mwtcg/geom"
)

const (
	bufferSize = 64 << 10
	maxLine    = 1 << 20 // bytes in a line of any format but JSON
	maxNumber  = 512     // bytes in a number; the largest float64 has 309 digits
	maxDepth   = 256     // JSON arrays and objects inside each other
)

// Set is the content of an input.
type Set struct {
	// Points holds every row in order, repeats included. There is at least one.
	Points []geom.Point
	// Z holds the third coordinate of each point, or is nil.
	Z []float64
	// Name is what the file calls the points, or empty. It is the user's text: escape it where it is shown.
	Name string
	// Notes says what was assumed or ignored.
	Notes []string
}

// ReadFile reads the file at path. Bad content gives an [*Error]; any other error comes from the file system.
func ReadFile(path string, opts Options) (*Set, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return read(f, path, opts, func() int { return countLines(f) })
}

// Read reads r to its end. Bad content gives an [*Error] that carries name; any other error comes from r.
func Read(r io.Reader, name string, opts Options) (*Set, error) {
	return read(r, name, opts, func() int { return 0 })
}

// read calls lineCount only for a format with a point on each line, to allocate the points once.
func read(r io.Reader, name string, opts Options, lineCount func() int) (*Set, error) {
	src := &source{r: r}
	text := decode(bufio.NewReaderSize(src, bufferSize))
	b := newBuilder(opts.maxPoints())

	var bad *Error
	switch head, _ := text.Peek(bufferSize); {
	case isBinary(head):
		bad = errorAt(0, "not a text file; if it is compressed, unpack it first")
	case isJSON(head):
		bad = readJSON(text, b)
	case isTSPLIB(head):
		b.expect(lineCount())
		bad = readTSPLIB(newLines(text), b)
	default:
		b.expect(lineCount())
		bad = readText(newLines(text), b)
	}

	// A failed read looks like an early end to a parser, so it outranks the parser's complaint.
	if src.err != nil {
		return nil, fmt.Errorf("reading %s: %w", name, src.err)
	}
	if bad == nil && b.points.len == 0 {
		bad = errorAt(0, "no points")
	}
	if bad != nil {
		bad.File = name
		return nil, bad
	}
	if count := b.points.len; count > b.limit {
		cause := fmt.Sprintf("%d points, but there is room for only %d", count, b.limit)
		return nil, &TooManyError{count, &Error{File: name, Cause: cause}}
	}
	return b.set(), nil
}

// source ends at the first error or end of file, and remembers the error. Without that, a terminal would be asked for
// more after Ctrl-D.
type source struct {
	r    io.Reader
	err  error
	done bool
}

func (s *source) Read(p []byte) (int, error) {
	if s.done {
		return 0, io.EOF
	}
	n, err := s.r.Read(p)
	if err == nil {
		return n, nil
	}
	if s.done = true; err != io.EOF {
		s.err = err
	}
	return n, io.EOF
}

// decode obeys a byte-order mark, and returns the text after it as UTF-8.
func decode(r *bufio.Reader) *bufio.Reader {
	switch head, _ := r.Peek(3); {
	case bytes.HasPrefix(head, []byte("\xef\xbb\xbf")):
		_, _ = r.Discard(len(head)) // cannot fail after Peek
	case bytes.HasPrefix(head, []byte("\xff\xfe")), bytes.HasPrefix(head, []byte("\xfe\xff")):
		utf16 := unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM)
		return bufio.NewReaderSize(utf16.NewDecoder().Reader(r), bufferSize)
	}
	return r
}

func isBinary(head []byte) bool { return bytes.IndexByte(head, 0) >= 0 }

// countLines estimates the rows of a regular file, without moving its offset. It returns 0 for any other file.
func countLines(f *os.File) int {
	info, err := f.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return 0
	}
	count, buf := int64(1), make([]byte, bufferSize)
	for at := int64(0); err == nil; at += bufferSize {
		var n int
		n, err = f.ReadAt(buf, at)
		count += int64(bytes.Count(buf[:n], []byte{'\n'}))
	}
	const shortestRow = int64(len("0 0\n"))
	return int(min(count, info.Size()/shortestRow+1, math.MaxInt32))
}

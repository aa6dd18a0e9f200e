// Package input reads point sets. It recognises a format by its content, streams it, and keeps every row in order.
//
// A coordinate is the float64 nearest to what was written. Input that cannot be read with certainty gives an [*Error];
// an assumption that the user may want to check is listed in [Set.Notes].
package input

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"

	"github.com/mwtcg/mwtcg/geom"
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
	s, bad := opts.parse()
	if bad = cmp.Or(bad, checkNotElements(name)); bad != nil {
		bad.File = name
		return nil, bad
	}
	src := &source{r: r}
	content := unpack(src, s.limit)
	if content.format != "" {
		lineCount = func() int { return 0 }
	}
	b := newBuilder(s.limit, new(int))
	text := &meter{r: decode(content), found: b.found}
	bad = parse(bufio.NewReaderSize(text, bufferSize), b, &s, lineCount)
	if bad != nil && content.format != "" {
		// Corruption shows as nonsense before the checksum tells of it.
		_, _ = io.CopyN(io.Discard, content, maxLine) // content keeps its error
	}

	// A failed read looks like an early end to a parser, so it outranks the parser's complaint.
	if src.err != nil {
		return nil, fmt.Errorf("reading %s: %w", name, src.err)
	}
	if bad = cmp.Or(content.damage(), text.bad, bad); bad != nil {
		bad.File = name
		return nil, bad
	}
	switch count := b.points.len; {
	case count == 0:
		return nil, &Error{File: name, Cause: "no points"}
	case count > s.limit:
		cause := fmt.Sprintf("%d points, but there is room for only %d", count, s.limit)
		return nil, &TooManyError{count, &Error{File: name, Cause: cause}}
	}
	return b.set(), nil
}

// parse picks the format by the head of the text.
func parse(text *bufio.Reader, b *builder, s *settings, lineCount func() int) *Error {
	head, _ := text.Peek(bufferSize)
	if bad := cmp.Or(checkText(string(head)), checkNotMesh(head)); bad != nil {
		return bad
	}
	if isJSON(head) {
		return readJSON(text, b, s)
	}
	if wrappedJSON.Match(head) {
		return errorAt(1, "a comment or a code fence stands before the JSON; remove it")
	}
	b.expect(lineCount())
	if !isTSPLIB(head) {
		return readTable(newLines(text), b, s)
	}
	if s.columns != nil {
		b.note("--columns does not apply to TSPLIB, and was ignored")
	}
	return readTSPLIB(newLines(text), b)
}

// countLines estimates the rows of a regular file, without moving its offset. It returns 0 for any other file, and
// for one whose lines are too short or too long to be rows.
func countLines(f *os.File) int {
	info, err := f.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return 0
	}
	const shortestRow = len("0 0\n")
	count, buf := 1, make([]byte, bufferSize)
	for at := int64(0); err == nil && count < mostPoints; at += bufferSize {
		var n int
		n, err = f.ReadAt(buf, at)
		ends := bytes.Count(buf[:n], []byte{'\n'})
		if ends > bufferSize/shortestRow || ends == 0 && n == bufferSize {
			return 0
		}
		count += ends
	}
	return count
}

package output

import (
	"fmt"
	"io"
)

const flushSize = 64 << 10

// stream lets a format append straight to a buffer. After the first error it writes nothing.
type stream struct {
	w   io.Writer
	buf []byte
	err error
}

func newStream(w io.Writer) *stream { return &stream{w: w, buf: make([]byte, 0, 2*flushSize)} }

func (s *stream) text(text string) { s.buf = append(s.buf, text...) }

// ready makes room for one more row, and says whether it is worth writing.
func (s *stream) ready() bool { return len(s.buf) < flushSize && s.err == nil || s.flush() == nil }

func (s *stream) flush() error {
	if s.err == nil {
		_, s.err = s.w.Write(s.buf)
	}
	s.buf = s.buf[:0]
	return s.err
}

func (s *stream) printf(format string, args ...any) { s.buf = fmt.Appendf(s.buf, format, args...) }

// lines writes a line for each number below count.
func (s *stream) lines(count int, appendLine func(buf []byte, i int32) []byte) {
	for i := 0; i < count && s.ready(); i++ {
		s.buf = append(appendLine(s.buf, int32(i)), '\n')
	}
}

package input

import (
	"bufio"
	"compress/bzip2"
	"errors"
	"io"
	"regexp"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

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

// unpacker yields the content of a stream that may be compressed.
type unpacker struct {
	source
	format string // empty if not compressed
	window int    // the largest zstd window allowed
}

var bzip2Magic = regexp.MustCompile(`^BZh[1-9](1AY&SY|\x17rE8P)`)

func unpack(r io.Reader, limit int) *unpacker {
	packed := bufio.NewReaderSize(r, bufferSize)
	peeked, _ := packed.Peek(10)
	u := &unpacker{source: source{r: packed}, window: zstdWindow(limit)}
	switch head := string(peeked); {
	case strings.HasPrefix(head, "\x1f\x8b"):
		u.format = "gzip"
		u.r, u.err = gzip.NewReader(packed)
	case bzip2Magic.MatchString(head):
		u.format, u.r = "bzip2", bzip2.NewReader(packed)
	case strings.HasPrefix(head, "\x28\xb5\x2f\xfd"), len(head) > 3 && head[0]>>4 == 5 && head[1:4] == "\x2a\x4d\x18":
		// With a concurrency of one the decoder starts no goroutine, so it needs no Close.
		u.format = "zstd"
		u.r, u.err = zstd.NewReader(packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderLowmem(true),
			zstd.WithDecoderMaxWindow(uint64(u.window)), zstd.WithDecoderMaxMemory(uint64(u.window)))
	}
	u.done = u.err != nil
	return u
}

// zstdWindow lies between the windows of zstd -19 and zstd --long. It takes the room in which the points are joined
// once the stream has ended.
func zstdWindow(limit int) int { return 16 * min(max(limit, 1<<19), 1<<23) }

// damage says why the stream ended early, if it did.
func (u *unpacker) damage() *Error {
	switch {
	case u.err == nil:
		return nil
	case errors.Is(u.err, zstd.ErrWindowSizeExceeded), errors.Is(u.err, zstd.ErrDecoderSizeExceeded):
		return errorAt(0, "the zstd stream needs a window of more than %d MiB; pipe it through zstd -dc --long=31",
			u.window>>20)
	case errors.Is(u.err, io.ErrUnexpectedEOF):
		return errorAt(0, "the %s stream is cut short", u.format)
	}
	return errorAt(0, "the %s stream is corrupt (%v)", u.format, u.err)
}

// foreign holds the marks of the files that people most often mistake for text.
var foreign = []struct {
	at           int
	mark, advice string
}{
	{0, "PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"},
	{0, "\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"},
	{0, "\xfd7zXZ", "compressed with xz; pipe it through xz -dc"},
	{0, "\x1f\x8b", "compressed twice; unpack it first"},
	{257, "ustar\x00", "a tar archive; unpack it first"},
	{257, "ustar  \x00", "a tar archive; unpack it first"},
}

func checkText(head string) *Error {
	for _, f := range foreign {
		if len(head) > f.at && strings.HasPrefix(head[f.at:], f.mark) {
			return errorAt(0, "not a text file, but %s", f.advice)
		}
	}
	if strings.Contains(head, "\x00") {
		return errorAt(0, "not a text file, nor one compressed with gzip, bzip2 or zstd")
	}
	return nil
}

package output

import (
	"archive/zip"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/mwtcg/mwtcg/geom"
)

// npzVersion rises when an array changes its meaning, and not when one is added.
const npzVersion = 1

// array is one member of a NumPy archive.
type array struct {
	name, dtype, shape string
	write              func(*stream)
}

// writeNPZ writes what numpy.savez would: a zip archive of .npy files, not compressed.
func writeNPZ(w io.Writer, doc Document) error {
	r := doc.Result
	summary, err := json.Marshal(r.Summary)
	if err != nil {
		return err
	}
	text := []rune(string(summary))
	archive, s := zip.NewWriter(w), newStream(nil)
	for _, a := range []array{
		{"format", "<i4", "()", func(s *stream) { s.buf = appendInt32s(s.buf, npzVersion) }},
		{"summary", fmt.Sprint("<U", len(text)), "()", func(s *stream) { s.buf = appendInt32s(s.buf, text...) }},
		doc.pointArray(),
		matrix("triangles", "<i4", 3, slices.Values(r.Triangles), func(buf []byte, t geom.Triangle) []byte {
			return appendInt32s(buf, t[:]...)
		}),
		edgeArray("edges", r.Edges()),
		edgeArray("segments", slices.Values(r.Segments)),
	} {
		header := &zip.FileHeader{Name: a.name + ".npy", Modified: time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)}
		if s.w, err = archive.CreateHeader(header); err != nil {
			return err
		}
		s.buf = a.appendHeader(s.buf)
		if a.write(s); s.flush() != nil {
			return s.err
		}
	}
	return archive.Close()
}

// appendHeader appends the start of a .npy file of version 1.0, padded to a multiple of 64 bytes.
func (a array) appendHeader(buf []byte) []byte {
	const magic = "\x93NUMPY\x01\x00"
	text := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': %s}", a.dtype, a.shape)
	text += strings.Repeat(" ", 63-(len(magic)+2+len(text))%64) + "\n"
	return append(binary.LittleEndian.AppendUint16(append(buf, magic...), uint16(len(text))), text...)
}

// matrix goes through the rows twice, since their number comes first.
func matrix[T any](name, dtype string, width int, rows iter.Seq[T], appendRow func([]byte, T) []byte) array {
	count := 0
	for range rows {
		count++
	}
	return array{name, dtype, fmt.Sprintf("(%d, %d)", count, width), func(s *stream) {
		for row := range rows {
			if !s.ready() {
				return
			}
			s.buf = appendRow(s.buf, row)
		}
	}}
}

func (d *Document) pointArray() array {
	all := indices(len(d.Points), func(i int) int32 { return int32(i) })
	return matrix("points", "<f8", 2+min(1, len(d.Z)), all, func(buf []byte, v int32) []byte {
		if buf = appendFloat64(appendFloat64(buf, d.Points[v].X), d.Points[v].Y); d.Z != nil {
			buf = appendFloat64(buf, d.Z[v])
		}
		return buf
	})
}

func edgeArray(name string, edges iter.Seq[geom.Edge]) array {
	return matrix(name, "<i4", 2, edges, func(buf []byte, e geom.Edge) []byte { return appendInt32s(buf, e[:]...) })
}

func appendFloat64(buf []byte, v float64) []byte {
	return binary.LittleEndian.AppendUint64(buf, math.Float64bits(v))
}

func appendInt32s(buf []byte, values ...int32) []byte {
	for _, v := range values {
		buf = binary.LittleEndian.AppendUint32(buf, uint32(v))
	}
	return buf
}

package output

import (
	"encoding/json"
	"io"
	"iter"
	"slices"
	"strconv"

	"github.com/mwtcg/mwtcg/geom"
)

func writeJSON(w io.Writer, doc Document) error {
	summary, err := json.Marshal(doc.Result.Summary)
	if err != nil {
		return err
	}
	s := newStream(w)
	s.text("{\"format\":1,\n\"summary\":" + string(summary))
	writeRows(s, "points", slices.Values(doc.Points), func(buf []byte, p geom.Point) []byte {
		return AppendNumber(append(AppendNumber(buf, p.X), ','), p.Y)
	})
	writeRows(s, "edges", doc.Result.Edges(), func(buf []byte, e geom.Edge) []byte {
		return appendIndices(buf, e[:])
	})
	writeRows(s, "triangles", slices.Values(doc.Result.Triangles), func(buf []byte, t geom.Triangle) []byte {
		return appendIndices(buf, t[:])
	})
	s.text("}\n")
	return s.flush()
}

// writeRows writes a member whose value is an array of arrays, one to a line.
func writeRows[T any](s *stream, key string, rows iter.Seq[T], appendRow func([]byte, T) []byte) {
	s.text(",\n\"" + key + "\":[")
	opening := "\n["
	for row := range rows {
		if !s.ready() {
			return
		}
		s.text(opening)
		s.buf = append(appendRow(s.buf, row), ']')
		opening = ",\n["
	}
	s.text("\n]")
}

func appendIndices(buf []byte, indices []int32) []byte {
	for i, index := range indices {
		if i > 0 {
			buf = append(buf, ',')
		}
		buf = strconv.AppendInt(buf, int64(index), 10)
	}
	return buf
}

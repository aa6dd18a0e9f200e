package output

import (
	"encoding/json"
	"io"
	"iter"
	"slices"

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
		return appendIndices(buf, ',', e[:]...)
	})
	writeRows(s, "triangles", slices.Values(doc.Result.Triangles), func(buf []byte, t geom.Triangle) []byte {
		return appendIndices(buf, ',', t[:]...)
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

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
	version := 1
	if doc.Result.Segments != nil {
		version = 2
	}
	s.printf("{\"format\":%d,\n\"summary\":%s", version, summary)
	writeRows(s, "points", slices.Values(doc.Points), func(buf []byte, p geom.Point) []byte {
		return AppendNumber(append(AppendNumber(buf, p.X), ','), p.Y)
	})
	appendEdge := func(buf []byte, e geom.Edge) []byte { return appendIndices(buf, ',', e[:]...) }
	if version == 2 {
		writeRows(s, "segments", slices.Values(doc.Result.Segments), appendEdge)
		writeRows(s, "boundary", slices.Values(doc.Result.Boundary), appendEdge)
	}
	writeRows(s, "edges", doc.Result.Edges(), appendEdge)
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

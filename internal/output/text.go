package output

import (
	"io"
	"math"

	"github.com/mwtcg/mwtcg/geom"
)

// writeCSV writes a row for each edge. It holds only numbers, so a spreadsheet finds nothing to run.
func writeCSV(w io.Writer, doc Document) error {
	s := newStream(w)
	if doc.Z == nil {
		s.text("from,to,length,x1,y1,x2,y2\n")
	} else {
		s.text("from,to,length,x1,y1,z1,x2,y2,z2\n")
	}
	for e := range doc.Result.Edges() {
		if !s.ready() {
			break
		}
		a, b := doc.Points[e[0]], doc.Points[e[1]]
		s.buf = append(appendIndices(s.buf, ',', e[:]...), ',')
		s.buf = append(AppendNumber(s.buf, math.Hypot(a.X-b.X, a.Y-b.Y)), ',')
		s.buf = append(doc.appendPoint(s.buf, ',', e[0]), ',')
		s.buf = append(doc.appendPoint(s.buf, ',', e[1]), '\n')
	}
	return s.flush()
}

// WritePoints writes a line of `x y` for each point.
func WritePoints(w io.Writer, points []geom.Point) error {
	s := newStream(w)
	for _, p := range points {
		if !s.ready() {
			break
		}
		s.buf = append(AppendNumber(s.buf, p.X), ' ')
		s.buf = append(AppendNumber(s.buf, p.Y), '\n')
	}
	return s.flush()
}

package output

import (
	"io"
	"math"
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

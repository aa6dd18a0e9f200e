package output

import (
	"io"

	"github.com/mwtcg/mwtcg/geom"
)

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

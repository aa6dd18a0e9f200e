package input

import (
	"io"

	"github.com/mwtcg/mwtcg/internal/input/format"
)

const (
	maxFiller   = 64 << 20 // bytes without a point
	rowCredit   = 64 << 10 // bytes that each point earns back
	trailCredit = 512      // bytes a point may add to maxFiller, for the edges and triangles of a result
)

// meter ends a text that goes on without giving points, such as a bomb of blank lines, or that gives them for ever.
type meter struct {
	r     io.Reader
	b     *format.Builder
	paid  int // the rows that have earned their credit
	spent int64
	bad   *Error
}

func (m *meter) Read(p []byte) (int, error) {
	m.spent = max(0, m.spent-int64(m.b.Found-m.paid)*rowCredit)
	switch m.paid = m.b.Found; {
	case m.bad != nil:
	case m.spent > maxFiller+int64(m.paid)*trailCredit:
		m.bad = format.Errorf(0, "more than %d MiB of text with next to no points in it", maxFiller>>20)
	case max(m.b.Points.Len, m.paid/4) > format.MostPoints: // a point is in at most four lists
		m.bad = format.Errorf(0, "more than %d points, the most that the solver takes", format.MostPoints)
	default:
		n, err := m.r.Read(p)
		m.spent += int64(n)
		return n, err
	}
	return 0, io.EOF
}

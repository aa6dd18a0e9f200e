package input

import (
	"io"
	"math"
)

const (
	mostPoints  = math.MaxInt32 / 6 // the solver indexes six half-edges a point with an int32
	bufferSize  = 64 << 10
	maxLine     = 1 << 20 // bytes in a line or a row, in any format but JSON
	maxCells    = 1 << 14 // cells in a row, as in a spreadsheet
	maxRowLines = 256     // lines that the quoted cells of one row may span
	maxNumber   = 512     // bytes in a number; the largest float64 has 309 digits
	maxDepth    = 256     // JSON arrays and objects inside each other
	maxName     = 200     // bytes kept of a name

	maxOddRows  = 1 << 16  // TSPLIB keywords, or rows of a table that take a closer look to skip
	maxFiller   = 64 << 20 // bytes without a point
	rowCredit   = 64 << 10 // bytes that each point earns back
	trailCredit = 512      // bytes a point may add to maxFiller, for the edges and triangles of a result
)

// meter ends a text that goes on without giving points, such as an endless stream or a bomb of blank lines.
type meter struct {
	r     io.Reader
	found *int // the rows so far
	paid  int  // the rows that have earned their credit
	spent int64
	bad   *Error
}

func (m *meter) Read(p []byte) (int, error) {
	m.spent = max(0, m.spent-int64(*m.found-m.paid)*rowCredit)
	m.paid = *m.found
	if m.bad != nil || m.spent > maxFiller+int64(m.paid)*trailCredit {
		m.bad = errorAt(0, "more than %d MiB of text with next to no points in it", maxFiller>>20)
		return 0, io.EOF
	}
	n, err := m.r.Read(p)
	m.spent += int64(n)
	return n, err
}

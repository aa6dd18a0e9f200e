package table

import (
	"bytes"
	"math"

	"github.com/mwtcg/mwtcg/internal/input/table/sheet"
)

func hasMark(cell []byte) bool { return bytes.ContainsAny(cell, ".,") }

// most reports whether more than half of the rows of data pass a test.
func (s *sample) most(test func(*sheet.Record) bool) bool {
	n := 0
	for _, row := range s.data {
		if test(row) {
			n++
		}
	}
	return 2*n > len(s.data)
}

// marked reports whether a column is mostly written with decimals.
func (s *sample) marked(column int) bool {
	return s.most(func(row *sheet.Record) bool { return hasMark(row.Cell(column)) })
}

// A span is the range of some values.
type span struct {
	low, high float64
	count     int
}

func (s *span) add(v float64) {
	if math.IsNaN(v) {
		return
	}
	if s.count++; s.count == 1 {
		s.low, s.high = v, v
	}
	s.low, s.high = min(s.low, v), max(s.high, v)
}

func (s span) holds(v float64) bool { return s.low <= v && v <= s.high }

func (s span) size() float64 { return s.high - s.low }

// distance is how far the values keep from zero.
func (s span) distance() float64 { return max(s.low, -s.high, 0) }

func (s *sample) span(column int) (values span) {
	for _, row := range s.data {
		values.add(sheet.Roughly(row.Cell(column)))
	}
	return values
}

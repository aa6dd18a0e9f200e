package table

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/mwtcg/mwtcg/internal/input/format"
	"github.com/mwtcg/mwtcg/internal/input/table/sheet"
)

// checkNotKeyed refuses lines such as {38 10.5} {37 20.25} {5 101}, where each pair is a code and its value. A grid
// typed row by row repeats its first numbers too, but in order, and mostly with one y to a line.
func (o *opening) checkNotKeyed(s *sample) *format.Error {
	var keys [][]float64 // of each line
	first, level := 0, true
	for i, row := range s.rows {
		key := sheet.Roughly(row.Cell(0))
		switch {
		case len(row.Cells) < 2 || !sheet.IsWhole(key):
		case i == 0 || row.Line != s.rows[i-1].Line || keys == nil:
			keys, first = append(keys, []float64{key}), cmp.Or(first, row.Line)
		case slices.Contains(keys[len(keys)-1], key):
			return nil
		default:
			keys[len(keys)-1] = append(keys[len(keys)-1], key)
			level = level && bytes.Equal(row.Cell(1), s.rows[i-1].Cell(1))
		}
	}
	if len(keys) < 2 || level {
		return nil
	}
	alike, same := 0, 0
	for _, line := range keys {
		if len(slices.DeleteFunc(slices.Clone(line), func(k float64) bool { return !slices.Contains(keys[0], k) })) > 1 {
			alike++
		}
		if slices.Equal(line, keys[0]) {
			same++
		}
	}
	reversed := slices.Clone(keys[0])
	slices.Reverse(reversed)
	ordered := slices.IsSorted(keys[0]) || slices.IsSorted(reversed)
	tcl := sheet.IsSpaced(s.separator) && slices.ContainsFunc(o.lines, func(l sheet.NumberedLine) bool {
		return bytes.Contains(l.Text, []byte("} {"))
	})
	if tcl && 2*alike > len(keys) && (alike > 2 || !ordered) || !ordered && same > 2 && same >= len(keys)-1 {
		return format.Errorf(first, "the pairs in brackets are keys and values, not points, since every line repeats "+
			"the same first numbers; export the coordinates as CSV")
	}
	return nil
}

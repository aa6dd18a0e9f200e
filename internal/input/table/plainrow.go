package table

import (
	"github.com/mwtcg/mwtcg/internal/input/lex"
	"github.com/mwtcg/mwtcg/internal/input/table/sheet"
)

const maxPlainCells = 4

// plainRow takes a row of nothing but simple numbers in one pass, for speed. It leaves any other to row.
func (t *table) plainRow(line int, text []byte) bool {
	var cells [maxPlainCells]float64
	spaced := sheet.IsSpaced(t.separator)
	for i := range t.most {
		if spaced {
			text = lex.SkipBlanks(text)
		}
		v, rest, ok := lex.ScanShort(text, t.numbers.Mark)
		if last := i == t.most-1; !ok || len(text)-len(rest) > lex.MaxNumber || last != (len(rest) == 0) {
			return false
		} else if !last {
			if rest[0] != t.separator && (!spaced || rest[0] != '\t') {
				return false
			}
			text = rest[1:]
		}
		cells[i] = v
	}
	if t.numbers.Mark == t.separator || t.keptPromise() {
		return false
	}
	var values [3]float64
	coords := values[:len(t.columns)]
	for i, column := range t.columns {
		coords[i] = cells[column]
	}
	t.total, t.numbers.Whole = 0, true
	t.add(line, coords)
	return true
}

package table

import (
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/internal/input/table/sheet"
)

// isCloud recognises x y z and then attributes, as scanners and CloudCompare write them without a header. A count
// above the rows shows it, as in a .pts file, and so do colours or normals.
func (s *sample) isCloud(counted bool) bool {
	if len(s.numeric) < 4 || s.numeric[3] != 3 ||
		!slices.ContainsFunc(s.data, func(row *sheet.Record) bool {
			return !sheet.IsWhole(math.Abs(sheet.Roughly(row.Cell(0))))
		}) {
		return false // a first column of whole numbers may be anything
	}
	if counted && s.width != 5 || s.attributeAt(3) {
		return true
	}
	// With an intensity between them, the first column could be a time.
	rising := slices.IsSortedFunc(s.data, func(a, b *sheet.Record) int {
		return int(math.Copysign(1, sheet.Roughly(a.Cell(0))-sheet.Roughly(b.Cell(0))))
	})
	return !rising && (counted || s.attributeAt(4))
}

// attributeAt reports whether three columns hold a colour or a normal.
func (s *sample) attributeAt(column int) bool {
	colour, normal := true, true
	for _, row := range s.data {
		square := 0.0
		for i := range 3 {
			v := sheet.Roughly(row.Cell(column + i))
			colour, square = colour && sheet.IsWhole(v) && v <= 255, square+v*v
		}
		normal = normal && math.Abs(square-1) < 0.01
	}
	return colour || normal
}

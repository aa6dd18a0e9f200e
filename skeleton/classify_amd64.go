//go:build !purego

package skeleton

import (
	"math"

	"golang.org/x/sys/cpu"
)

func classify(xs, ys []float64, x, y, radius2 float64, codes []uint32) int {
	if !cpu.X86.HasAVX2 || len(xs) == 0 {
		return classifyPortable(xs, ys, x, y, radius2, codes)
	}
	innermost := int32(math.Float64bits(radius2)>>ringShift) - (rings - 1)
	return classifyAVX2(xs, &ys[:len(xs)][0], x, y, radius2, innermost, &codes[:len(xs)][0], &packLanes)
}

//go:noescape
func classifyAVX2(xs []float64, ys *float64, x, y, radius2 float64, innermost int32, codes *uint32, pack *packing) int

// packing gives, for each set of lanes, the lanes to take so that those come first.
type packing [1 << lanes][lanes]int32

var packLanes = func() (table packing) {
	for set := range table {
		n := 0
		for lane := range int32(lanes) {
			if set>>lane&1 != 0 {
				table[set][n] = lane
				n++
			}
		}
	}
	return table
}()

//go:build !purego

package minplus

import "golang.org/x/sys/cpu"

// least needs at least one block, and a row that covers them all.
func least(row []float64, first []int32, column [][lanes]float64) (float64, int32) {
	if !cpu.X86.HasAVX2 {
		return leastPortable(row, first, column)
	}
	return leastAVX2(&row[0], &first[0], &column[0], len(first))
}

//go:noescape
func leastAVX2(row *float64, first *int32, column *[lanes]float64, blocks int) (best float64, at int32)

//go:build !purego

package skeleton

import (
	"math"

	"golang.org/x/sys/cpu"

	"github.com/mwtcg/mwtcg/geom"
)

func snap(points []geom.Point, origin geom.Point, scale float64, cells []cell) {
	if !cpu.X86.HasAVX2 || len(points) == 0 {
		snapPortable(points, origin, scale, cells)
		return
	}
	snapAVX2(&points[0], len(points), &origin, scale, &cells[:len(points)][0])
}

// classify needs room for a vector beyond the cells.
func classify(
	cells []cell, centre cell, within int32, offsets *[room]cell, codes *[room]uint32,
) int {
	if !cpu.X86.HasAVX2 || len(cells) == 0 {
		return classifyPortable(cells, centre, within, offsets, codes)
	}
	far := cell{centre.x ^ math.MinInt16, 0}
	*(*[lanes]cell)(cells[len(cells) : len(cells)+lanes]) = [lanes]cell{far, far, far, far, far, far, far, far}
	return classifyAVX2(&cells[0], len(cells), &centre, within, &offsets[0], &codes[0], &tables)
}

func shade(nearest *horizon, reach *[slivers]uint8, rim uint8) int {
	if !cpu.X86.HasAVX2 {
		return shadePortable(nearest, reach, rim)
	}
	return shadeAVX2(nearest, reach, rim, &lags)
}

// block needs room for a vector beyond the offsets.
func block(offsets []cell, blocked *[mostKept / lanes]uint8) {
	if !cpu.X86.HasAVX2 || len(offsets) == 0 {
		blockPortable(offsets, blocked)
		return
	}
	blockAVX2(&offsets[:len(offsets)+lanes][0], len(offsets), blocked, slope)
	if rest := len(offsets) % lanes; rest > 0 {
		blocked[len(offsets)/lanes] &= 1<<rest - 1
	}
}

// classifyTables holds the constants of classifyAVX2.
type classifyTables struct {
	// pack gives, for each set of lanes, the lanes to take so that those come first.
	pack                [1 << lanes][lanes]int32
	atan1, atan3, atan5 float32
	one, diagonal       float32
}

var tables = func() classifyTables {
	t := classifyTables{atan1: atan1, atan3: atan3, atan5: atan5, one: 1, diagonal: slivers / 8}
	for set := range t.pack {
		n := 0
		for lane := range int32(lanes) {
			if set>>lane&1 != 0 {
				t.pack[set][n] = lane
				n++
			}
		}
	}
	return t
}()

//go:noescape
func snapAVX2(points *geom.Point, n int, origin *geom.Point, scale float64, cells *cell)

//go:noescape
func classifyAVX2(cells *cell, n int, centre *cell, within int32, offsets *cell, codes *uint32, t *classifyTables) int

//go:noescape
func shadeAVX2(nearest *horizon, reach *[slivers]uint8, rim uint8, lags *[windows][32]uint8) int

//go:noescape
func blockAVX2(offsets *cell, n int, blocked *[mostKept / lanes]uint8, slope float32)

//go:noescape
func walk(r *reviewer, f *flank, steps int32)

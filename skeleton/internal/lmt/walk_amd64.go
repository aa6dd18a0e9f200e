//go:build !purego

package lmt

import (
	"golang.org/x/sys/cpu"

	"github.com/mwtcg/mwtcg/skeleton/internal/patch"
	"github.com/mwtcg/mwtcg/skeleton/internal/vector"
)

// walkTables holds the constants of the kernels.
type walkTables struct {
	pack     [1 << lanes][lanes]int32
	lane     [lanes]int32
	stranger uint32
}

var walkConstants = walkTables{vector.Pack(), [lanes]int32{0, 1, 2, 3, 4, 5, 6, 7}, stranger}

func walk(r *reviewer, f *flank, steps int32) {
	if !cpu.X86.HasAVX2 {
		walkPortable(r, f, steps)
		return
	}
	walkAVX2(r, f, steps, &walkConstants)
}

func match(g *graph, e *diagonal, these, those []int32) (c, d int32) {
	if !cpu.X86.HasAVX2 || len(these) == 0 || len(those) == 0 {
		return matchPortable(g, e, these, those)
	}
	return matchAVX2(g, e, these, those)
}

// sift needs room for a vector beyond the list.
func sift(g *rule, lo, hi int32, due []int32) int {
	if !cpu.X86.HasAVX2 || lo == hi {
		return siftPortable(g, lo, hi, due)
	}
	return siftAVX2(&g.guards[lo], int(hi-lo), &g.state[lo], g.stage, lo, &due[0], &walkConstants)
}

//go:noescape
func walkAVX2(r *reviewer, f *flank, steps int32, t *walkTables)

//go:noescape
func matchAVX2(in *graph, e *diagonal, these, those []int32) (c, d int32)

// prefetch asks for what a walk from a half-edge will read.
//
//go:noescape
func prefetch(in *graph, h int32)

//go:noescape
func siftAVX2(guards *twain, n int, states *patch.State, stage, first int32, due *int32, t *walkTables) int

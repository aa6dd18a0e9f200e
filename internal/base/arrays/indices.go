// Package arrays works on flat arrays, and needs no coordinates: it orders and renumbers edges and triangles, and has
// a priority queue and disjoint sets.
package arrays

import (
	"cmp"
	"slices"
)

// Undirected returns the edge ab with its lesser end first.
func Undirected(a, b int32) [2]int32 { return [2]int32{min(a, b), max(a, b)} }

// CompareEdges orders edges by their ends.
func CompareEdges(e, f [2]int32) int {
	return cmp.Compare(int64(e[0])<<32+int64(e[1]), int64(f[0])<<32+int64(f[1]))
}

// CompareTriangles orders triangles by their corners.
func CompareTriangles(t, u [3]int32) int { return slices.Compare(t[:], u[:]) }

// LeastFirst turns a triangle so that it starts at its least corner.
func LeastFirst(t [3]int32) [3]int32 {
	for t[0] > t[1] || t[0] > t[2] {
		t = [3]int32{t[1], t[2], t[0]}
	}
	return t
}

// Relabel replaces each corner by its entry in ids, if there are any.
func Relabel(triangles [][3]int32, ids []int32) {
	if ids == nil {
		return
	}
	for i, t := range triangles {
		triangles[i] = [3]int32{ids[t[0]], ids[t[1]], ids[t[2]]}
	}
}

// SortedSet sorts edges in place, and drops the repeats.
func SortedSet(edges [][2]int32) [][2]int32 {
	slices.SortFunc(edges, CompareEdges)
	return slices.Compact(edges)
}

// Rotate moves the first so many items to the end.
func Rotate[T any](items []T, n int) {
	slices.Reverse(items[:n])
	slices.Reverse(items[n:])
	slices.Reverse(items)
}

// Flag compiles to no branch.
func Flag(b bool) uint8 {
	if b {
		return 1
	}
	return 0
}

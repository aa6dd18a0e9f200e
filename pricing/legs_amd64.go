//go:build !purego

package pricing

import "golang.org/x/sys/cpu"

func sumLegs(triangles []legs, share, sums []int64) int64 {
	const lanes = 4
	n := len(triangles) &^ (lanes - 1)
	if !cpu.X86.HasAVX2 || n < 2*lanes {
		return sumLegsPortable(triangles, share, sums)
	}
	return min(sumLegsAVX2(&triangles[0], n, &share[0], &sums[:n][0]), sumLegsPortable(triangles[n:], share, sums[n:]))
}

// sumLegsAVX2 takes a positive multiple of four triangles.
//
//go:noescape
func sumLegsAVX2(triangles *legs, n int, share, sums *int64) int64

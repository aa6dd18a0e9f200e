//go:build !amd64 || purego

package pricing

func sumLegs(triangles []legs, share, sums []int64) int64 {
	return sumLegsPortable(triangles, share, sums)
}

//go:build !amd64 || purego

package skeleton

func classify(xs, ys []float64, x, y, radius2 float64, codes []uint32) int {
	return classifyPortable(xs, ys, x, y, radius2, codes)
}

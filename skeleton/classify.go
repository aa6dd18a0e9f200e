package skeleton

import (
	"math"

	"github.com/mwtcg/mwtcg/geom"
)

// A code holds a point's index, above that its sliver of direction, and above that its ring. The disc's rim is in the
// last ring, and ring 0 takes everything nearer than ring 1.
const (
	codeSliver = 11
	codeRing   = codeSliver + 9
	// lanes divides the number of points given to classify.
	lanes = 4
)

// classifyPortable writes the codes of the points strictly within a disc, and returns their number. None may be at its
// centre, and there must be room for a code for each point.
func classifyPortable(xs, ys []float64, x, y, radius2 float64, codes []uint32) (n int) {
	centre, ys := geom.Point{X: x, Y: y}, ys[:len(xs)]
	for i := range xs {
		codes[n] = uint32(i)
		n += int(flag(geom.Dist2(geom.Point{X: xs[i], Y: ys[i]}, centre) < radius2))
	}
	innermost := int64(math.Float64bits(radius2)>>ringShift) - (rings - 1)
	for k, i := range codes[:n] {
		p := geom.Point{X: xs[i], Y: ys[i]}
		ring := max(0, int64(math.Float64bits(geom.Dist2(p, centre))>>ringShift)-innermost)
		codes[k] = i | geom.Bearing(p.X-x, p.Y-y)>>sliverShift<<codeSliver | uint32(ring)<<codeRing
	}
	return n
}

package near

import (
	"math"

	"github.com/mwtcg/mwtcg/geom"
)

// These are the steps of the search in a disc. Each has a twin in AVX2 that gives the same bits.

// snapPortable puts points on the grid, and numbers them from one on. Those beyond it go to its rim.
func snapPortable(points []geom.Point, first int32, origin geom.Point, scale float64, cells []cell, ids []int32) {
	snap := func(v float64) int16 { return int16(math.RoundToEven(max(-math.MaxInt16, min(math.MaxInt16, v)))) }
	for i, p := range points {
		cells[i], ids[i] = cell{snap((p.X - origin.X) * scale), snap((p.Y - origin.Y) * scale)}, first+int32(i)
	}
}

func level(dist2 int32) uint8 {
	return uint8(max(0, int32(math.Float32bits(float32(dist2))>>levelShift)-levelOffset))
}

// The arc tangent on [-1, 1], in slivers, is z (atan1 + z² (atan3 + z² atan5)) to within 0.03.
const (
	atan1 = 0.995354 * slivers / (2 * math.Pi)
	atan3 = -0.288679 * slivers / (2 * math.Pi)
	atan5 = 0.079331 * slivers / (2 * math.Pi)
)

// classifyPortable writes the offsets and the codes of the cells strictly within a disc, and returns their number.
func classifyPortable(
	cells []cell, centre cell, within int32, offsets *[room]cell, codes *[room]uint32,
) (n int) {
	for i, c := range cells {
		x, y := int64(c.x)-int64(centre.x), int64(c.y)-int64(centre.y)
		if x*x+y*y >= int64(within) {
			continue
		}
		// In the first quadrant, z is the tangent of the angle from the diagonal. The conversions forbid fused steps.
		ax, ay := float32(max(x, -x)), float32(max(y, -y))
		z := (ay - ax) / max(1, ay+ax)
		zz := float32(z * z)
		sliver := int32(float32(z*(float32(zz*(float32(zz*atan5)+atan3))+atan1)) + slivers/8)
		if x < 0 {
			sliver = slivers/2 - 1 - sliver
		}
		if y < 0 {
			sliver = slivers - 1 - sliver
		}
		offsets[n] = cell{int16(x), int16(y)}
		codes[n] = uint32(i) | uint32(uint8(sliver))<<codeSliver | uint32(level(int32(x*x+y*y)))<<codeLevel
		n++
	}
	return n
}

// shadePortable finds, from the nearest point in each sliver, the level from which on each sliver is blocked on both
// sides. The nearest count from firstLevel, and the reach has no margin before it.
// It returns how many slivers reach beyond a rim.
func shadePortable(nearest *horizon, reach *horizon, rim uint8, base *baseAngle) (open int) {
	var least horizon
	for i := range len(nearest) - window + 1 {
		least[i] = min(nearest[i], nearest[i+1], nearest[i+2], nearest[i+3], nearest[i+4])
	}
	for k := range slivers {
		left, right := math.MaxUint8, math.MaxUint8
		for w := range windows {
			apart, lag := int(base.apart[w]), firstLevel+int(base.lags[w][0])
			left, right = min(left, int(least[margin+k+apart])+lag), min(right, int(least[margin+k-apart-window+1])+lag)
		}
		reach[k] = uint8(max(left, right))
		open += int(flag(reach[k] > rim))
	}
	return open
}

// sievePortable moves the codes that are within the reach of their slivers to the front, and returns their number.
func sievePortable(codes []uint32, reach *horizon) (n int) {
	for _, code := range codes {
		codes[n] = code
		n += int(flag(code>>codeLevel < uint32(reach[uint8(code>>codeSliver)])))
	}
	return n
}

// blockPortable sets a bit for each offset whose edge the others certainly block on both sides.
//
// The point p blocks the edge to q if slope |q × p| < min(q · p, q · (q - p)). Such a p is nearer than q, also by
// the sum n of its coordinates' sizes. So for a slope up to √3, the grid and the rounding of slope q put the two sides
// off by less than 6 n(q) + 7 together.
func blockPortable(offsets []cell, blocked *[mostKept / lanes]uint8, slope float32) {
	*blocked = [mostKept / lanes]uint8{}
	tilt := func(v int32) int32 { return int32(math.RoundToEven(float64(float32(v) * slope))) }
	for k, q := range offsets {
		x, y := int32(q.x), int32(q.y)
		tx, ty, doubt := tilt(x), tilt(-y), 8*(max(x, -x)+max(y, -y)+2)
		var left, right bool
		for _, p := range offsets {
			dot, cross := x*int32(p.x)+y*int32(p.y), ty*int32(p.x)+tx*int32(p.y)
			if size := max(cross, -cross); size > doubt && min(dot, x*x+y*y-dot)-size > doubt {
				left, right = left || cross > 0, right || cross < 0
			}
		}
		blocked[k/lanes] |= flag(left && right) << (k % lanes)
	}
}

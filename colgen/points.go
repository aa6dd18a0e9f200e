package colgen

import (
	"fmt"
	"math"
	"math/bits"
)

// maxPoints keeps the half-edges of a triangulation within 31 bits.
const maxPoints = math.MaxInt32 / 6

// distinct returns the first occurrence of each point, with its index.
func distinct(input []Point) (points []Point, ids []int32, err error) {
	switch {
	case len(input) == 0:
		return nil, nil, fmt.Errorf("%w: no points", ErrInput)
	case len(input) > maxPoints:
		return nil, nil, fmt.Errorf("%w: %d points, and the limit is %d", ErrInput, len(input), maxPoints)
	}
	points, ids = make([]Point, 0, len(input)), make([]int32, 0, len(input))
	// An open-addressed table of positions in points, counted from 1, is a fifth of the size of a map.
	width := bits.Len(uint(len(input) + len(input)/2))
	table := make([]int32, 1<<width)
	for i, p := range input {
		if math.IsNaN(p.X-p.X) || math.IsNaN(p.Y-p.Y) {
			return nil, nil, fmt.Errorf("%w: point %d is (%v, %v), which is not finite", ErrInput, i, p.X, p.Y)
		}
		at := hash(p) >> (64 - width)
		for table[at] != 0 && points[table[at]-1] != p {
			at = (at + 1) & (1<<width - 1)
		}
		if table[at] == 0 {
			points, ids = append(points, p), append(ids, int32(i))
			table[at] = int32(len(points))
		}
	}
	return points, ids, nil
}

func hash(p Point) uint64 {
	const odd = 0x9e3779b97f4a7c15
	var h uint64
	for _, v := range [...]float64{p.X, p.Y} {
		if v != 0 { // both zeros hash alike
			h ^= math.Float64bits(v)
		}
		high, low := bits.Mul64(h^odd, odd)
		h = high ^ low
	}
	return h * odd
}

// normalise multiplies the points by a power of two, and returns its exponent. That changes no predicate, and brings
// the largest coordinate near 2^200, where fourth powers do not overflow and there is most room for small distances.
func normalise(points []Point, ids []int32) (exponent int, err error) {
	largest := 0.0
	for _, p := range points {
		largest = max(largest, math.Abs(p.X), math.Abs(p.Y))
	}
	_, e := math.Frexp(largest)
	exponent = 200 - e
	// The whole factor may not fit in a float.
	first, second := math.Ldexp(1, exponent/2), math.Ldexp(1, exponent-exponent/2)
	for i, p := range points {
		q := Point{X: p.X * first * second, Y: p.Y * first * second}
		if p.X != 0 && math.Abs(q.X) < 0x1p-900 || p.Y != 0 && math.Abs(q.Y) < 0x1p-900 {
			return 0, fmt.Errorf("%w: point %d, (%v, %v), has a coordinate over 1e330 times smaller than the largest, %v",
				ErrInput, ids[i], p.X, p.Y, largest)
		}
		points[i] = q
	}
	return exponent, nil
}

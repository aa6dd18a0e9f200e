package geom

import (
	"math"
	"math/big"

	"github.com/mwtcg/mwtcg/internal/base/errorfree"
	"github.com/mwtcg/mwtcg/internal/base/rounding"
)

const (
	// orientError bounds the relative error of l-r against |l|+|r|, where l and r are products of two differences.
	// Each product carries three roundings of 2^-53 and the subtraction cannot change the sign, so four suffice. A
	// fused multiply-add only leaves one of them out.
	orientError = 4 * rounding.Unit
	// circleError does the same for the terms of the in-circle test, which pass through at most eleven roundings.
	circleError = 16 * rounding.Unit
)

// Orient returns 1 if c lies to the left of the line from a to b, -1 if to the right, and 0 if on it.
func Orient(a, b, c Point) int {
	l, r := (b.X-a.X)*(c.Y-a.Y), (b.Y-a.Y)*(c.X-a.X)
	// After an overflow both comparisons fail.
	det, doubt := l-r, orientError*(math.Abs(l)+math.Abs(r))+rounding.Underflow
	if det > doubt {
		return 1
	}
	if det < -doubt {
		return -1
	}
	return orientExact(a, b, c)
}

func orientExact(a, b, c Point) int {
	for _, v := range [...]float64{a.X, a.Y, b.X, b.Y, c.X, c.Y} {
		// Within this range no product of differences overflows or loses a bit to underflow.
		if v = math.Abs(v); v > 0x1p480 || v < 0x1p-480 && v != 0 {
			return orientRational(a, b, c)
		}
	}
	ux, e1 := errorfree.TwoSum(b.X, -a.X)
	uy, e2 := errorfree.TwoSum(b.Y, -a.Y)
	vx, e3 := errorfree.TwoSum(c.X, -a.X)
	vy, e4 := errorfree.TwoSum(c.Y, -a.Y)
	if e1 != 0 || e2 != 0 || e3 != 0 || e4 != 0 {
		return orientExpansion(a, b, c)
	}
	// Rounding is monotone, so the products compare as their rounded values do, and then as their errors.
	l, le := errorfree.TwoProduct(ux, vy)
	r, re := errorfree.TwoProduct(uy, vx)
	if l != r {
		return sign(l - r)
	}
	return sign(le - re)
}

// orientExpansion sums the determinant's six products as floats that do not overlap; the largest has the sum's sign.
func orientExpansion(a, b, c Point) int {
	var parts [12]float64
	n := 0
	for _, f := range [...][2]float64{{a.X, b.Y}, {-a.Y, b.X}, {b.X, c.Y}, {-b.Y, c.X}, {c.X, a.Y}, {-c.Y, a.X}} {
		high, low := errorfree.TwoProduct(f[0], f[1])
		for _, carry := range [...]float64{low, high} {
			kept := 0
			for _, part := range parts[:n] {
				if carry, part = errorfree.TwoSum(carry, part); part != 0 {
					parts[kept] = part
					kept++
				}
			}
			if n = kept; carry != 0 {
				parts[n] = carry
				n++
			}
		}
	}
	if n == 0 {
		return 0
	}
	return sign(parts[n-1])
}

func orientRational(a, b, c Point) int {
	return crossRational(offsetRational(b, a), offsetRational(c, a)).Sign()
}

func offsetRational(p, origin Point) (v [2]*big.Rat) {
	for i, pair := range [2][2]float64{{p.X, origin.X}, {p.Y, origin.Y}} {
		v[i] = new(big.Rat).SetFloat64(pair[0])
		v[i].Sub(v[i], new(big.Rat).SetFloat64(pair[1]))
	}
	return v
}

func crossRational(u, v [2]*big.Rat) *big.Rat {
	l := new(big.Rat).Mul(u[0], v[1])
	return l.Sub(l, new(big.Rat).Mul(u[1], v[0]))
}

func sign(x float64) int {
	switch {
	case x > 0:
		return 1
	case x < 0:
		return -1
	}
	return 0
}

// Crosses reports whether the segments ab and cd meet in one point that is an end of neither.
func Crosses(a, b, c, d Point) bool {
	return Orient(a, b, c)*Orient(a, b, d) < 0 && Orient(c, d, a)*Orient(c, d, b) < 0
}

// Nearer reports whether p is nearer to a than q is, given that both lie on one ray from a.
func Nearer(a, p, q Point) bool { return p != q && before(a, p) == before(p, q) }

// surelyInCircle reports whether d is certainly inside the circle through the counter-clockwise a, b and c. Four
// points that are cocircular but for rounding, as all over a grid, are left in doubt.
func surelyInCircle(a, b, c, d Point) bool {
	ax, ay, bx, by, cx, cy := a.X-d.X, a.Y-d.Y, b.X-d.X, b.Y-d.Y, c.X-d.X, c.Y-d.Y
	aa, bb, cc := ax*ax+ay*ay, bx*bx+by*by, cx*cx+cy*cy
	ta, tb, tc := aa*(bx*cy-by*cx), bb*(cx*ay-cy*ax), cc*(ax*by-ay*bx)
	size := aa*(math.Abs(bx*cy)+math.Abs(by*cx)) + bb*(math.Abs(cx*ay)+math.Abs(cy*ax)) +
		cc*(math.Abs(ax*by)+math.Abs(ay*bx))
	// A term that underflows is then multiplied by a square.
	det, doubt := ta+tb+tc, circleError*size+rounding.Underflow*(1+aa+bb+cc)
	if math.Abs(det) > doubt || math.Abs(ta)+math.Abs(tb)+math.Abs(tc) > 0x1p20*doubt {
		return det > doubt
	}
	// The points are nearly on a line, where the doubt hides circles that are far apart.
	return inCircleRational(a, b, c, d) > 0
}

func inCircleRational(a, b, c, d Point) int {
	v := [3][2]*big.Rat{offsetRational(a, d), offsetRational(b, d), offsetRational(c, d)}
	det := new(big.Rat)
	for i, u := range v {
		lift := new(big.Rat).Mul(u[0], u[0])
		lift.Add(lift, new(big.Rat).Mul(u[1], u[1]))
		det.Add(det, lift.Mul(lift, crossRational(v[(i+1)%3], v[(i+2)%3])))
	}
	return det.Sign()
}

// Sum adds floats with an error that does not grow with their number. The zero value is 0.
type Sum struct{ high, low float64 }

// Add adds x.
func (s *Sum) Add(x float64) {
	var lost float64
	s.high, lost = errorfree.TwoSum(s.high, x)
	s.low += lost
}

// Value returns the total.
func (s *Sum) Value() float64 { return s.high + s.low }

package family

import (
	"math"

	"github.com/mwtcg/mwtcg/internal/base/errorfree"
)

// The last bit of math.Log, Sin and Cos depends on the platform. These use only operations that IEEE 754 fixes.

// log returns the natural logarithm of x > 0, from the series of 2 atanh((m-1)/(m+1)) for its mantissa m.
func log(x float64) float64 {
	m, e := math.Frexp(x)
	t := (m - 1) / (m + 1)
	sum := 0.0
	for k := 35.0; k > 0; k -= 2 {
		sum = math.FMA(sum, t*t, 1/k)
	}
	return math.FMA(2*t, sum, float64(e)*math.Ln2)
}

// sincos sums the Taylor series of an angle in [-7, 7] at twice the precision, so that it nearly always rounds
// correctly.
func sincos(angle float64) (sin, cos float64) {
	var sums [2]wide // cosine and sine
	term := wide{hi: 1}
	for k := 0; math.Abs(term.hi) > 0x1p-110; k++ {
		sums[k%2] = sums[k%2].add(term)
		divisor := float64(k + 1)
		if k%2 == 1 {
			divisor = -divisor
		}
		term = term.mul(angle).div(divisor)
	}
	return sums[1].hi, sums[0].hi
}

// wide is the number hi + lo, where lo is within the rounding error of hi.
type wide struct{ hi, lo float64 }

func exactSum(a, b float64) wide {
	hi, lo := errorfree.TwoSum(a, b)
	return wide{hi, lo}
}

func (a wide) add(b wide) wide {
	sum := exactSum(a.hi, b.hi)
	return exactSum(sum.hi, sum.lo+a.lo+b.lo)
}

func (a wide) mul(b float64) wide {
	product := float64(a.hi * b)
	return exactSum(product, math.FMA(a.lo, b, math.FMA(a.hi, b, -product)))
}

func (a wide) div(b float64) wide {
	quotient := a.hi / b
	return exactSum(quotient, (math.FMA(-quotient, b, a.hi)+a.lo)/b)
}

package certificate

import (
	"fmt"
	"math"
	"math/big"

	"github.com/mwtcg/mwtcg/geom"
)

// down and up turn the nearest float to a number into a bound on it. Every operation that can round is passed through
// one of them on its own, which also leaves the compiler no multiply-add to fuse.
func down(x float64) float64 { return math.Nextafter(x, math.Inf(-1)) }

func up(x float64) float64 { return math.Nextafter(x, math.Inf(1)) }

// halfCost encloses s|e|/2. The factors and the last term are the error bound of [verify.Ruler.Length].
func (c *checker) halfCost(e geom.Edge) (low, high float64) {
	length := c.ruler.Length(c.Points[e[0]], c.Points[e[1]])
	low = down(down(length*(0.5-0x1p-51)) - 0x1p-1000)
	high = up(up(length*(0.5+0x1p-51)) + 0x1p-1000)
	if c.Maximize {
		return -high, -low
	}
	return low, high
}

// scaledDual returns y(e). Should scaling round it, that is merely another dual, since both directions round alike.
func (c *checker) scaledDual(e geom.Edge) (float64, error) {
	y := c.ruler.Scale(c.dual(e[0], e[1]))
	switch {
	case inRange(y):
		return y, nil
	case math.IsNaN(y):
		return 0, fmt.Errorf("segment %v has no dual", ordered(e))
	}
	return 0, fmt.Errorf("the dual of segment %v is out of range", ordered(e))
}

// inRange reports whether a value is so small that no sum of such overflows.
func inRange(v float64) bool { return math.Abs(v) < 0x1p500 }

func (c *checker) unscale(cost float64) float64 { return math.Ldexp(cost, c.ruler.Exponent) }

// constant returns the last two sums of the equation in the package comment.
func (c *checker) constant() (*big.Rat, error) {
	var sum total
	for _, e := range c.sites.Outline() {
		half, _ := c.halfCost(e)
		y := -half // an edge of a path has no triangle to carry its other half
		if !c.sites.Flat {
			var err error
			if y, err = c.scaledDual(e); err != nil {
				return nil, err
			}
		}
		sum.add(half)
		sum.add(-y)
	}
	for v, credit := range c.Credits {
		if credit = c.ruler.Scale(credit); !inRange(credit) {
			return nil, fmt.Errorf("the credit of point %d is out of range", v)
		} else if c.covered[v] {
			sum.add(credit)
		}
	}
	return sum.rat(), nil
}

// costAbove bounds the cost of edges from above.
func (c *checker) costAbove(edges []geom.Edge) *big.Rat {
	var sum total
	for _, e := range edges {
		_, half := c.halfCost(e)
		sum.add(2 * half)
	}
	return sum.rat()
}

// weight converts a cost to the points' units, and rounds it as if it were still a cost.
func (c *checker) weight(cost *big.Rat, mode big.RoundingMode) float64 {
	x := new(big.Float).SetPrec(53).SetMode(mode).SetRat(cost)
	// Only a subnormal or an infinity rounds again.
	v, accuracy := x.SetMantExp(x, c.ruler.Exponent).Float64()
	if accuracy == big.Above && mode == big.ToNegativeInf {
		v = down(v)
	} else if accuracy == big.Below && mode == big.ToPositiveInf {
		v = up(v)
	}
	return c.sign() * v
}

func exact(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

// total adds finite floats exactly. The zero value is 0.
type total struct{ sum big.Float }

// totalBits spans all floats, with room for the carries.
const totalBits = 2200

func (t *total) add(x float64) { t.sum.SetPrec(totalBits).Add(&t.sum, big.NewFloat(x)) }

func (t *total) merge(other *total) { t.sum.SetPrec(totalBits).Add(&t.sum, &other.sum) }

func (t *total) rat() *big.Rat {
	sum, _ := t.sum.Rat(nil)
	return sum
}

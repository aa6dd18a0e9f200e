package certificate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/verify"
)

// checker works on costs: weights times s, in the ruler's units.
type checker struct {
	*Certificate
	sites *verify.Sites
	ruler verify.Ruler
}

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
	case math.Abs(y) < 0x1p500: // so no sum overflows
		return y, nil
	case math.IsNaN(y):
		return 0, fmt.Errorf("segment %v has no dual", geom.Edge{min(e[0], e[1]), max(e[0], e[1])})
	}
	return 0, fmt.Errorf("the dual of segment %v is out of range", geom.Edge{min(e[0], e[1]), max(e[0], e[1])})
}

// pricing is the outcome of a pass over empty triangles.
type pricing struct {
	count int64
	least float64       // at most zero, and at most every reduced cost
	worst geom.Triangle // where least was met
	err   error
}

func (c *checker) priceFrom(rank int) (p pricing) {
	emptyTriangles(c.sites, rank, func(t geom.Triangle) bool {
		reduced := 0.0
		for _, e := range sides(t) {
			var y float64
			if y, p.err = c.scaledDual(e); p.err != nil {
				return false
			}
			half, _ := c.halfCost(e)
			reduced = down(reduced + down(half+y))
		}
		if p.count++; reduced < p.least {
			p.least, p.worst = reduced, t
		}
		return true
	})
	return p
}

// price covers every empty triangle. Its outcome does not depend on the workers.
func (c *checker) price(ctx context.Context, workers int) (all pricing) {
	parts := make([]pricing, len(c.Points))
	var group errgroup.Group
	group.SetLimit(cmp.Or(workers, runtime.GOMAXPROCS(0)))
	for rank := range parts {
		group.Go(func() error {
			err := ctx.Err()
			if err == nil {
				parts[rank] = c.priceFrom(rank)
			}
			return err
		})
	}
	all.err = group.Wait()
	for _, p := range parts {
		all.count, all.err = all.count+p.count, cmp.Or(all.err, p.err)
		if p.least < all.least {
			all.least, all.worst = p.least, p.worst
		}
	}
	return all
}

// dualBound returns the right side of the inequality in the package comment.
func (c *checker) dualBound(least float64) (*big.Rat, error) {
	sum := new(big.Rat).Mul(exact(least), big.NewRat(int64(c.sites.NumTriangles()), 1))
	for _, e := range c.sites.Outline() {
		half, _ := c.halfCost(e)
		y := -half // an edge of a path has no triangle to carry its other half
		if !c.sites.Flat {
			var err error
			if y, err = c.scaledDual(e); err != nil {
				return nil, err
			}
		}
		sum.Add(sum, exact(half)).Sub(sum, exact(y))
	}
	return sum, nil
}

// costAbove bounds the cost of edges from above.
func (c *checker) costAbove(edges []geom.Edge) *big.Rat {
	sum := new(big.Rat)
	for _, e := range edges {
		_, half := c.halfCost(e)
		sum.Add(sum, exact(2*half))
	}
	return sum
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

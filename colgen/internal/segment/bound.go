package segment

import (
	"math"

	"github.com/mwtcg/mwtcg/internal/base/errorfree"
	"github.com/mwtcg/mwtcg/internal/base/rounding"
)

// accumulator is a compensated sum with a bound on its error.
type accumulator struct{ high, low, mass float64 }

func (a *accumulator) add(x float64) {
	sum, lost := errorfree.TwoSum(a.high, x)
	a.high, a.low, a.mass = sum, a.low+lost, a.mass+math.Abs(x)
}

// addProduct adds x times y exactly, but for underflow.
func (a *accumulator) addProduct(x, y float64) {
	product, lost := errorfree.TwoProduct(x, y)
	a.add(product)
	a.add(lost)
}

// floor is at most the exact sum. With u = 2^-53, a compensated sum of n terms is off by at most u times itself plus
// about (nu)² times the mass, which is below 2^-58 for 2^24 terms. The rest covers this line, and underflow.
func (a *accumulator) floor() float64 {
	sum := a.high + a.low
	return sum - (4*rounding.Unit*math.Abs(sum) + rounding.Unit/16*a.mass + rounding.Underflow)
}

// proof says that a triangulation within the current fixings costs at least bound, plus the size of the reduced cost
// of each free segment that it takes though that is positive, or leaves though that is negative.
type proof struct {
	bound   float64
	reduced []float64
}

// maxDual keeps the sums finite. A dual beyond it, or one that is not a number, counts as 0.
const maxDual = 0x1p100

// prove turns any duals into a proof. For x within the rows, cost·x >= y·limits + (cost - y·A)·x if the duals have the
// right signs, and as x >= 0 that still holds with the reduced costs rounded down.
func prove(cost []float64, rows []*row, duals []float64, values []value) proof {
	sums := make([]accumulator, len(cost))
	for j, c := range cost {
		sums[j].add(c)
	}
	var total accumulator
	for i, r := range rows {
		y := duals[i]
		if y == 0 || !(math.Abs(y) < maxDual) || r.kind == localMaximality && y < 0 || r.kind.atMost() && y > 0 {
			continue
		}
		total.addProduct(y, float64(r.limit))
		for _, j := range r.segments {
			sums[j].add(-y)
		}
	}
	p := proof{reduced: make([]float64, len(cost))}
	for j, v := range values {
		p.reduced[j] = sums[j].floor()
		if v == taken || v == free && p.reduced[j] < 0 {
			total.add(p.reduced[j])
		}
	}
	p.bound = total.floor()
	return p
}

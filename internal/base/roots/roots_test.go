package roots

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

const testBits = 6000

func slowDistance(a, b Point) *big.Float {
	exact := func(v float64) *big.Float { return big.NewFloat(v).SetPrec(testBits) }
	x, y := exact(a.X), exact(a.Y)
	x.Sub(x, exact(b.X))
	y.Sub(y, exact(b.Y))
	return x.Sqrt(x.Add(x.Mul(x, x), y.Mul(y, y)))
}

func TestAnEstimateKnowsItsError(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		scale, spread := random.IntN(1800)-1000, []int{1, 8, 70}[random.IntN(3)]
		value := func() float64 { return math.Ldexp(random.NormFloat64(), scale-random.IntN(spread)) }
		var got Estimate
		var size float64
		want := new(big.Float).SetPrec(testBits)
		for range 1 + random.IntN(4) {
			a, b := Point{value(), value()}, Point{value(), value()}
			r, length := Distance(a, b), slowDistance(a, b)
			if size += math.Hypot(a.X-b.X, a.Y-b.Y); random.IntN(3) == 0 {
				r, length = r.Negated(), length.Neg(length)
			}
			got = got.Plus(r.Estimate())
			want.Add(want, length)
		}
		off := want.Sub(want.Sub(want, big.NewFloat(got.high)), big.NewFloat(got.low))
		if off.Abs(off).Cmp(big.NewFloat(got.doubt)) > 0 || got.doubt > size*0x1p-99+0x1p-1015 {
			t.Fatalf("%v is off by %.3g", got, off)
		}
	}
}

func TestSigns(t *testing.T) {
	const n = 1 << 50
	for name, c := range map[string]struct {
		plus, minus []Point
		want        int
	}{
		"nothing":           {nil, []Point{{}}, 0},
		"equal legs":        {[]Point{{0.1, 0.3}, {2, 1}, {1, 2}}, []Point{{-1, 2}, {0.3, -0.1}, {1, 2}}, 0},
		"equal squares":     {[]Point{{1, 7}, {3, 4}}, []Point{{5, 5}, {0, 5}}, 0},
		"rational ratios":   {[]Point{{1, 1}, {2, 2}, {2, 4}}, []Point{{3, 3}, {1, 2}, {2, 1}}, 0},
		"one group is left": {[]Point{{1, 1}, {2, 2}, {0x1p-900, 0}}, []Point{{3, 3}}, 1},
		"beyond two floats": {[]Point{{1, 0}}, []Point{{1, 0x1p-400}}, -1},
		"convexity":         {[]Point{{n - 1, 1}, {n + 1, 1}}, []Point{{n, 1}, {n, 1}}, 1},
		"a fourth difference": {
			slices.Repeat([]Point{{n - 1, 1}, {n + 1, 1}}, 4),
			append(slices.Repeat([]Point{{n, 1}}, 6), Point{n - 2, 1}, Point{n + 2, 1}), -1,
		},
	} {
		for _, flip := range []int{1, -1} {
			var s Sum
			for k, points := range [][]Point{c.plus, c.minus} {
				for _, p := range points {
					r := Distance(Point{}, p)
					if (k == 1) == (flip == 1) {
						r = r.Negated()
					}
					s.Add(r)
				}
			}
			if got, _ := s.Sign(); got != flip*c.want {
				t.Errorf("%s, times %d: sign %d", name, flip, got)
			}
		}
	}
}

// A path along a line is as long as the line, or longer by a square of the rounding.
func TestSignsMatchSlowArithmetic(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(3, 4)), map[int]int{}
	var s Sum
	for range 300 {
		step := Point{[]float64{1, 0.1, 3e-200}[random.IntN(3)], []float64{0, 2, 0.7}[random.IntN(3)]}
		want := new(big.Float).SetPrec(testBits)
		for side := range 2 {
			for k := 0.0; k < 9; {
				next := min(9, k+float64(1+random.IntN(5)))
				a, b := Point{k * step.X, k * step.Y}, Point{next * step.X, next * step.Y}
				r, length := Distance(a, b), slowDistance(a, b)
				if k = next; side == 1 {
					r, length = r.Negated(), length.Neg(length)
				}
				s.Add(r)
				want.Add(want, length)
			}
		}
		if want.MantExp(nil) < 100-testBits {
			want.SetInt64(0)
		}
		got, _ := s.Sign()
		if seen[got]++; got != want.Sign() {
			t.Fatalf("steps of %v: sign %d, but the sum is %.3g", step, got, want)
		}
	}
	if len(seen) != 3 {
		t.Errorf("the signs were %v", seen)
	}
}

func TestEqualLegsCancelWithoutAllocating(t *testing.T) {
	var s Sum
	if n := testing.AllocsPerRun(10, func() {
		for k := range 4 {
			s.Add(Distance(Point{0.1, float64(k)}, Point{0.2, 0.7}))
			s.Add(Distance(Point{0.2, float64(k)}, Point{0.1, 0.7}).Negated())
		}
		s.Sign()
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

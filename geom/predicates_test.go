package geom

import (
	"math"
	"math/rand/v2"
	"testing"
)

func nudge(random *rand.Rand, v float64) float64 {
	for range random.IntN(3) {
		v = math.Nextafter(v, math.Inf(2*random.IntN(2)-1))
	}
	return v
}

func TestOrientStepsAgreeWithRationals(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	seen := map[int]int{}
	for i := range 30000 {
		exponent := []int{0, 0, 0, -1060, -520, -470, 470, 1000}[i%8]
		coordinate := func() float64 {
			if i%3 == 0 {
				return math.Ldexp(float64(random.IntN(9)-4), exponent)
			}
			return math.Ldexp(random.NormFloat64(), exponent-random.IntN(1+i%5*10))
		}
		a, b, s := Point{coordinate(), coordinate()}, Point{coordinate(), coordinate()}, float64(random.IntN(9)-4)/2
		c := Point{nudge(random, a.X+s*(b.X-a.X)), nudge(random, a.Y+s*(b.Y-a.Y))}
		want := orientRational(a, b, c)
		seen[want]++
		if Orient(a, b, c) != want || orientExact(a, b, c) != want {
			t.Fatalf("%v %v %v: filter %d, exact %d, want %d", a, b, c, Orient(a, b, c), orientExact(a, b, c), want)
		}
	}
	if min(seen[-1], seen[0], seen[1]) < 1000 {
		t.Errorf("too few of some outcome: %v", seen)
	}
}

func TestOrientTurnsLeft(t *testing.T) {
	if got := orientRational(Point{0, 0}, Point{1, 0}, Point{0, 1}); got != 1 {
		t.Errorf("got %d, want 1", got)
	}
}

func TestDistAtEveryScale(t *testing.T) {
	for exponent := -1060; exponent < 1020; exponent += 7 {
		got := Dist(Point{}, Point{math.Ldexp(3, exponent), math.Ldexp(-4, exponent)})
		if want := math.Ldexp(5, exponent); got != want {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

func TestInCircleIsNeverSureOfAFalsehood(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	sure := 0
	for range 3000 {
		var p [4]Point
		for i := range p {
			y, x := math.Sincos(1.5 * (float64(i) + random.Float64()))
			r := 1 + math.Ldexp(random.NormFloat64(), -45-random.IntN(10))
			p[i] = Point{r * x, r * y}
		}
		if !surelyInCircle(p[0], p[1], p[2], p[3]) {
			continue
		}
		sure++
		if inCircleRational(p[0], p[1], p[2], p[3]) <= 0 {
			t.Fatalf("%v is not in the circle", p)
		}
	}
	if sure < 300 {
		t.Errorf("sure only %d times", sure)
	}
}

func TestPseudoAngleOnTheAxes(t *testing.T) {
	minusZero := math.Copysign(0, -1)
	for want, vectors := range map[uint32][]Point{
		0: {{1, 0}, {1, minusZero}}, 1 << 30: {{0, 1}, {minusZero, 1}}, 1 << 31: {{-1, 0}, {-1, minusZero}},
		3 << 30: {{0, -1}}, math.MaxUint32: {{1, -1e-300}},
	} {
		for _, v := range vectors {
			if got := PseudoAngle(v.X, v.Y); got != want {
				t.Errorf("%v: got %d, want %d", v, got, want)
			}
		}
	}
}

func TestSumKeepsSmallTerms(t *testing.T) {
	var s Sum
	s.Add(1)
	for range 1024 {
		s.Add(0x1p-60)
	}
	if got := s.Value(); got != 1+0x1p-50 {
		t.Errorf("got %v", got)
	}
}

package family

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
)

func generate(t *testing.T, name string, n int, seed uint64) []geom.Point {
	t.Helper()
	points, err := Generate(name, n, seed)
	if err != nil {
		t.Fatal(err)
	}
	return points
}

func TestEveryFamilyGivesNDistinctPoints(t *testing.T) {
	for _, name := range Names() {
		if Describe(name) == "" {
			t.Errorf("%s has no description", name)
		}
		for _, n := range []int{1, 2, 3, 4, 7, 14, 33, 63, 64, 127, 128, 1000, 5000} {
			points := generate(t, name, n, uint64(n))
			distinct := map[geom.Point]bool{}
			for _, p := range points {
				distinct[p] = true
			}
			if len(points) != n || len(distinct) != n {
				t.Errorf("%s: %d points, %d distinct, want %d", name, len(points), len(distinct), n)
			}
		}
	}
}

// Published timings name a family, a size and a seed, so these digests must hold on every platform, for good.
func TestPointsNeverChange(t *testing.T) {
	digests := map[string]string{
		"uniform":   "a2c4886037b1d82a",
		"normal":    "5c4828e493956242",
		"clustered": "51b12a71b5fb292b",
		"grid":      "322d9e8beaab5049",
		"lattice":   "3e63b19587eec6d8",
		"circle":    "7a17f794e3c32692",
		"wheel":     "00fdcc34b8138e15",
		"ring":      "9cf40ab7b5606d29",
		"clearings": "9eee38306c2674d7",
		"tracks":    "e1238d7edb055f4c",
		"contours":  "00348ecd837eb3ef",
		"lake":      "dc93b7036db1494e",
	}
	for _, name := range Names() {
		hash := sha256.New()
		if err := binary.Write(hash, binary.LittleEndian, generate(t, name, 1000, 1)); err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprintf("%.8x", hash.Sum(nil)); got != digests[name] {
			t.Errorf("%q: %q, want %q", name, got, digests[name])
		}
	}
}

func TestSeedMattersToRandomFamiliesOnly(t *testing.T) {
	for _, name := range Names() {
		fixed := name == "grid" || name == "circle" || name == "wheel"
		if same := slices.Equal(generate(t, name, 50, 1), generate(t, name, 50, 2)); same != fixed {
			t.Errorf("%s: two seeds agree: %v", name, same)
		}
	}
}

func TestBadRequests(t *testing.T) {
	for name, n := range map[string]int{"spiral": 10, "uniform": 0, "wheel": -1} {
		if _, err := Generate(name, n, 1); err == nil {
			t.Errorf("%s with %d points was accepted", name, n)
		}
	}
}

func TestUniformFillsItsSquareEvenly(t *testing.T) {
	const cells, each = 16, 200
	var counts [cells * cells]float64
	for _, p := range generate(t, "uniform", len(counts)*each, 3) {
		counts[int(p.X*cells/side)*cells+int(p.Y*cells/side)]++
	}
	chi2 := 0.0
	for _, count := range counts {
		chi2 += (count - each) * (count - each) / each
	}
	// With 255 degrees of freedom the standard deviation is 22.6.
	if chi2 < 165 || chi2 > 345 {
		t.Errorf("chi-squared is %.0f, want about 255", chi2)
	}
}

func TestNormalHasItsSpread(t *testing.T) {
	const n = 20000
	inside := 0.0
	for _, p := range generate(t, "normal", n, 3) {
		if geom.Dist(p, geom.Point{X: side / 2, Y: side / 2}) < side/8 {
			inside++
		}
	}
	if want := 1 - math.Exp(-0.5); math.Abs(inside/n-want) > 0.015 {
		t.Errorf("%.3f of the points lie within one sigma, want %.3f", inside/n, want)
	}
}

func TestGridAndWheelOrder(t *testing.T) {
	if got, want := fmt.Sprint(generate(t, "grid", 5, 0)), "[{0 0} {1 0} {2 0} {0 1} {1 1}]"; got != want {
		t.Errorf("grid is %s, want %s", got, want)
	}
	want := append(generate(t, "circle", 13, 0), geom.Point{})
	if got := generate(t, "wheel", 14, 0); !slices.Equal(got, want) {
		t.Errorf("wheel is %v, want %v", got, want)
	}
}

func TestRingHasARimAndAHub(t *testing.T) {
	for i, p := range generate(t, "ring", 43, 5) {
		radius := geom.Dist(p, geom.Point{})
		if i < 40 && math.Abs(radius-ringRadius) > 1 || i >= 40 && radius > 0.15*ringRadius {
			t.Errorf("point %d lies at radius %.0f", i, radius)
		}
	}
}

func TestPortableFunctionsAgreeWithMath(t *testing.T) {
	r := newRandom(1)
	for range 2000 {
		x := r.within(7)
		if sin, cos := sincos(x); math.Abs(sin-math.Sin(x)) > 3e-16 || math.Abs(cos-math.Cos(x)) > 3e-16 {
			t.Fatalf("sincos(%v) = %v, %v", x, sin, cos)
		}
		if got := log(math.Exp(x)); math.Abs(got-x) > 2e-15 {
			t.Fatalf("log(exp(%v)) = %v", x, got)
		}
	}
}

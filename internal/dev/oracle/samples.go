package oracle

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
)

// Kinds names the samples. Most are degenerate on purpose.
var Kinds = []string{"uniform", "lattice", "runs", "cocircular", "rim", "clusters", "thin", "scales", "chains"}

// Sample returns n distinct points of a kind, not all on one line.
func Sample(kind string, n int, seed uint64) []geom.Point {
	random := rand.New(rand.NewPCG(seed, uint64(n)))
	draw := sampler(kind, n, random)
	for {
		var points []geom.Point
		for len(points) < n {
			if p := draw(len(points)); !slices.Contains(points, p) {
				points = append(points, p)
			}
		}
		if _, flat := geom.Hull(points); !flat {
			return points
		}
	}
}

func sampler(kind string, n int, random *rand.Rand) func(i int) geom.Point {
	whole := func(n int) float64 { return float64(random.IntN(n)) }
	switch kind {
	case "lattice":
		side := int(math.Sqrt(float64(n))*1.2) + 1
		return func(int) geom.Point { return geom.Point{X: whole(side), Y: whole(side)} }
	case "runs": // on a few lines, upright and slanting
		return func(int) geom.Point {
			t := whole(n)
			return []geom.Point{{X: t}, {X: t, Y: t}, {X: 3, Y: t}, {X: 2 * t, Y: float64(n) - t}}[random.IntN(4)]
		}
	case "cocircular": // exactly so, on circles of radius 65k
		return func(int) geom.Point {
			p := [][2]float64{{0, 65}, {16, 63}, {25, 60}, {33, 56}, {39, 52}, {0, 0}}[random.IntN(6)]
			k, first := 1+whole(1+n/24), random.IntN(2)
			return geom.Point{X: k * p[first] * (2*whole(2) - 1), Y: k * p[1-first] * (2*whole(2) - 1)}
		}
	case "rim": // a nearly regular polygon round a few points, which leaves holes
		rim, jitter := n-1-random.IntN(1+n/8), 0.02*whole(2)
		return func(i int) geom.Point {
			if i >= rim {
				return geom.Point{X: 0.1 * random.NormFloat64() * float64(i-rim), Y: 0.1 * random.Float64() * float64(i-rim)}
			}
			y, x := math.Sincos(2 * math.Pi * (float64(i) + jitter*random.Float64()) / float64(rim))
			return geom.Point{X: x, Y: y}
		}
	case "clusters":
		return func(int) geom.Point {
			k := whole(3)
			return geom.Point{X: 1e4*k + random.NormFloat64(), Y: 3e3*k*k + random.NormFloat64()}
		}
	case "thin": // collinear but for rounding
		return func(int) geom.Point {
			t := random.Float64()
			return geom.Point{X: t, Y: 0.3*t + 0.1 + 0.2*float64(random.IntN(n)/(n-1))}
		}
	case "chains": // dense rows and steps, far apart, with collinear runs and ties
		rows, gap := 2+random.IntN(2), 1+whole(2*n)
		return func(int) geom.Point {
			row, t := whole(rows), whole(n/rows+2)
			return geom.Point{X: 2*t + row, Y: gap*row + float64(random.IntN(4)/3) + math.Abs(t-3)*float64(int(row)%2)/2}
		}
	case "scales":
		return func(int) geom.Point {
			scale := math.Ldexp(1, -random.IntN(60))
			return geom.Point{X: scale * random.NormFloat64(), Y: scale * random.NormFloat64()}
		}
	}
	return func(int) geom.Point { return geom.Point{X: random.Float64(), Y: random.Float64()} }
}

// EachSample calls visit with so many samples of each kind, their sizes running from least to most.
func EachSample(count, least, most int, visit func(name string, points []geom.Point)) {
	for _, kind := range Kinds {
		for seed := range count {
			n := least + (most-least)*seed/max(1, count-1)
			visit(fmt.Sprintf("%s, %d points, seed %d", kind, n, seed), Sample(kind, n, uint64(seed)))
		}
	}
}

package oracle

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
)

// scaleBits is the precision of a [Scale]. No two sums of the samples' lengths are near enough to need half of it.
const scaleBits = 3000

// Scale weighs triangles in whole multiples of 2^-3000.
type Scale struct {
	points  []geom.Point
	lengths map[geom.Edge]*big.Int
}

// NewScale returns a scale for triangles of these points.
func NewScale(points []geom.Point) *Scale { return &Scale{points, map[geom.Edge]*big.Int{}} }

// Length returns that of an edge, rounded down.
func (s *Scale) Length(e geom.Edge) *big.Int {
	if s.lengths[e] == nil {
		whole := func(v float64) *big.Int {
			n, _ := new(big.Float).SetMantExp(big.NewFloat(v), scaleBits).Int(nil)
			return n
		}
		a, b := s.points[e[0]], s.points[e[1]]
		x, y := new(big.Int).Sub(whole(a.X), whole(b.X)), new(big.Int).Sub(whole(a.Y), whole(b.Y))
		s.lengths[e] = x.Sqrt(x.Add(x.Mul(x, x), y.Mul(y, y)))
	}
	return s.lengths[e]
}

// Weigh returns the total perimeter of the triangles.
func (s *Scale) Weigh(triangles []geom.Triangle) *big.Int {
	total := new(big.Int)
	for _, t := range triangles {
		for _, e := range Sides(t) {
			total.Add(total, s.Length(geom.Edge{min(e[0], e[1]), max(e[0], e[1])}))
		}
	}
	return total
}

// Order returns the sign of a - b, or 0 if they differ by no more than the rounding of a million lengths.
func Order(a, b *big.Int) int {
	if d := new(big.Int).Sub(a, b); d.BitLen() > 20 {
		return d.Sign()
	}
	return 0
}

// Extremes returns the least and the greatest total perimeter among the triangulations of a face, or nil.
func (s *Scale) Extremes(face *geom.Face) (least, most *big.Int) {
	each := func(visit func([]geom.Triangle)) { FaceTriangulations(face, visit) }
	if face.Complete {
		each = func(visit func([]geom.Triangle)) { Triangulations(face.Points, visit) }
	}
	each(func(triangles []geom.Triangle) {
		weight := s.Weigh(triangles)
		if least == nil || weight.Cmp(least) < 0 {
			least = weight
		}
		if most == nil || weight.Cmp(most) > 0 {
			most = weight
		}
	})
	return least, most
}

// TiedKinds names the samples whose best triangulations are tied, or would be but for rounding.
var TiedKinds = []string{"regular", "wheel", "hub", "turned", "tenths", "specks", "lattice", "runs", "scales"}

// TiedSample is like [Sample], and knows those kinds too.
func TiedSample(kind string, n int, seed uint64) []geom.Point {
	random := rand.New(rand.NewPCG(seed, uint64(n)))
	turn := float64(seed%2) * random.Float64()
	ring := func(n int, radius float64) (points []geom.Point) {
		for i := range n {
			y, x := math.Sincos(turn + 2*math.Pi*float64(i)/float64(n))
			points = append(points, geom.Point{X: radius * x, Y: radius * y})
		}
		return points
	}
	grid := func(u geom.Point) (points []geom.Point) {
		side := int(math.Ceil(math.Sqrt(float64(n))))
		for k := range n {
			i, j := float64(k%side), float64(k/side)
			points = append(points, geom.Point{X: i*u.X - j*u.Y, Y: i*u.Y + j*u.X})
		}
		return points
	}
	switch inner := 2 + random.IntN(1+n/6); kind {
	case "regular":
		return ring(n, 1)
	case "wheel":
		return append(ring(n-1, 1), geom.Point{})
	case "hub":
		return slices.Concat(ring(n-inner, 1), ring(inner, 0.05+0.3*random.Float64()))
	case "specks": // the inner ring weighs less than the rounding of the outer
		return slices.Concat(ring(n/3+1, 1), ring(n-n/3-1, math.Ldexp(1, -30-random.IntN(600))))
	case "turned":
		y, x := math.Sincos(random.Float64())
		return grid(geom.Point{X: x, Y: y})
	case "tenths":
		return grid(geom.Point{X: 0.1, Y: 0.1 * float64(random.IntN(4))})
	}
	return Sample(kind, n, seed)
}

// EachTiedSample is like [EachSample], for those kinds.
func EachTiedSample(count, least, most int, visit func(name string, points []geom.Point)) {
	for _, kind := range TiedKinds {
		for seed := range count {
			n := least + (most-least)*seed/max(1, count-1)
			visit(fmt.Sprintf("%s, %d points, seed %d", kind, n, seed), TiedSample(kind, n, uint64(seed)))
		}
	}
}

// ExactOptima returns the edges of each triangulation of a face that none betters by any amount.
func ExactOptima(face *geom.Face, heaviest bool) (optima [][]geom.Edge) {
	var best *big.Int
	scale, better := NewScale(face.Points), map[bool]int{false: -1, true: 1}[heaviest]
	FaceTriangulations(face, func(triangles []geom.Triangle) {
		weight := scale.Weigh(triangles)
		if best == nil || Order(weight, best) == better {
			best, optima = weight, nil
		}
		if Order(weight, best) == 0 {
			optima = append(optima, Edges(triangles))
		}
	})
	return optima
}

package region

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
)

// tangle returns segments that cross, most of them awkwardly.
func tangle(seed uint64) (points []geom.Point, segments []geom.Edge) {
	random := rand.New(rand.NewPCG(seed, 1))
	ends := func() (a, b geom.Point) {
		u, v, w, x := random.Float64(), random.Float64(), random.Float64(), random.Float64()
		switch y, z := math.Sincos(math.Pi * u); seed % 6 {
		case 0: // a lattice, with overlaps and exactly concurrent lines
			return geom.Point{X: math.Floor(5 * u), Y: math.Floor(5 * v)}, geom.Point{X: math.Floor(5 * w), Y: math.Floor(5 * x)}
		case 1: // concurrent but for rounding
			return geom.Point{X: 0.3 + v*y, Y: 0.7 + v*z}, geom.Point{X: 0.3 - w*y, Y: 0.7 - w*z}
		case 2: // the same, at the origin
			return geom.Point{X: v * y, Y: v * z}, geom.Point{X: -w * y, Y: -w * z}
		case 3: // collinear but for rounding
			return geom.Point{X: u, Y: 0.3*u + 0.1}, geom.Point{X: v, Y: 0.3*v + 0.1}
		case 4: // a few units of rounding across
			return geom.Point{X: 1 + u*4e-15, Y: 1 + v*4e-15}, geom.Point{X: 1 + w*4e-15, Y: 1 + x*4e-15}
		}
		return geom.Point{X: 5e5 + u, Y: 5e6 + v}, geom.Point{X: 5e5 + w, Y: 5e6 + x}
	}
	for i := range 2 + random.Int32N(16) {
		a, b := ends()
		points, segments = append(points, a, b), append(segments, geom.Edge{2 * i, 2*i + 1})
	}
	return points, segments
}

func TestSplittingLeavesNoCrossing(t *testing.T) {
	for seed := range uint64(600) {
		points, segments := tangle(seed)
		crossed := slices.ContainsFunc(segments, func(e geom.Edge) bool { return oracle.Crossed(points, e, segments) })
		if _, err := Resolve(points, Constraints{Breaklines: segments}, false); err != nil && !crossed ||
			err == nil && crossed && seed%6 != 0 && seed%6 != 4 { // there a crossing may be at a point
			t.Errorf("seed %d: got %v", seed, err)
		}
		layout, err := Resolve(points, Constraints{Breaklines: segments}, true)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for _, c := range layout.Crossings {
			if slices.Contains(points, c.Point) {
				t.Fatalf("seed %d: %v is not new", seed, c)
			}
			points = append(points, c.Point)
		}
		for _, e := range layout.Walls {
			if oracle.Crossed(points, e, layout.Walls) || !oracle.Clear(points, e[0], e[1]) {
				t.Fatalf("seed %d: %v crosses a constrained edge or passes over a point", seed, e)
			}
		}
		for _, e := range segments {
			if !followed(points, layout.Walls, points[e[0]], points[e[1]]) {
				t.Fatalf("seed %d: no constraints follow %v", seed, e)
			}
		}
	}
}

// followed reports whether constrained edges lead from a to b close by the line through them.
func followed(points []geom.Point, constraints []geom.Edge, a, b geom.Point) bool {
	room := 1e-13 * max(1, math.Abs(a.Y)) * geom.Dist(a, b)
	reached := map[geom.Point]bool{a: true}
	for size := 0; size < len(reached); {
		size = len(reached)
		for _, e := range constraints {
			if p := points[e[1]]; reached[points[e[0]]] && math.Abs((b.X-a.X)*(p.Y-a.Y)-(b.Y-a.Y)*(p.X-a.X)) <= room {
				reached[p] = true
			}
		}
	}
	return reached[b]
}

func TestAFenceEnclosesWhatCannotBeReached(t *testing.T) {
	// Three squares, one in the other, and a breakline that divides the ring between the outer two.
	var points []geom.Point
	var fence []geom.Edge
	for k := range int32(3) {
		r := float64(3 - k)
		points = append(points, []geom.Point{{X: -r, Y: -r}, {X: r, Y: -r}, {X: r, Y: r}, {X: -r, Y: r}}...)
		for i := range int32(4) {
			fence = append(fence, geom.Edge{4*k + i, 4*k + (i+1)%4})
		}
	}
	for _, c := range []struct {
		holes     []geom.Point
		triangles int
	}{
		{nil, 18}, {[]geom.Point{{X: 9}}, 18}, {[]geom.Point{{}}, 16},
		{[]geom.Point{{X: 2.5}}, 10}, {[]geom.Point{{X: 1.5}, {}}, 8},
	} {
		constraints := Constraints{[]geom.Edge{{0, 4}, {2, 6}}, []Region{{Fence: fence, Holes: c.holes}}}
		if layout, err := Resolve(points, constraints, false); err != nil || layout.Triangles != c.triangles {
			t.Errorf("holes %v: got %+v, %v, want %d triangles", c.holes, layout, err, c.triangles)
		}
	}
}

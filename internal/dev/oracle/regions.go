package oracle

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
)

// Outlines are untidy constraints that do not cross: they touch, overlap, double back and pass over points.
type Outlines struct {
	Lines    []geom.Edge
	Polygons [][][]int32
	Segments []geom.Edge // the lines, and the sides of the polygons
}

// RandomOutlines has polygons for two seeds in three.
func RandomOutlines(points []geom.Point, seed uint64) (o Outlines) {
	random, n := rand.New(rand.NewPCG(seed, 13)), int32(len(points))
	take := func(edges ...geom.Edge) bool {
		all := slices.Concat(o.Segments, edges)
		if slices.ContainsFunc(edges, func(e geom.Edge) bool { return Crossed(points, e, all) }) {
			return false
		}
		o.Segments = all
		return true
	}
	ring := func() []int32 {
		for {
			ring, sides := make([]int32, 3+random.IntN(4)), []geom.Edge{}
			for i := range ring {
				ring[i] = random.Int32N(n)
			}
			for i, a := range ring {
				sides = append(sides, geom.Edge{a, ring[(i+1)%len(ring)]})
			}
			if take(sides...) {
				return ring
			} else if random.IntN(200) == 0 {
				return nil
			}
		}
	}
	if seed%3 == 1 { // the hull, with holes and islands
		hull, _ := geom.Hull(points)
		take(geom.HullFace(points, hull).Boundary...)
		o.Polygons = [][][]int32{{hull}}
		for range 1 + random.IntN(3) {
			o.Polygons[0] = append(o.Polygons[0], ring())
		}
	}
	for i := 0; seed%3 == 2 && i < 1+random.IntN(3); i++ {
		o.Polygons = append(o.Polygons, [][]int32{ring(), ring()})
	}
	for range 1 + random.Int32N(n/2+1) {
		if e := (geom.Edge{random.Int32N(n), random.Int32N(n)}); take(e) {
			o.Lines = append(o.Lines, e)
		}
	}
	return o
}

// Holds reports whether the centroid of a triangle lies in the region, by the sides that a ray from it crosses.
func (o Outlines) Holds(points []geom.Point, t geom.Triangle) bool {
	exact := func(v float64) *big.Rat { return new(big.Rat).SetFloat64(v) }
	offset := func(v int32) (x, y *big.Rat) { // from the centroid, times three
		x, y = new(big.Rat), new(big.Rat)
		for _, corner := range t {
			x.Add(x, exact(points[v].X)).Sub(x, exact(points[corner].X))
			y.Add(y, exact(points[v].Y)).Sub(y, exact(points[corner].Y))
		}
		return x, y
	}
	return o.Polygons == nil || slices.ContainsFunc(o.Polygons, func(rings [][]int32) (odd bool) {
		for _, ring := range rings {
			for i, a := range ring {
				ax, ay := offset(a)
				bx, by := offset(ring[(i+1)%len(ring)])
				if rises := by.Sign() > 0; rises != (ay.Sign() > 0) && rises == (ax.Mul(ax, by).Cmp(bx.Mul(bx, ay)) > 0) {
					odd = !odd
				}
			}
		}
		return odd
	})
}

// Triangulations calls visit with the region's part of each triangulation that crosses no segment.
func (o Outlines) Triangulations(points []geom.Point, visit func([]geom.Triangle)) {
	inside := map[geom.Triangle]bool{}
	allowed := slices.DeleteFunc(EmptyTriangles(points), func(t geom.Triangle) bool {
		sides := Sides(t)
		return slices.ContainsFunc(sides[:], func(e geom.Edge) bool { return Crossed(points, e, o.Segments) })
	})
	for _, t := range allowed {
		inside[t] = o.Holds(points, t)
	}
	triangulations(points, allowed, func(all []geom.Triangle) {
		visit(slices.DeleteFunc(slices.Clone(all), func(t geom.Triangle) bool { return !inside[t] }))
	})
}

// Required returns those of the triangles' edges that are parts of segments.
func (o Outlines) Required(points []geom.Point, triangles []geom.Triangle) []geom.Edge {
	return slices.DeleteFunc(Edges(triangles), func(e geom.Edge) bool {
		return !slices.ContainsFunc(o.Segments, func(s geom.Edge) bool {
			on := func(v int32) bool {
				return v == s[0] || v == s[1] || !Clear([]geom.Point{points[s[0]], points[s[1]], points[v]}, 0, 1)
			}
			return on(e[0]) && on(e[1])
		})
	})
}

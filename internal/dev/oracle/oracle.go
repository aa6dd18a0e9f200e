// Package oracle holds the slow, obvious methods against which the tests check the fast ones.
package oracle

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
)

// Clear reports whether the segment ab passes over no point.
func Clear(points []geom.Point, a, b int32) bool {
	pa, pb := points[a], points[b]
	return !slices.ContainsFunc(points, func(p geom.Point) bool {
		return p != pa && p != pb && geom.Orient(pa, pb, p) == 0 &&
			min(pa.X, pb.X) <= p.X && p.X <= max(pa.X, pb.X) && min(pa.Y, pb.Y) <= p.Y && p.Y <= max(pa.Y, pb.Y)
	})
}

// Segments returns every segment that passes over no point, the lesser end first.
func Segments(points []geom.Point) (edges []geom.Edge) {
	for a := range int32(len(points)) {
		for b := a + 1; int(b) < len(points); b++ {
			if Clear(points, a, b) {
				edges = append(edges, geom.Edge{a, b})
			}
		}
	}
	return edges
}

// Empty reports whether t turns left, and holds no point but its corners even on its sides.
func Empty(points []geom.Point, t geom.Triangle) bool {
	a, b, c := points[t[0]], points[t[1]], points[t[2]]
	return geom.Orient(a, b, c) > 0 && !slices.ContainsFunc(points, func(p geom.Point) bool {
		return p != a && p != b && p != c &&
			geom.Orient(a, b, p) >= 0 && geom.Orient(b, c, p) >= 0 && geom.Orient(c, a, p) >= 0
	})
}

// EmptyTriangles returns every empty triangle, the least corner first.
func EmptyTriangles(points []geom.Point) (triangles []geom.Triangle) {
	n := int32(len(points))
	for a := range n {
		for b := a + 1; b < n; b++ {
			for c := a + 1; c < n; c++ {
				if t := (geom.Triangle{a, b, c}); Empty(points, t) {
					triangles = append(triangles, t)
				}
			}
		}
	}
	return triangles
}

// Outline returns the directed segments with no point on their right.
func Outline(points []geom.Point) (edges []geom.Edge) {
	for a, pa := range points {
		for b, pb := range points {
			if a != b && !slices.ContainsFunc(points, func(p geom.Point) bool { return geom.Orient(pa, pb, p) < 0 }) &&
				Clear(points, int32(a), int32(b)) {
				edges = append(edges, geom.Edge{int32(a), int32(b)})
			}
		}
	}
	return edges
}

// Sides returns the directed sides of a triangle.
func Sides(t geom.Triangle) [3]geom.Edge {
	return [3]geom.Edge{{t[0], t[1]}, {t[1], t[2]}, {t[2], t[0]}}
}

// Edges returns the sides of the triangles, once each with the lesser end first, in order.
func Edges(triangles []geom.Triangle) []geom.Edge {
	set := map[geom.Edge]bool{}
	for _, t := range triangles {
		for _, e := range Sides(t) {
			set[geom.Edge{min(e[0], e[1]), max(e[0], e[1])}] = true
		}
	}
	return slices.SortedFunc(maps.Keys(set), CompareEdges)
}

// CompareEdges orders edges by their ends.
func CompareEdges(e, f geom.Edge) int { return slices.Compare(e[:], f[:]) }

// Weight returns the total length of the triangles' edges.
func Weight(points []geom.Point, triangles []geom.Triangle) (weight float64) {
	for _, e := range Edges(triangles) {
		weight += math.Hypot(points[e[0]].X-points[e[1]].X, points[e[0]].Y-points[e[1]].Y)
	}
	return weight
}

// Crossed reports whether e crosses one of the edges.
func Crossed(points []geom.Point, e geom.Edge, edges []geom.Edge) bool {
	return slices.ContainsFunc(edges, func(f geom.Edge) bool {
		return geom.Crosses(points[e[0]], points[e[1]], points[f[0]], points[f[1]])
	})
}

// Triangulations calls visit with every triangulation of distinct points that are not all on one line. It tries each
// empty triangle on some side that still lacks one.
func Triangulations(points []geom.Point, visit func([]geom.Triangle)) {
	triangulations(points, EmptyTriangles(points), visit)
}

func triangulations(points []geom.Point, allowed []geom.Triangle, visit func([]geom.Triangle)) {
	on := map[geom.Edge][]geom.Triangle{}
	for _, t := range allowed {
		for _, e := range Sides(t) {
			on[e] = append(on[e], t)
		}
	}
	var grow func(front, placed []geom.Edge, chosen []geom.Triangle)
	grow = func(front, placed []geom.Edge, chosen []geom.Triangle) {
		if len(front) == 0 {
			visit(chosen)
			return
		}
		for _, t := range on[front[0]] {
			sides := Sides(t)
			if slices.ContainsFunc(sides[:], func(e geom.Edge) bool { return Crossed(points, e, placed) }) {
				continue
			}
			rest := slices.Clone(front)
			for _, e := range sides {
				if i := slices.Index(rest, e); i >= 0 {
					rest = slices.Delete(rest, i, i+1)
				} else {
					rest = append(rest, geom.Edge{e[1], e[0]})
				}
			}
			grow(rest, append(placed, sides[:]...), append(chosen, t))
		}
	}
	grow(Outline(points), nil, nil)
}

// Extremes returns the least and the greatest weight of a triangulation.
func Extremes(points []geom.Point) (least, most float64) {
	least = math.Inf(1)
	Triangulations(points, func(triangles []geom.Triangle) {
		weight := Weight(points, triangles)
		least, most = min(least, weight), max(most, weight)
	})
	return least, most
}

// Check returns an error unless the triangles triangulate the distinct points. Triangles that turn left, and whose
// sides cancel everywhere but on the hull, cover it exactly once.
func Check(points []geom.Point, triangles []geom.Triangle) error {
	sides, used := map[geom.Edge]bool{}, map[int32]bool{}
	for _, t := range triangles {
		if geom.Orient(points[t[0]], points[t[1]], points[t[2]]) <= 0 {
			return fmt.Errorf("triangle %v does not turn left", t)
		}
		for _, e := range Sides(t) {
			if sides[e] {
				return fmt.Errorf("two triangles lie on the left of %v", e)
			}
			sides[e], used[e[0]] = true, true
		}
	}
	hull, _ := geom.Hull(points)
	for _, e := range geom.HullFace(points, hull).Boundary {
		if !sides[e] {
			return fmt.Errorf("hull edge %v has no triangle", e)
		}
		sides[geom.Edge{e[1], e[0]}] = true
	}
	for e := range sides {
		if !sides[geom.Edge{e[1], e[0]}] {
			return fmt.Errorf("edge %v has no triangle on its right", e)
		}
	}
	if len(used) != len(points) {
		return errors.New("a point is in no triangle")
	}
	return nil
}

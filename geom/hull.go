package geom

import (
	"cmp"
	"slices"
)

// Hull returns the points on the convex hull of distinct points, counter-clockwise from the leftmost, those along
// its sides included. If all lie on one line it returns them in order along it, and flat is true.
func Hull(points []Point) (hull []int32, flat bool) {
	order := outerPoints(points)
	slices.SortFunc(order, func(i, j int32) int {
		return cmp.Or(cmp.Compare(points[i].X, points[j].X), cmp.Compare(points[i].Y, points[j].Y))
	})
	if len(order) < 3 {
		return order, true
	}
	first, last := points[order[0]], points[order[len(order)-1]]
	if !slices.ContainsFunc(order, func(i int32) bool { return Orient(first, last, points[i]) != 0 }) {
		return order, true
	}
	for range 2 {
		base := len(hull)
		for _, i := range order {
			for n := len(hull); n > base+1 && Orient(points[hull[n-2]], points[hull[n-1]], points[i]) < 0; n-- {
				hull = hull[:n-1]
			}
			hull = append(hull, i)
		}
		hull = hull[:len(hull)-1]
		slices.Reverse(order)
	}
	return hull, false
}

// outerPoints leaves out the points strictly inside a polygon of eight extreme ones, to spare the sort.
func outerPoints(points []Point) []int32 {
	if len(points) == 0 {
		return nil
	}
	directions := [8]Point{{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}
	var extreme [8]Point
	var reach [8]float64
	// Any of the points will do for corners, so a sample is enough.
	for i := 0; i < len(points); i += 1 + len(points)>>16 {
		for k, d := range directions {
			if r := d.X*points[i].X + d.Y*points[i].Y; i == 0 || r > reach[k] {
				extreme[k], reach[k] = points[i], r
			}
		}
	}
	corners := slices.Compact(append(extreme[:], extreme[0]))
	var outer []int32
	for i, p := range points {
		inside := len(corners) > 3
		for k := 1; inside && k < len(corners); k++ {
			inside = Orient(corners[k-1], corners[k], p) > 0
		}
		if !inside {
			outer = append(outer, int32(i))
		}
	}
	return outer
}

package input

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/plane/query"
)

// surfacePoints is how many points round a place make its surface.
const surfacePoints = 24

// interpolateHeights returns a height for each place: on the Delaunay triangles of the points nearest to it, or, beyond
// those, that of the nearest point.
func interpolateHeights(points []geom.Point, z []float64, places []geom.Point) []float64 {
	rows := make([]int32, len(points))
	for i := range rows {
		rows[i] = int32(i)
	}
	tree, _ := geom.NewTree(context.Background(), slices.Clone(points), rows, parallel.NewPool(1)) // it cannot fail
	heights, dist2 := make([]float64, len(places)), make([]float64, surfacePoints)
	for i, p := range places {
		near := slices.Collect(query.Within(tree, p, 0))
		if near == nil {
			tree.Nearest(p, dist2)
			near = slices.Collect(query.Within(tree, p, dist2[len(dist2)-1]))
		}
		for k, v := range near {
			near[k] = int(tree.IDs[v])
		}
		// Of repeated points, the first row counts.
		slices.SortFunc(near, func(a, b int) int {
			u, v := points[a], points[b]
			return cmp.Or(cmp.Compare(geom.Dist(u, p), geom.Dist(v, p)), cmp.Compare(u.X, v.X), cmp.Compare(u.Y, v.Y), a-b)
		})
		near = slices.CompactFunc(near, func(a, b int) bool { return points[a] == points[b] })
		heights[i] = interpolate(points, z, near[:min(len(near), surfacePoints)], p)
	}
	return heights
}

// interpolate takes distinct rows, the nearest first.
func interpolate(points []geom.Point, z []float64, rows []int, p geom.Point) float64 {
	near := make([]geom.Point, len(rows))
	for i, row := range rows {
		near[i] = points[row]
	}
	hull, _ := geom.Hull(near)
	triangles, _ := geom.HullFace(near, hull).Delaunay(context.Background()) // none if they are flat
	for _, t := range triangles {
		var sum, total float64
		inside := true
		for i, v := range t {
			b, c := near[t[(i+1)%3]], near[t[(i+2)%3]]
			area := max(0, (b.X-p.X)*(c.Y-p.Y)-(b.Y-p.Y)*(c.X-p.X))
			sum, total, inside = sum+area*z[rows[v]], total+area, inside && geom.Orient(b, c, p) >= 0
		}
		if height := sum / total; inside && math.Abs(height) <= math.MaxFloat64 {
			return height
		}
	}
	return z[rows[0]]
}

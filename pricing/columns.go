package pricing

import (
	"cmp"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
)

// column is a triangle, least corner first, with its reduced cost.
type column struct {
	corners geom.Triangle
	cost    int64
}

func newColumn(corners geom.Triangle, cost int64) column {
	return column{arrays.LeastFirst(corners), cost}
}

// cheapest returns up to limit distinct columns, in an order that does not depend on the one given.
func cheapest(columns []column, limit int) []column {
	slices.SortFunc(columns, func(x, y column) int {
		if x.cost != y.cost {
			return cmp.Compare(x.cost, y.cost)
		}
		return arrays.CompareTriangles(x.corners, y.corners)
	})
	columns = slices.Compact(columns)
	return columns[:min(limit, len(columns))]
}

func best(columns []column, limit int) []geom.Triangle {
	var triangles []geom.Triangle
	for _, c := range cheapest(columns, limit) {
		triangles = append(triangles, c.corners)
	}
	return triangles
}

// gather appends columns to those so far, and drops some that cannot be among the cheapest.
func gather(columns, more []column, limit int) []column {
	if columns = append(columns, more...); len(columns) > 2*limit {
		return cheapest(columns, limit)
	}
	return columns
}

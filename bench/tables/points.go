package main

import (
	"math/rand/v2"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
)

// gridSide is not in the paper. This one leaves about as many pairs with a point between them as its table 3 shows.
const gridSide = 1000

// gridPoints returns n distinct random points of the grid.
func gridPoints(n, seed int) (points []geom.Point) {
	random := rand.NewPCG(uint64(seed), uint64(n))
	for len(points) < n {
		p := geom.Point{X: float64(random.Uint64() % gridSide), Y: float64(random.Uint64() % gridSide)}
		if !slices.Contains(points, p) {
			points = append(points, p)
		}
	}
	return points
}

package pricing

import "github.com/mwtcg/mwtcg/internal/solve/empty"

// legs are the other two sides of a triangle on a half. Their shares add up to base, plus the stored share of each
// that runs up, plus the complement of that of each that runs down.
type legs struct {
	to, back empty.Half
	base     int64
}

func (t *legs) sum(share []int64) int64 {
	return t.base + (share[t.to.Edge()] ^ -t.to.Down()) + (share[t.back.Edge()] ^ -t.back.Down())
}

// sumLegsPortable sets the sum of each triangle's legs, and returns the least, or noTriangle.
func sumLegsPortable(triangles []legs, share, sums []int64) int64 {
	least, sums := int64(noTriangle), sums[:len(triangles)]
	for i := range triangles {
		sums[i] = triangles[i].sum(share)
		least = min(least, sums[i])
	}
	return least
}

// Package query finds the points of a k-d tree in a range.
package query

import (
	"iter"
	"math/bits"

	"github.com/mwtcg/mwtcg/geom"
)

// Where yields, in the tree's order, the index of each point in a leaf that can be reached through boxes that pass.
func Where(tree *geom.Tree, passes func(geom.Box) bool) iter.Seq[int] {
	return func(yield func(int) bool) {
		for node := 1; ; {
			if passes(tree.Boxes[node]) {
				if node < tree.Leaves() {
					node *= 2
					continue
				}
				for v, hi := tree.Range(node); v < hi; v++ {
					if !yield(v) {
						return
					}
				}
			}
			// On to the next sibling, of this node or of the nearest above that has one.
			if node = (node + 1) >> bits.TrailingZeros(uint(node+1)); node == 1 {
				return
			}
		}
	}
}

// Within yields the index of each point whose squared distance from a centre is at most dist2.
func Within(tree *geom.Tree, centre geom.Point, dist2 float64) iter.Seq[int] {
	return func(yield func(int) bool) {
		here := geom.Box{Min: centre, Max: centre}
		for v := range Where(tree, func(b geom.Box) bool { return b.Dist2(here) <= dist2 }) {
			if geom.Dist2(tree.Points[v], centre) <= dist2 && !yield(v) {
				return
			}
		}
	}
}

package skeleton

import (
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
)

// beta is the ratio of the discs' diameter to the edge's length. The theorem holds from
// sqrt(2·sqrt(3)+9)/3 = 1.176819... up.
const beta = 1.17682

// inBetaSkeleton reports whether the two discs of diameter beta·|ab| through a and b certainly hold no other point,
// even on their rims. Such an edge is in every optimal triangulation.
func inBetaSkeleton(tree *geom.Tree, a, b geom.Point) bool {
	length2 := geom.Dist2(a, b)
	if length2 < negligible {
		return false
	}
	// A point is in a disc if it sees ab under an angle whose cotangent is at most sqrt(beta²-1).
	cot := math.Sqrt(beta*beta - 1)
	inside := func(p geom.Point) bool {
		ux, uy, vx, vy := a.X-p.X, a.Y-p.Y, b.X-p.X, b.Y-p.Y
		return p != a && p != b && ux*vx+uy*vy <= cot*math.Abs(ux*vy-uy*vx)+0x1p-40*length2
	}
	return !anyWithin(tree, 1, a, beta*beta*length2*(1+0x1p-40), inside)
}

// anyWithin reports whether a point under the node passes the test. It may skip those beyond the squared distance.
func anyWithin(tree *geom.Tree, node int, a geom.Point, dist2 float64, test func(geom.Point) bool) bool {
	here := geom.Box{Min: a, Max: a}
	if tree.Boxes[node].Dist2(here) > dist2 {
		return false
	}
	if node >= tree.Leaves() {
		lo, hi := tree.Range(node)
		return slices.ContainsFunc(tree.Points[lo:hi], test)
	}
	first := 2*node + int(flag(tree.Boxes[2*node+1].Dist2(here) < tree.Boxes[2*node].Dist2(here)))
	return anyWithin(tree, first, a, dist2, test) || anyWithin(tree, first^1, a, dist2, test)
}

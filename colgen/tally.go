package colgen

import (
	"slices"

	"github.com/mwtcg/mwtcg/geom"
)

// tally adds up what the faces report, in a way that does not depend on their order.
type tally struct {
	stats  Stats
	points int       // in the tiles that are done
	slack  float64   // the largest relative gap of a polygon
	gaps   []float64 // the absolute gap of each other face
}

func (t *tally) count(more Stats) {
	t.stats.PolygonFaces += more.PolygonFaces
	t.stats.LPFaces += more.LPFaces
	t.stats.Candidates += more.Candidates
	t.stats.Columns += more.Columns
	t.stats.Rounds += more.Rounds
	t.stats.Nodes += more.Nodes
}

// bound returns the bound on the faces that have reported, given their weight and the gaps of those with holes.
func (t *tally) bound(weight, sense float64, gaps []float64) float64 {
	slices.Sort(gaps)
	var sum geom.Sum
	for _, gap := range gaps {
		sum.Add(gap)
	}
	// The constant covers the errors of the lengths, in the weight and in the faces' costs, and of this line.
	return weight - sense*((weight+sum.Value())*0x1p-48+weight*t.slack+sum.Value())
}

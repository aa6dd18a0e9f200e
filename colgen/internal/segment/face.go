package segment

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/colgen/internal/faces"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/skeleton"
)

const (
	// meanCostBits scales the first triangulation's mean cost to just under 2^9, which suits the engines' tolerances.
	meanCostBits = 9
	// maxCost keeps sums finite. A lower cost only weakens a bound, and no incumbent comes near it.
	maxCost = 0x1p100
)

// face is an independent part of the problem, with the best that is known of it. Indices refer to its own points.
type face struct {
	skeleton.Holed
	holed    bool
	fixed    []geom.Edge // its boundary, as a sorted set
	greedy   []geom.Triangle
	segments []geom.Edge // the variables, as a sorted set; they hold the greedy triangulation and an optimal one
	need     int         // how many of them a triangulation has
	cost     []float64   // the length times the sense and 2^exponent
	exponent int

	best  []int32 // the incumbent's segments
	upper float64 // its cost
	lower float64 // a bound on the cost of the optimum

	lpBound  float64   // a bound on the LP of the model; only for Integrality
	lpPrimal []float64 // an optimum of that LP, once there is one
}

func newFace(ctx context.Context, region skeleton.Holed, sense float64) (*face, error) {
	f := &face{Holed: region, fixed: sortedSet(region.Boundary)}
	size := len(f.Open)
	if n := len(f.Points); f.Complete {
		size = n*(n-1)/2 - len(f.fixed)
	}
	if size > MaxSegments {
		return nil, tooLarge(size, MaxSegments, "open segments in one face")
	}
	visible, err := f.Visible(ctx)
	if err != nil {
		return nil, err
	}
	open := sortedSet(f.Open)
	visible = slices.DeleteFunc(sortedSet(visible), func(e geom.Edge) bool { return !f.Complete && !holds(open, e) })
	err = f.start(ctx, visible, sense)
	return f, err
}

// start takes the greedy triangulation as the incumbent. It may use edges that a reduction deleted, which so return.
func (f *face) start(ctx context.Context, open []geom.Edge, sense float64) (err error) {
	if f.greedy, err = f.Greedy(ctx, nil); err != nil {
		return err
	}
	inner := f.innerEdges(f.greedy)
	f.segments, f.need = sortedSet(append(open, inner...)), len(inner)
	f.cost = make([]float64, len(f.segments))
	var typical float64
	for j, e := range f.segments {
		f.cost[j] = f.length(e)
		if holds(inner, e) {
			f.best, typical = append(f.best, int32(j)), typical+f.cost[j]
		}
	}
	if f.need == 0 {
		return nil
	}
	if sense < 0 {
		typical = max(typical, slices.Max(f.cost))
	}
	_, e := math.Frexp(typical / float64(f.need))
	f.exponent = meanCostBits - e
	for j, length := range f.cost {
		f.cost[j] = sense * min(maxCost, math.Ldexp(length, f.exponent))
	}
	f.upper = f.costOf(f.best)
	var least accumulator
	for _, c := range slices.Sorted(slices.Values(f.cost))[:f.need] {
		least.add(c)
	}
	f.lower = least.floor()
	f.lpBound = f.lower
	return nil
}

func (f *face) length(e geom.Edge) float64 { return geom.Dist(f.Points[e[0]], f.Points[e[1]]) }

func (f *face) innerEdges(triangles []geom.Triangle) []geom.Edge {
	return slices.DeleteFunc(sidesOf(triangles), func(e geom.Edge) bool { return holds(f.fixed, e) })
}

func (f *face) costOf(chosen []int32) float64 {
	var sum geom.Sum
	for _, j := range chosen {
		sum.Add(f.cost[j])
	}
	return sum.Value()
}

// unscale returns a cost in the units of the points.
func (f *face) unscale(cost float64) float64 { return math.Ldexp(cost, -f.exponent) }

// triangles returns the incumbent in the indices of the whole, after checking that it is a triangulation.
func (f *face) triangles(ctx context.Context) ([]geom.Triangle, error) {
	edges := make([]geom.Edge, len(f.best))
	for i, j := range f.best {
		edges[i] = f.segments[j]
	}
	triangles, err := f.Greedy(ctx, edges)
	if err != nil {
		return nil, err
	}
	if !slices.Equal(f.innerEdges(triangles), sortedSet(edges)) {
		return nil, fmt.Errorf("%w: the chosen segments are not a triangulation", faces.ErrInternal)
	}
	for i, t := range triangles {
		triangles[i] = f.wholeTriangle(t)
	}
	return triangles, nil
}

func (f *face) wholeTriangle(t geom.Triangle) geom.Triangle {
	return geom.Triangle{f.Whole(t[0]), f.Whole(t[1]), f.Whole(t[2])}
}

package geom_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/geom/internal/minplus"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
)

// bestOfRing is the textbook recurrence in whole numbers. It returns nil if there is no triangulation.
func bestOfRing(points []geom.Point, scale *oracle.Scale, ring []int32, heaviest bool) []geom.Triangle {
	type best struct {
		cost *big.Int
		apex int
	}
	n, better := len(ring), map[bool]int{false: -1, true: 1}[heaviest]
	table, sum := make([]best, n*n), new(big.Int)
	for i := n - 2; i >= 0; i-- {
		table[i*n+i+1].cost = new(big.Int)
		for j := i + 2; j < n; j++ {
			b := &table[i*n+j]
			for k := i + 1; k < j; k++ {
				left, right := table[i*n+k].cost, table[k*n+j].cost
				if left == nil || right == nil || geom.Orient(points[ring[i]], points[ring[k]], points[ring[j]]) <= 0 {
					continue
				}
				if sum.Add(left, right); b.cost == nil || sum.Cmp(b.cost) == better {
					*b = best{new(big.Int).Set(sum), k}
				}
			}
			if b.cost != nil {
				b.cost.Add(b.cost, scale.Length(geom.Edge{ring[i], ring[j]}))
			}
		}
	}
	var trace func(i, j int) []geom.Triangle
	trace = func(i, j int) []geom.Triangle {
		if k := table[i*n+j].apex; k > 0 {
			return slices.Concat([]geom.Triangle{{ring[i], ring[k], ring[j]}}, trace(i, k), trace(k, j))
		}
		return nil
	}
	return trace(0, n-1)
}

func cycle(from, n, first int) (ring []int32) {
	for i := range n {
		ring = append(ring, int32(from+(first+i)%n))
	}
	return ring
}

func TestRegularPolygonsAreSettledExactly(t *testing.T) {
	for seed := range 12 {
		n, heaviest := 20+7*seed, seed%3 == 0
		points := oracle.TiedSample("regular", n, uint64(seed))
		program, scale := geom.PolygonProgram{Heaviest: heaviest}, oracle.NewScale(points)
		polygon := geom.Polygon{Ring: cycle(0, n, 0), Complete: true}
		got, exact, err := program.Settle(t.Context(), points, &polygon, minplus.Effort{Patient: true}, nil)
		want := bestOfRing(points, scale, polygon.Ring, heaviest)
		if err != nil || !exact || oracle.Order(scale.Weigh(got), scale.Weigh(want)) != 0 {
			t.Errorf("%d corners, heaviest %t: not the optimum; exact %t; %v", n, heaviest, exact, err)
		}
	}
}

func TestWashersAreSettledExactly(t *testing.T) {
	for seed, size := range [][2]int{{24, 16}, {36, 18}, {31, 17}, {40, 10}, {30, 20}, {33, 11}, {42, 7}, {32, 16}} {
		outer, inner, heaviest := size[0], size[1], seed%3 == 2
		face := &geom.Face{Points: oracle.TiedSample("regular", outer, uint64(seed))}
		for _, p := range oracle.TiedSample("regular", inner, uint64(seed/2)) {
			face.Points = append(face.Points, geom.Point{X: p.X / float64(3+seed), Y: p.Y / float64(3+seed)})
		}
		hole := cycle(outer, inner, 0)
		slices.Reverse(hole)
		for _, ring := range [][]int32{cycle(0, outer, 0), hole} {
			face.Boundary = append(face.Boundary, geom.HullFace(nil, ring).Boundary...)
		}
		face.Open, _ = face.Visible(t.Context())
		annulus, _ := face.Annulus(t.Context(), nil)
		got, exact, err := annulus.Settle(t.Context(), heaviest, minplus.Effort{Patient: true})
		if err != nil || !exact || !oracle.Fills(face, got) {
			t.Fatalf("%v: exact %t; %v", size, exact, err)
		}
		// Every corner of a convex hole has an edge to the outer ring.
		scale, ties := oracle.NewScale(face.Points), 0
		for first := range outer {
			ring := slices.Concat(cycle(0, outer, first), []int32{int32(first)}, hole, hole[:1])
			if other := bestOfRing(face.Points, scale, ring, heaviest); other != nil {
				if order := oracle.Order(scale.Weigh(got), scale.Weigh(other)); order == 0 {
					ties++
				} else if order > 0 != heaviest {
					t.Errorf("%v, heaviest %t: a cut to corner %d does better", size, heaviest, first)
				}
			}
		}
		if ties == 0 {
			t.Errorf("%v: no cut has the same weight", size)
		}
	}
}

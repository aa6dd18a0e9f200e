package family

import (
	"math"

	"github.com/mwtcg/mwtcg/geom"
)

const ringRadius = 1e6

func circle(n int, _ *random) []geom.Point {
	points := make([]geom.Point, n)
	for i := range points {
		points[i].Y, points[i].X = sincos(2 * math.Pi * float64(i) / float64(n))
	}
	return points
}

func wheel(n int, r *random) []geom.Point { return append(circle(n-1, r), geom.Point{}) }

func ring(n int, r *random) []geom.Point {
	inner := min(1+n/16, 12)
	// A radius of n² keeps the rim convex when it is rounded to integers.
	radius := min(max(ringRadius, float64(n)*float64(n)), 0x1p52)
	set := newPointSet(n)
	set.addRing(r, geom.Point{}, radius, n-inner, inner)
	return set.points
}

// clearings lays square cells out as a grid. Each has a ring, and scattered points between that and its border.
func clearings(n int, r *random) []geom.Point {
	const cellPoints, cellSide, clearRadius = 64, 3 * ringRadius, 1.1 * ringRadius
	cells := grid(max(1, n/cellPoints), r)
	set := newPointSet(n)
	for i, cell := range cells {
		centre := geom.Point{X: float64(cell.X * cellSide), Y: float64(cell.Y * cellSide)}
		count := (n - len(set.points)) / (len(cells) - i)
		end := len(set.points) + count
		inner := min(1+r.below(5), 1+count/8)
		set.addRing(r, centre, ringRadius, min(17+2*r.below(8), count-inner), inner)
		for len(set.points) < end {
			x, y := r.within(cellSide/2), r.within(cellSide/2)
			if float64(x*x)+float64(y*y) > clearRadius*clearRadius {
				set.add(centre.X+x, centre.Y+y)
			}
		}
	}
	return set.points
}

// addRing adds a polygon whose corners stray by a hundredth of a side, then points within a tenth of its radius.
func (s *pointSet) addRing(r *random, centre geom.Point, radius float64, rim, inner int) {
	end := len(s.points) + rim + inner
	phase := r.within(0.5)
	for i := range rim {
		sin, cos := sincos(2 * math.Pi * (float64(i) + phase + r.within(0.01)) / float64(rim))
		s.add(centre.X+float64(radius*cos), centre.Y+float64(radius*sin))
	}
	for len(s.points) < end {
		s.add(centre.X+r.within(radius/10), centre.Y+r.within(radius/10))
	}
}

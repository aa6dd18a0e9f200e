package star

import (
	"math"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/rounding"
)

const (
	arcBits = 4
	arcSize = 1 << arcBits
)

// arc stands for a run of the rim: the offsets in its first and its last direction, drawn in to its nearest point. What
// is beyond a line from the centre has the whole run beyond it. A run of half a turn or more has the offsets 0.
type arc [2]geom.Point

// Beside returns the triangles on one side of the edge to Rim[i]: counter-clockwise of it if turn is 1, and clockwise
// if it is -1. They last until the next call.
//
// As their angle at the centre grows, that at the edge's other end shrinks. So each apex is the first point after the
// last that lies before the line through that one and the end.
func (s *Star) Beside(i int32, turn int) []Pair {
	points, n := s.points, len(s.points)
	if len(s.arcs[0]) == 0 && n > 8*arcSize {
		s.setArcs()
	}
	b, last := points[i], points[i]
	s.batch = s.batch[:0]
	for j := int(i) + turn; ; j += turn {
		if j = s.skip(j, turn, b, last); uint(j) >= uint(n) {
			j = s.skip(j-turn*n, turn, b, last) // which stops at b, if not before
		}
		c := points[j]
		if geom.Orient(s.centre, b, c) != turn {
			return s.batch
		}
		if last != b && geom.Orient(b, last, c) != turn {
			continue
		}
		pair := Pair{i, int32(j)}
		if turn < 0 {
			pair = Pair{int32(j), i}
		}
		s.batch, last = append(s.batch, pair), c
	}
}

func (s *Star) setArcs() {
	wide := math.Inf(1)
	for lo := 0; lo+arcSize <= len(s.points); lo += arcSize {
		hi, nearest := lo+arcSize, uint64(math.MaxUint64)
		for _, p := range s.points[lo:hi] {
			nearest = min(nearest, math.Float64bits(geom.Dist2(s.centre, p))) // without a branch
		}
		s.arcs[0] = append(s.arcs[0], s.arc(lo, hi, math.Float64frombits(nearest)))
		if wide = min(wide, math.Float64frombits(nearest)); hi%(arcSize*arcSize) == 0 {
			s.arcs[1], wide = append(s.arcs[1], s.arc(hi-arcSize*arcSize, hi, wide)), math.Inf(1)
		}
	}
}

// arc returns that of a run whose nearest point has some squared distance.
func (s *Star) arc(lo, hi int, nearest float64) (ends arc) {
	first, last := s.points[lo], s.points[hi-1]
	if nearest > rounding.Negligible && geom.Orient(s.centre, first, last) > 0 {
		for k, p := range [...]geom.Point{first, last} {
			scale := math.Sqrt(nearest/geom.Dist2(s.centre, p)) * (1 - rounding.Radius)
			ends[k] = geom.Point{X: (p.X - s.centre.X) * scale, Y: (p.Y - s.centre.Y) * scale}
		}
	}
	return ends
}

// line runs from the end of an edge through an apex. The next apex lies before it, on the side of the centre.
type line struct{ dx, dy, clearance float64 }

func (s *Star) line(turn int, b, last geom.Point) line {
	dx, dy := (last.X-b.X)*float64(turn), (last.Y-b.Y)*float64(turn)
	l, r := dx*(s.centre.Y-b.Y), dy*(s.centre.X-b.X)
	return line{dx, dy, l - r + rounding.Cross*(math.Abs(l)+math.Abs(r)) + rounding.Underflow}
}

// hides reports whether the point at an offset from the centre is certainly beyond the line.
func (n line) hides(offset geom.Point) bool {
	l, r := n.dx*offset.Y, n.dy*offset.X
	return r-l > n.clearance+rounding.Cross*(math.Abs(l)+math.Abs(r))
}

// hidesRun reports whether it hides the k-th of some arcs.
func (n line) hidesRun(arcs []arc, k int) bool {
	return k < len(arcs) && n.hides(arcs[k][0]) && n.hides(arcs[k][1])
}

// skip steps past the points that are certainly beyond the line from b through last.
func (s *Star) skip(j, turn int, b, last geom.Point) int {
	points, n := s.points, s.line(turn, b, last)
	entry := turn >> 1 // j is 0 in its run on entering it forwards, and -1 on entering it backwards
	for uint(j) < uint(len(points)) {
		switch at := j ^ entry; {
		case at&(arcSize*arcSize-1) == 0 && n.hidesRun(s.arcs[1], j>>(2*arcBits)):
			j += turn * arcSize * arcSize
		case at&(arcSize-1) == 0 && n.hidesRun(s.arcs[0], j>>arcBits):
			j += turn * arcSize
		case n.hides(geom.Point{X: points[j].X - s.centre.X, Y: points[j].Y - s.centre.Y}):
			j += turn
		default:
			return j
		}
	}
	return j
}

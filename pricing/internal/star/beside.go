package star

import (
	"math"

	"github.com/mwtcg/mwtcg/geom"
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
	for level := range s.arcs {
		size := arcSize << (level * arcBits)
		for lo := 0; lo+size <= len(s.points); lo += size {
			run, nearest := s.points[lo:lo+size], math.Inf(1)
			for _, p := range run {
				if d := geom.Dist2(s.centre, p); d < nearest {
					nearest = d
				}
			}
			var ends arc
			if nearest > 0x1p-900 && geom.Orient(s.centre, run[0], run[size-1]) > 0 {
				for k, p := range [...]geom.Point{run[0], run[size-1]} {
					scale := math.Sqrt(nearest/geom.Dist2(s.centre, p)) * (1 - 0x1p-30)
					ends[k] = geom.Point{X: (p.X - s.centre.X) * scale, Y: (p.Y - s.centre.Y) * scale}
				}
			}
			s.arcs[level] = append(s.arcs[level], ends)
		}
	}
}

// skip steps past the points that are certainly beyond the line from b through last.
func (s *Star) skip(j, turn int, b, last geom.Point) int {
	points, dx, dy := s.points, (last.X-b.X)*float64(turn), (last.Y-b.Y)*float64(turn)
	// Each margin is several times the rounding of what it stands beside.
	l, r := dx*(s.centre.Y-b.Y), dy*(s.centre.X-b.X)
	clearance := l - r + 0x1p-49*(math.Abs(l)+math.Abs(r)) + 0x1p-1000
	beyond := func(p geom.Point) bool {
		l, r := dx*p.Y, dy*p.X
		return r-l > clearance+0x1p-49*(math.Abs(l)+math.Abs(r))
	}
	entry := turn >> 1 // j is 0 in its run on entering it forwards, and -1 on entering it backwards
	for uint(j) < uint(len(points)) {
		if (j^entry)&(arcSize-1) == 0 {
			if k := j >> (2 * arcBits); (j^entry)&(arcSize*arcSize-1) == 0 && k < len(s.arcs[1]) && beyond(s.arcs[1][k][0]) && beyond(s.arcs[1][k][1]) {
				j += turn * arcSize * arcSize
				continue
			}
			if k := j >> arcBits; k < len(s.arcs[0]) && beyond(s.arcs[0][k][0]) && beyond(s.arcs[0][k][1]) {
				j += turn * arcSize
				continue
			}
		}
		if l, r := dx*(points[j].Y-b.Y), dy*(points[j].X-b.X); l-r >= -0x1p-49*math.Abs(l)-0x1p-1000 {
			break
		}
		j += turn
	}
	return j
}

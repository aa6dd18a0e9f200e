package geom

import (
	"context"
	"math"

	"github.com/mwtcg/mwtcg/geom/internal/minplus"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/base/roots"
	"github.com/mwtcg/mwtcg/internal/base/rounding"
)

// Effort says how far a dynamic program goes to settle near ties. The zero value settles only the cheap ones. With
// Patient, a bool, it goes on while their tables fit in Memory, an int64 of bytes, 0 being no limit.
type Effort = minplus.Effort

// BytesPerChord is about what the dynamic programs take for each diagonal.
const BytesPerChord = minplus.BytesPerChord

// Polygon is a face with nothing inside.
type Polygon struct {
	// Ring lists indices of points counter-clockwise. A point recurs where the boundary touches itself.
	Ring []int32
	// Diagonals holds, once each, the pairs of positions in Ring that a triangulation may join, the lesser first and
	// in ascending order of it. It is ignored if Complete is set.
	Diagonals []Edge
	// Complete says that any pair may be joined.
	Complete bool
}

// Slack bounds the relative distance from the cost of the polygon program's answer to the true optimum. A cost is a
// sum of positive terms, none of which passes through more than two roundings a corner and four of its own, and the
// error counts once for the answer and once for the optimum.
func (p *Polygon) Slack() float64 { return slack(len(p.Ring)) }

func slack(corners int) float64 { return float64(corners+2) * 4 * rounding.Unit }

// PolygonProgram is the dynamic program for polygons. The zero value is ready, and keeps its memory between calls.
//
// It asks only that each triangle turn left. Such triangles, fitted side to side inside the ring, cover each spot as
// often as the ring winds round it, so a diagonal that leaves the polygon is never part of an answer.
type PolygonProgram struct {
	// Heaviest turns the goal round.
	Heaviest bool

	table minplus.Table
	shape shape
}

// Solve appends an optimal triangulation of the polygon to triangles. It reports false if the diagonals hold none.
func (s *PolygonProgram) Solve(
	ctx context.Context, points []Point, p *Polygon, triangles []Triangle,
) ([]Triangle, bool, error) {
	if ok, err := s.fill(ctx, points, p); !ok {
		return triangles, false, err
	}
	before := len(triangles)
	triangles = s.table.Trace(0, int32(len(p.Ring))-1, triangles)
	arrays.Relabel(triangles[before:], p.Ring)
	return triangles, true, nil
}

// Settle is like Solve, but settles near ties as far as the effort goes, and reports whether it settled all. It
// returns nil if there is no triangulation. Coordinates must be below 2^900 in magnitude.
func (s *PolygonProgram) Settle(
	ctx context.Context, points []Point, p *Polygon, effort Effort, triangles []Triangle,
) (_ []Triangle, exact bool, err error) {
	if ok, err := s.fill(ctx, points, p); !ok {
		return nil, false, err
	}
	before := len(triangles)
	triangles, exact = s.table.Settle(ctx, 0, int32(len(p.Ring))-1, effort, triangles)
	arrays.Relabel(triangles[before:], p.Ring)
	return triangles, exact, nil
}

// fill reports whether the polygon has a triangulation.
func (s *PolygonProgram) fill(ctx context.Context, points []Point, p *Polygon) (bool, error) {
	n := int32(len(p.Ring))
	if n < 3 {
		return false, nil
	}
	if p.Complete && int64(n)*int64(n)/2 > math.MaxInt32 {
		return false, ErrTooManyEdges
	}
	s.shape.set(points, s.Heaviest, p.Ring)
	if err := s.table.Build(&s.shape, n, p.rows()); err != nil {
		return false, err
	}
	err := s.table.Fill(ctx)
	return err == nil && !math.IsInf(s.table.Cost(0, n-1), 1), err
}

// rows lists the sides and the diagonals. It must be asked for the positions in order, once or more.
func (p *Polygon) rows() minplus.Rows {
	n, next := int32(len(p.Ring)), 0
	return func(i int32, lasts []int32) []int32 {
		if i == 0 {
			lasts, next = append(lasts, n-1), 0
		}
		for j := i + 1; j < n && (j == i+1 || p.Complete); j++ {
			lasts = append(lasts, j)
		}
		for ; !p.Complete && next < len(p.Diagonals) && p.Diagonals[next][0] == i; next++ {
			if j := p.Diagonals[next][1]; j > i {
				lasts = append(lasts, j)
			}
		}
		return lasts
	}
}

// shape answers what the programs ask about corners.
type shape struct {
	corners  []Point
	heaviest bool
}

func (s *shape) set(points []Point, heaviest bool, corners []int32) {
	s.corners, s.heaviest = parallel.Resize(s.corners, len(corners)), heaviest
	for i, v := range corners {
		s.corners[i] = points[v]
	}
}

func (s *shape) Turns(a, b, c int32) bool {
	return Orient(s.corners[a], s.corners[b], s.corners[c]) > 0
}

func (s *shape) Length(a, b int32) float64 {
	if s.heaviest {
		return -Dist(s.corners[a], s.corners[b])
	}
	return Dist(s.corners[a], s.corners[b])
}

func (s *shape) Root(a, b int32) roots.Root {
	length := roots.Distance(roots.Point(s.corners[a]), roots.Point(s.corners[b]))
	if s.heaviest {
		return length.Negated()
	}
	return length
}

package geom

import (
	"context"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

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

func slack(corners int) float64 { return float64(corners+2) * 0x1p-51 }

// PolygonProgram is the dynamic program for polygons. The zero value is ready, and keeps its memory between calls.
//
// It asks only that each triangle turn left. Such triangles, fitted side to side inside the ring, cover each spot as
// often as the ring winds round it, so a diagonal that leaves the polygon is never part of an answer.
type PolygonProgram struct {
	// Heaviest turns the goal round.
	Heaviest bool

	corners []Point
	start   []int32   // where the chords that end at each position begin
	end     []int32   // where those that are solved so far end
	from    []int32   // each chord's first position, descending among the chords with one last position
	cost    []float64 // the least length of a chord and all the edges that it cuts off
	apex    []int32   // the apex that attains it
	row     []float64 // the costs of the chords from the current position, by last position
	lasts   []int32
	stack   []Edge
}

// Solve appends an optimal triangulation of the polygon to triangles. It reports false if the diagonals hold none.
func (s *PolygonProgram) Solve(
	ctx context.Context, points []Point, p *Polygon, triangles []Triangle,
) ([]Triangle, bool, error) {
	n := int32(len(p.Ring))
	if n < 3 {
		return triangles, false, nil
	}
	if err := s.fill(ctx, points, p); err != nil || s.from[s.end[n-1]-1] != 0 {
		return triangles, false, err
	}
	return s.trace(p.Ring, 0, n-1, triangles), true, nil
}

// fill solves every chord.
func (s *PolygonProgram) fill(ctx context.Context, points []Point, p *Polygon) error {
	if err := s.reset(points, p); err != nil {
		return err
	}
	diagonals := p.Diagonals
	for i := int32(len(p.Ring)) - 2; i >= 0; i-- {
		if i&31 == 31 && ctx.Err() != nil {
			return ctx.Err()
		}
		diagonals = s.takeRow(p, i, diagonals)
		s.record(i, i+1, 0, -1)
		for _, j := range s.lasts {
			s.solveChord(i, j)
		}
		s.row[i+1] = math.Inf(1)
		for _, j := range s.lasts {
			s.row[j] = math.Inf(1)
		}
	}
	return nil
}

func (s *PolygonProgram) reset(points []Point, p *Polygon) error {
	n := len(p.Ring)
	if p.Complete && int64(n)*int64(n)/2 > math.MaxInt32 {
		return ErrTooManyEdges
	}
	s.corners, s.row = parallel.Resize(s.corners, n), parallel.Resize(s.row, n)
	s.start, s.end = parallel.Resize(s.start, n), parallel.Resize(s.end, n)
	for j, v := range p.Ring {
		s.corners[j], s.row[j], s.end[j] = points[v], math.Inf(1), 1
		if p.Complete {
			s.end[j] = int32(j)
		}
	}
	if s.end[n-1]++; !p.Complete {
		for _, d := range p.Diagonals {
			s.end[d[1]]++
		}
	}
	total := int32(0)
	for j, count := range s.end {
		s.start[j], s.end[j] = total, total
		total += count
	}
	s.from, s.apex = parallel.Resize(s.from, int(total)), parallel.Resize(s.apex, int(total))
	s.cost = parallel.Resize(s.cost, int(total))
	return nil
}

// takeRow lists in s.lasts, ascending, the positions past i+1 that i may join, and returns the other diagonals.
func (s *PolygonProgram) takeRow(p *Polygon, i int32, diagonals []Edge) []Edge {
	n := int32(len(p.Ring))
	s.lasts = s.lasts[:0]
	if p.Complete {
		for j := i + 2; j < n; j++ {
			s.lasts = append(s.lasts, j)
		}
		return nil
	}
	for k := len(diagonals) - 1; k >= 0 && diagonals[k][0] == i; k-- {
		if j := diagonals[k][1]; j > i+1 && j-i < n-1 {
			s.lasts = append(s.lasts, j)
		}
		diagonals = diagonals[:k]
	}
	if i == 0 && n > 2 {
		s.lasts = append(s.lasts, n-1)
	}
	slices.Sort(s.lasts)
	return diagonals
}

func (s *PolygonProgram) solveChord(i, j int32) {
	from := s.from[s.start[j]:s.end[j]]
	cost := s.cost[s.start[j]:][:len(from)]
	a, b, row := s.corners[i], s.corners[j], s.row
	best, apex := math.Inf(1), int32(-1)
	for c, k := range from {
		if v := row[k] + cost[c]; v < best && Orient(a, s.corners[k], b) > 0 {
			best, apex = v, k
		}
	}
	if apex >= 0 {
		s.record(i, j, best+s.length(a, b), apex)
	}
}

func (s *PolygonProgram) length(a, b Point) float64 {
	if s.Heaviest {
		return -Dist(a, b)
	}
	return Dist(a, b)
}

func (s *PolygonProgram) record(i, j int32, cost float64, apex int32) {
	c := s.end[j]
	s.from[c], s.cost[c], s.apex[c], s.row[j] = i, cost, apex, cost
	s.end[j]++
}

// find returns the solved chord from i to j, if there is one.
func (s *PolygonProgram) find(i, j int32) (chord int, found bool) {
	c, found := slices.BinarySearchFunc(s.from[s.start[j]:s.end[j]], i, func(k, i int32) int { return int(i - k) })
	return int(s.start[j]) + c, found
}

func (s *PolygonProgram) chordCost(i, j int32) float64 {
	if c, found := s.find(i, j); found {
		return s.cost[c]
	}
	return math.Inf(1)
}

// trace appends the triangles that a solved chord cuts off.
func (s *PolygonProgram) trace(ring []int32, first, last int32, triangles []Triangle) []Triangle {
	for s.stack = append(s.stack[:0], Edge{first, last}); len(s.stack) > 0; {
		i, j := s.stack[len(s.stack)-1][0], s.stack[len(s.stack)-1][1]
		if s.stack = s.stack[:len(s.stack)-1]; j == i+1 {
			continue
		}
		c, _ := s.find(i, j)
		k := s.apex[c]
		triangles = append(triangles, Triangle{ring[i], ring[k], ring[j]})
		s.stack = append(s.stack, Edge{i, k}, Edge{k, j})
	}
	return triangles
}

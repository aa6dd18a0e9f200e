// Package minplus holds the dynamic programs for polygons and for faces with one hole. It knows corners only by their
// positions, and asks a [Shape] for all geometry.
package minplus

import (
	"context"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

type (
	pair   = [2]int32
	triple = [3]int32
)

// Shape is the geometry of some corners.
type Shape interface {
	// Turns reports whether a triangle is strictly counter-clockwise.
	Turns(a, b, c int32) bool
	// Length returns the cost of an edge.
	Length(a, b int32) float64
}

// Chords is the table of the polygon program. The zero value is ready, and keeps its memory between calls.
type Chords struct {
	shape    Shape
	complete bool

	start []int32   // where the chords that end at each position begin
	end   []int32   // where those that are solved so far end
	from  []int32   // each chord's first position, descending among the chords with one last position
	cost  []float64 // the least length of a chord and all the edges that it cuts off
	apex  []int32   // the apex that attains it
	row   []float64 // the costs of the chords from the current position, by last position
	lasts []int32
	stack []pair
}

// Fill solves every chord of a ring of n corners. Diagonals are in ascending order of their first, lesser position.
// If complete is set, every pair is one.
func (s *Chords) Fill(ctx context.Context, shape Shape, n int32, diagonals []pair, complete bool) error {
	s.shape, s.complete = shape, complete
	s.reset(int(n), diagonals)
	for i := n - 2; i >= 0; i-- {
		if i&31 == 31 && ctx.Err() != nil {
			return ctx.Err()
		}
		diagonals = s.takeRow(i, diagonals)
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

func (s *Chords) reset(n int, diagonals []pair) {
	s.row = parallel.Resize(s.row, n)
	s.start, s.end = parallel.Resize(s.start, n), parallel.Resize(s.end, n)
	for j := range n {
		s.row[j], s.end[j] = math.Inf(1), 1
		if s.complete {
			s.end[j] = int32(j)
		}
	}
	if s.end[n-1]++; !s.complete {
		for _, d := range diagonals {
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
}

// takeRow lists in s.lasts, ascending, the positions past i+1 that i may join, and returns the other diagonals.
func (s *Chords) takeRow(i int32, diagonals []pair) []pair {
	n := int32(len(s.row))
	s.lasts = s.lasts[:0]
	if s.complete {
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

func (s *Chords) solveChord(i, j int32) {
	from := s.from[s.start[j]:s.end[j]]
	cost := s.cost[s.start[j]:][:len(from)]
	row := s.row
	best, apex := math.Inf(1), int32(-1)
	for c, k := range from {
		if v := row[k] + cost[c]; v < best && s.shape.Turns(i, k, j) {
			best, apex = v, k
		}
	}
	if apex >= 0 {
		s.record(i, j, best+s.shape.Length(i, j), apex)
	}
}

func (s *Chords) record(i, j int32, cost float64, apex int32) {
	c := s.end[j]
	s.from[c], s.cost[c], s.apex[c], s.row[j] = i, cost, apex, cost
	s.end[j]++
}

// find returns the solved chord from i to j, if there is one.
func (s *Chords) find(i, j int32) (chord int, found bool) {
	c, found := slices.BinarySearchFunc(s.from[s.start[j]:s.end[j]], i, func(k, i int32) int { return int(i - k) })
	return int(s.start[j]) + c, found
}

// Cost returns the least length of a chord and of all that it cuts off, which may be infinite.
func (s *Chords) Cost(i, j int32) float64 {
	if c, found := s.find(i, j); found {
		return s.cost[c]
	}
	return math.Inf(1)
}

// Trace appends the triangles that a solved chord cuts off.
func (s *Chords) Trace(first, last int32, triangles []triple) []triple {
	for s.stack = append(s.stack[:0], pair{first, last}); len(s.stack) > 0; {
		i, j := s.stack[len(s.stack)-1][0], s.stack[len(s.stack)-1][1]
		if s.stack = s.stack[:len(s.stack)-1]; j == i+1 {
			continue
		}
		c, _ := s.find(i, j)
		k := s.apex[c]
		triangles = append(triangles, triple{i, k, j})
		s.stack = append(s.stack, pair{i, k}, pair{k, j})
	}
	return triangles
}

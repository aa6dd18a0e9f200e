package minplus

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// Ring is a boundary with the chords between its corners. A lone point has 0 corners.
type Ring struct {
	Corners int32
	Chords  []pair
}

// round is a ring whose program has run twice round it, so that a chord may pass its first corner.
type round struct {
	Chords
	Shape
	first, n int32 // its first position in the shape, and the number of its corners
}

func (r *round) Turns(a, b, c int32) bool  { return r.Shape.Turns(r.first+a, r.first+b, r.first+c) }
func (r *round) Length(a, b int32) float64 { return r.Shape.Length(r.first+a, r.first+b) }

func (r *round) solve(ctx context.Context, chords []pair) error {
	twice := make([]pair, 0, 3*len(chords))
	for _, c := range chords {
		twice = append(twice, c, pair{c[1], c[0] + r.n}, pair{c[0] + r.n, c[1] + r.n})
	}
	slices.SortFunc(twice, func(c, d pair) int { return int(c[0] - d[0]) })
	return r.Fill(ctx, r, 2*r.n, twice, false)
}

// second returns the position of a corner in the ring's second round.
func (r *round) second(position int32) int32 { return (position%r.n+r.n)%r.n + r.n }

type strip struct {
	outer, inner round
	steps        int32     // round the inner ring
	length       []float64 // of the bridge at each outer and inner position, or infinite
	distance     []float64 // along the strip, by steps round the outer and the inner ring
}

// Strip returns the best triangles between two rings that use one of the starts, or nil if there are none. The shape
// has the outer ring twice, and then the inner one twice. A bridge is a position in each ring.
func Strip(ctx context.Context, shape Shape, outer, inner Ring, bridges, starts []pair) ([]triple, error) {
	n, m := outer.Corners, max(1, inner.Corners)
	s := strip{outer: round{Shape: shape, n: n}, inner: round{Shape: shape, first: 2 * n, n: m}, steps: inner.Corners}
	if err := cmp.Or(s.outer.solve(ctx, outer.Chords), s.inner.solve(ctx, inner.Chords)); err != nil {
		return nil, err
	}
	s.length, s.distance = slices.Repeat([]float64{math.Inf(1)}, int(n)*int(m)), make([]float64, int(n+1)*int(s.steps+1))
	for _, e := range bridges {
		s.length[int(e[1])*int(n)+int(e[0])] = shape.Length(e[0], 2*n+e[1])
	}
	best, bestStart := math.Inf(1), pair{}
	for _, e := range starts {
		if err := s.run(ctx, e); err != nil {
			return nil, err
		}
		if cost := s.distance[len(s.distance)-1]; cost < best {
			best, bestStart = cost, e
		}
	}
	if math.IsInf(best, 1) {
		return nil, nil
	}
	if err := s.run(ctx, bestStart); err != nil {
		return nil, err
	}
	return s.trace(bestStart), nil
}

// run finds the least cost from the start to each bridge, i steps on round the outer ring and j steps back round the
// inner one, which runs the other way. It counts the bridge reached, and not the start.
func (s *strip) run(ctx context.Context, start pair) error {
	n := s.outer.n
	for k := range s.distance {
		s.distance[k] = math.Inf(1)
	}
	for j := range s.steps + 1 {
		if err := ctx.Err(); err != nil {
			return err
		}
		row := s.distance[int(j)*int(n+1):][:n+1]
		lengths := s.length[int((start[1]-j+s.steps)%s.inner.n)*int(n):]
		for i := range n + 1 {
			if length := lengths[(start[0]+i)%n]; i == 0 && j == 0 {
				row[0] = 0
			} else if !math.IsInf(length, 1) {
				cost, _, _ := s.arrive(start, i, j)
				row[i] = cost + length
			}
		}
	}
	return nil
}

// arrive returns the least cost up to a bridge, and the steps of the bridge before.
func (s *strip) arrive(start pair, i, j int32) (best float64, fromI, fromJ int32) {
	outer, width, shape := &s.outer, int(s.outer.n+1), s.outer.Shape
	p, first := outer.second(start[0]+i), s.inner.second(start[1]-j)-s.steps
	q, row := s.inner.first+first, s.distance[int(j)*width:]
	best = math.Inf(1)
	for c := outer.start[p]; c < outer.end[p] && i >= p-outer.from[c]; c++ {
		back := i - (p - outer.from[c])
		if v := row[back] + outer.cost[c]; v < best && shape.Turns(outer.from[c], p, q) {
			best, fromI, fromJ = v, back, j
		}
	}
	for back := j - 1; back >= 0 && j-back < s.steps; back-- {
		if v := s.distance[int(back)*width+int(i)]; !math.IsInf(v, 1) {
			if v += s.inner.Cost(first, first+j-back); v < best && shape.Turns(q, q+j-back, p) {
				best, fromI, fromJ = v, i, back
			}
		}
	}
	return best, fromI, fromJ
}

func (s *strip) trace(start pair) (triangles []triple) {
	var inner []triple
	for i, j := s.outer.n, s.steps; i > 0 || j > 0; {
		_, fromI, fromJ := s.arrive(start, i, j)
		p, q := s.outer.second(start[0]+i), s.inner.second(start[1]-j)-s.steps
		if fromJ == j {
			k := p - (i - fromI)
			triangles = s.outer.Trace(k, p, append(triangles, triple{k, p, s.inner.first + q}))
		} else {
			k := q + (j - fromJ)
			inner = s.inner.Trace(q, k, append(inner, triple{q, k, p - s.inner.first}))
		}
		i, j = fromI, fromJ
	}
	for _, t := range inner {
		triangles = append(triangles, triple{t[0] + s.inner.first, t[1] + s.inner.first, t[2] + s.inner.first})
	}
	return triangles
}

package geom

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// Annulus is a face with one hole, which may be a lone point or a tree of fixed edges.
//
// The edges that bridge from the outer ring to the inner one bound a closed strip of triangles, and each of those
// stands on a chord that cuts a polygon off one ring. So the polygon program runs once on each ring, and the strip is
// a shortest path over the bridges. Some bridge leads left from the hole's leftmost point, and each is tried as a
// start.
type Annulus struct {
	points       []Point
	outer, inner ring
	steps        int32     // round the inner ring: 0 for a lone point
	bridges      []Edge    // positions in the outer and the inner ring
	length       []float64 // of the bridge at each outer and inner position, or infinite
	distance     []float64 // along the strip, by steps round the outer and the inner ring
}

// ring is a boundary. The program runs on it twice round, so that a chord may pass its first corner.
type ring struct {
	corners []int32
	chords  []Edge
	program PolygonProgram
}

// Annulus returns nil unless the face lists its open edges and has exactly one hole.
func (f *Face) Annulus(ctx context.Context, pool *parallel.Pool) (*Annulus, error) {
	piece := f.Pieces()
	if f.Complete || len(slices.Compact(slices.Sorted(slices.Values(piece)))) != 2 {
		return nil, nil
	}
	fans, err := f.Fans(ctx, pool)
	if err != nil {
		return nil, err
	}
	outside := piece[slices.Index(f.Points, leftmost(f.Points, identity(len(f.Points))))]
	a := &Annulus{points: f.Points}
	ringOf := func(v int32) *ring {
		if piece[v] == outside {
			return &a.outer
		}
		return &a.inner
	}
	position, ok := traceRings(f, fans, ringOf)
	if a.steps = int32(len(a.inner.corners)); !ok {
		return nil, nil
	} else if a.steps == 0 {
		a.inner.corners = []int32{int32(slices.IndexFunc(piece, func(p int32) bool { return p != outside }))}
	}
	if !a.inner.isHole(f.Points) {
		return nil, nil
	}
	for _, e := range f.Open {
		i, j := position[fans.Find(e[0], e[1])], position[fans.Find(e[1], e[0])]
		switch r := ringOf(e[0]); {
		case r == ringOf(e[1]):
			r.chords = append(r.chords, Edge{min(i, j), max(i, j)})
		case r == &a.outer:
			a.bridges = append(a.bridges, Edge{i, j})
		default:
			a.bridges = append(a.bridges, Edge{j, i})
		}
	}
	return a, nil
}

func leftmost(points []Point, among []int32) Point {
	best := points[among[0]]
	for _, v := range among {
		if before(points[v], best) {
			best = points[v]
		}
	}
	return best
}

// isHole reports whether the face lies outside the ring, and so to the left of its leftmost point.
func (r *ring) isHole(points []Point) bool {
	corner, n := leftmost(points, r.corners), len(r.corners)
	for i, v := range r.corners {
		from, to := points[r.corners[(i+n-1)%n]], points[r.corners[(i+1)%n]]
		if points[v] == corner && Orient(from, corner, to) <= 0 {
			return true
		}
	}
	return false
}

// traceRings follows the boundary, and gives each half-edge the position of its corner. It reports false if one ring
// would need two rounds.
func traceRings(f *Face, fans *Fans, ringOf func(v int32) *ring) (position []int32, ok bool) {
	const waiting, traced = 1, 2
	position, boundary := make([]int32, len(fans.To)), make([]uint8, len(fans.To))
	for _, e := range f.Boundary {
		boundary[fans.Find(e[0], e[1])] = waiting
	}
	for _, e := range f.Boundary {
		a, h, r := e[0], fans.Find(e[0], e[1]), ringOf(e[0])
		if boundary[h] == waiting && len(r.corners) > 0 {
			return nil, false
		}
		for boundary[h] == waiting {
			boundary[h] = traced
			b := fans.To[h]
			r.corners = append(r.corners, b)
			for h = fans.Find(b, a); ; {
				if h--; h < fans.Start[b] {
					h = fans.Start[b+1] - 1
				}
				if boundary[h] != 0 {
					break
				}
				position[h] = int32(len(r.corners) - 1)
			}
			a = b
		}
	}
	return position, true
}

// Memory returns the bytes that Solve needs.
func (a *Annulus) Memory() int64 {
	const bytesPerChord = 3*(8+16) + 8
	return 16*int64(len(a.outer.corners)+1)*int64(a.steps+1) + bytesPerChord*int64(len(a.outer.chords)+len(a.inner.chords))
}

// Slack is like [Polygon.Slack].
func (a *Annulus) Slack() float64 { return slack(len(a.outer.corners) + len(a.inner.corners) + 2) }

// Solve returns a lightest triangulation, or a heaviest. It returns nil if the open edges hold none.
func (a *Annulus) Solve(ctx context.Context, heaviest bool) ([]Triangle, error) {
	if err := cmp.Or(a.outer.solve(ctx, a.points, heaviest), a.inner.solve(ctx, a.points, heaviest)); err != nil {
		return nil, err
	}
	n, m := len(a.outer.corners), len(a.inner.corners)
	a.length, a.distance = slices.Repeat([]float64{math.Inf(1)}, n*m), make([]float64, (n+1)*int(a.steps+1))
	for _, e := range a.bridges {
		a.length[int(e[1])*n+int(e[0])] = a.outer.program.length(a.outer.at(e[0]), a.inner.at(e[1]))
	}
	corner := leftmost(a.points, a.inner.corners)
	best, bestStart := math.Inf(1), Edge{}
	for _, e := range a.bridges {
		if a.inner.at(e[1]) != corner || !before(a.outer.at(e[0]), corner) {
			continue
		}
		if err := a.runStrip(ctx, e); err != nil {
			return nil, err
		}
		if cost := a.distance[len(a.distance)-1]; cost < best {
			best, bestStart = cost, e
		}
	}
	if math.IsInf(best, 1) {
		return nil, nil
	}
	if err := a.runStrip(ctx, bestStart); err != nil {
		return nil, err
	}
	return a.traceStrip(bestStart), nil
}

func (r *ring) solve(ctx context.Context, points []Point, heaviest bool) error {
	n := int32(len(r.corners))
	twice := Polygon{Ring: slices.Concat(r.corners, r.corners), Diagonals: make([]Edge, 0, 3*len(r.chords))}
	for _, c := range r.chords {
		twice.Diagonals = append(twice.Diagonals, c, Edge{c[1], c[0] + n}, Edge{c[0] + n, c[1] + n})
	}
	slices.SortFunc(twice.Diagonals, func(c, d Edge) int { return int(c[0] - d[0]) })
	r.program.Heaviest = heaviest
	return r.program.fill(ctx, points, &twice)
}

func (r *ring) at(position int32) Point { return r.program.corners[position] }

// chordsTo returns the position of a corner in the ring's second round, and the solved chords that end there.
func (r *ring) chordsTo(position int32) (last int32, from []int32, cost []float64) {
	n, s := int32(len(r.corners)), &r.program
	last = (position%n+n)%n + n
	return last, s.from[s.start[last]:s.end[last]], s.cost[s.start[last]:s.end[last]]
}

// runStrip finds the least cost from the start to each bridge, i steps on round the outer ring and j steps back round
// the inner one, which runs the other way. It counts the bridge reached, and not the start.
func (a *Annulus) runStrip(ctx context.Context, start Edge) error {
	n := int32(len(a.outer.corners))
	for k := range a.distance {
		a.distance[k] = math.Inf(1)
	}
	for j := range a.steps + 1 {
		if err := ctx.Err(); err != nil {
			return err
		}
		row := a.distance[int(j)*int(n+1):][:n+1]
		lengths := a.length[int((start[1]-j+a.steps)%max(1, a.steps))*int(n):]
		for i := range n + 1 {
			if length := lengths[(start[0]+i)%n]; i == 0 && j == 0 {
				row[0] = 0
			} else if !math.IsInf(length, 1) {
				cost, _, _ := a.arrive(start, i, j)
				row[i] = cost + length
			}
		}
	}
	return nil
}

// arrive returns the least cost up to a bridge, and the steps of the bridge before.
func (a *Annulus) arrive(start Edge, i, j int32) (best float64, fromI, fromJ int32) {
	width := len(a.outer.corners) + 1
	last, from, cost := a.outer.chordsTo(start[0] + i)
	innerLast, _, _ := a.inner.chordsTo(start[1] - j)
	p, q, row := a.outer.at(last), a.inner.at(innerLast), a.distance[int(j)*width:]
	best = math.Inf(1)
	for c, k := range from {
		back := i - (last - k)
		if back < 0 {
			break
		}
		if v := row[back] + cost[c]; v < best && Orient(a.outer.at(k), p, q) > 0 {
			best, fromI, fromJ = v, back, j
		}
	}
	for back := j - 1; back >= 0 && j-back < a.steps; back-- {
		if v := a.distance[int(back)*width+int(i)]; !math.IsInf(v, 1) {
			first := innerLast - a.steps
			v += a.inner.program.chordCost(first, first+j-back)
			if v < best && Orient(q, a.inner.at(first+j-back), p) > 0 {
				best, fromI, fromJ = v, i, back
			}
		}
	}
	return best, fromI, fromJ
}

func (a *Annulus) traceStrip(start Edge) (triangles []Triangle) {
	outer, inner := slices.Concat(a.outer.corners, a.outer.corners), slices.Concat(a.inner.corners, a.inner.corners)
	for i, j := int32(len(a.outer.corners)), a.steps; i > 0 || j > 0; {
		_, fromI, fromJ := a.arrive(start, i, j)
		p, _, _ := a.outer.chordsTo(start[0] + i)
		q, _, _ := a.inner.chordsTo(start[1] - j)
		if fromJ == j {
			k := p - (i - fromI)
			triangles = a.outer.program.trace(outer, k, p, append(triangles, Triangle{outer[k], outer[p], inner[q]}))
		} else {
			q -= a.steps
			k := q + (j - fromJ)
			triangles = a.inner.program.trace(inner, q, k, append(triangles, Triangle{inner[q], inner[k], outer[p]}))
		}
		i, j = fromI, fromJ
	}
	return triangles
}

// Package polish improves a triangulation of a face with holes. Some of its edges, the cuts, join the holes to the
// boundary. Cut along those, the face is a polygon, which dynamic programming solves. Other cuts then free what
// these held. It proves nothing: it only gives column generation a start that is seldom far from the optimum.
package polish

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/halfedge"
	"github.com/mwtcg/mwtcg/internal/base/rounding"
	"github.com/mwtcg/mwtcg/internal/plane/mesh"
)

const (
	// BytesPerDiagonal covers an edge in the lists here and in the polygon program's table.
	BytesPerDiagonal = 56
	// leastGain is well above the error in the difference of two costs, so that a tie is no gain.
	leastGain = 8 * rounding.Weight
	// Polishing ends after so many steps in all, or so many in a row that gain nothing.
	mostSteps, idleSteps = 12, 2
)

// Improve returns a triangulation that is no heavier than the given one, or no lighter, even with an error. It uses
// only the edges of the face and of that triangulation, and about so many bytes at most.
func Improve(
	ctx context.Context, face *geom.Face, triangles []geom.Triangle, heaviest bool, memory int64,
) ([]geom.Triangle, error) {
	p := polisher{
		face: face, pieces: face.Pieces(), random: rand.New(rand.NewPCG(1, 1)),
		program: geom.PolygonProgram{Heaviest: heaviest}, mostDiagonals: int(min(memory/BytesPerDiagonal, math.MaxInt32)),
	}
	cost := face.Cost(triangles)
	for step, idle := 0, 0; step < mostSteps && idle < idleSteps; step++ {
		next, err := p.step(ctx, triangles, [...]float64{1, 7, 31}[step%3])
		if err != nil || next == nil {
			return triangles, err
		}
		if c := face.Cost(next); math.Abs(c-cost) > cost*leastGain && (c > cost) == heaviest {
			triangles, cost, idle = next, c, 0
		} else {
			idle++
		}
	}
	return triangles, nil
}

type polisher struct {
	face          *geom.Face
	pieces        []int32
	random        *rand.Rand
	program       geom.PolygonProgram
	mostDiagonals int
}

// Worthwhile is false for scattered points with few edges each. There the greedy triangulation has only small faults,
// which the LP mends at less cost.
func Worthwhile(face *geom.Face) bool {
	const fewEdges = 16
	pieces, points := 0, len(face.Points)
	for v, piece := range face.Pieces() {
		if int32(v) == piece {
			pieces++
		}
	}
	return face.Complete || 2*pieces < points || len(face.Open) > fewEdges*points
}

// step returns the best triangulation that shares a new set of cuts with the given one, or nil if there is no room.
func (p *polisher) step(ctx context.Context, triangles []geom.Triangle, noise float64) ([]geom.Triangle, error) {
	var inner []geom.Edge
	for _, t := range triangles {
		for k, a := range t {
			if b := t[(k+1)%3]; a < b {
				inner = append(inner, geom.Edge{a, b})
			}
		}
	}
	opened := &geom.Face{Points: p.face.Points, Boundary: slices.Concat(p.face.Boundary, p.cuts(inner, noise))}
	open := [][]geom.Edge{p.face.Open, inner}
	if p.face.Complete {
		visible, err := opened.VisibleUpTo(ctx, p.mostDiagonals+1)
		if err != nil {
			return nil, err
		}
		open = [][]geom.Edge{visible}
	}
	if len(open[0]) > p.mostDiagonals {
		return nil, nil
	}
	polygons, better := opened.Polygons(open...), make([]geom.Triangle, 0, len(triangles))
	for i := range polygons {
		var found bool
		var err error
		if better, found, err = p.program.Solve(ctx, opened.Points, &polygons[i], better); !found {
			return nil, err
		}
	}
	return better, nil
}

// cuts returns, in both directions, edges that join all the pieces. Short edges are the likeliest to be right, but
// each may count for up to 1+noise times its length.
func (p *polisher) cuts(edges []geom.Edge, noise float64) (cuts []geom.Edge) {
	type choice struct {
		edge geom.Edge
		key  float64
	}
	var choices []choice
	for _, e := range edges {
		if p.pieces[e[0]] != p.pieces[e[1]] {
			length, u := geom.Dist(p.face.Points[e[0]], p.face.Points[e[1]]), p.random.Float64()
			choices = append(choices, choice{e, length * (1 + noise*u*u*u)})
		}
	}
	slices.SortStableFunc(choices, func(c, d choice) int { return cmp.Compare(c.key, d.key) })
	joined := arrays.Forest(slices.Clone(p.pieces))
	for _, c := range choices {
		if joined.Unite(c.edge[0], c.edge[1]) {
			cuts = append(cuts, c.edge, geom.Edge{c.edge[1], c.edge[0]})
		}
	}
	return cuts
}

// Part is some triangles of a triangulation, as a complete face with its own points.
type Part struct {
	geom.Face
	IDs       []int32 // the index in the whole of each point
	Triangles []geom.Triangle
	// Rest has the other triangles, by the indices of the whole.
	Rest []geom.Triangle
}

// Uneven returns the part of a triangulation that is worth polishing: round the points whose edges differ much in
// length. Among evenly spread points the greedy triangulation has only small faults, which the LP mends at less cost.
// It returns nil if that part is much of the whole.
func Uneven(face *geom.Face, triangles []geom.Triangle) *Part {
	m, n := mesh.New(face, triangles), len(face.Points)
	near := arrays.NewBitset(n)
	for a := range int32(n) {
		if isUneven(m, a) {
			for _, h := range m.Leaving(a) {
				near.Add(a)
				near.Add(m.To(h))
				near.Add(m.Apex(h))
			}
		}
	}
	taken := func(t geom.Triangle) bool { return near.Has(t[0]) && near.Has(t[1]) && near.Has(t[2]) }
	p, place := &Part{Face: geom.Face{Complete: true}, IDs: slices.Collect(near.All)}, make([]int32, n)
	if len(p.IDs) > n/3 {
		return nil
	}
	for i, v := range p.IDs {
		p.Points, place[v] = append(p.Points, face.Points[v]), int32(i)
	}
	for i, t := range triangles {
		if !taken(t) {
			p.Rest = append(p.Rest, t)
			continue
		}
		p.Triangles = append(p.Triangles, geom.Triangle{place[t[0]], place[t[1]], place[t[2]]})
		for k, a := range t {
			if twin := m.Twin[3*i+k]; twin == halfedge.None || !taken(triangles[twin/3]) {
				p.Boundary = append(p.Boundary, geom.Edge{place[a], place[t[(k+1)%3]]})
			}
		}
	}
	return p
}

// isUneven compares a point's longest edge with its second shortest, which one close pair does not shorten.
func isUneven(m *mesh.Mesh, a int32) bool {
	const ratio = 6
	shortest, second, longest := math.Inf(1), math.Inf(1), 0.0
	add := func(b int32) {
		length := geom.Dist(m.Points[a], m.Points[b])
		shortest, second, longest = min(shortest, length), min(second, max(shortest, length)), max(longest, length)
	}
	for _, h := range m.Leaving(a) {
		if add(m.To(h)); m.CCW(h) == halfedge.None {
			add(m.Apex(h))
		}
	}
	return longest > ratio*second
}

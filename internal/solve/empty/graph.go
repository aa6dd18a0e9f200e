// Package empty lists the empty triangles that the edges of a face allow. It stores none: listing one again costs less
// than reading it back.
//
// Points are ordered by height: by y, and then by x. An edge runs up from its lower end, and a triangle is listed
// under its lowest corner.
package empty

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// Half is one direction of an edge: twice the edge's number, and 1 more if it runs down.
type Half uint32

// None is no half.
const None = ^Half(0)

// Edge returns the number of the edge.
func (h Half) Edge() int32 { return int32(h >> 1) }

// Down returns 1 if the half runs down, and otherwise 0.
func (h Half) Down() int64 { return int64(h & 1) }

// Graph numbers the edges of a face. It is safe for concurrent use.
type Graph struct {
	*geom.Fans
	// Height ranks each point, and ByHeight lists them in that order.
	Height, ByHeight []int32

	complete bool
	largest  float64 // coordinate, in size
	first    []int32 // how many edges run up from the points before each

	// A complete face numbers its edges by their ends. Any other numbers them in the order of the fans, and has these.
	halves []Half // by place in the fans
	tally  tally
}

// New returns the graph of a face.
func New(ctx context.Context, face *geom.Face, pool *parallel.Pool) (*Graph, error) {
	fans, err := face.Fans(ctx, pool)
	if err != nil {
		return nil, err
	}
	n, box := len(face.Points), geom.Bounds(face.Points)
	g := &Graph{
		Fans: fans, complete: face.Complete, largest: max(-box.Min.X, -box.Min.Y, box.Max.X, box.Max.Y),
		first: make([]int32, n+1),
	}
	g.rank()
	for a := range int32(n) {
		ups, _ := slices.BinarySearchFunc(g.fan(a), a, func(b, a int32) int { return int(g.Height[a] - g.Height[b]) })
		g.first[a+1] = g.first[a] + int32(ups)
	}
	if g.complete {
		return g, nil
	}
	if err := g.number(ctx, pool); err != nil {
		return nil, err
	}
	err = g.count(ctx, face, pool)
	return g, err
}

// Memory returns the bytes of a graph.
func Memory(points, edges int64, complete bool) int64 {
	if complete {
		return 8*edges + 64*points
	}
	return 24*edges + 64*points
}

func (g *Graph) rank() {
	type site struct {
		geom.Point
		index int32
	}
	sites := make([]site, len(g.Points))
	for i, p := range g.Points {
		sites[i] = site{p, int32(i)}
	}
	slices.SortFunc(sites, func(p, q site) int {
		if p.Y < q.Y {
			return -1
		} else if p.Y > q.Y {
			return 1
		}
		return cmp.Compare(p.X, q.X)
	})
	g.Height, g.ByHeight = make([]int32, len(sites)), make([]int32, len(sites))
	for k, s := range sites {
		g.Height[s.index], g.ByHeight[k] = int32(k), s.index
	}
}

func (g *Graph) number(ctx context.Context, pool *parallel.Pool) error {
	g.halves = slices.Repeat([]Half{None}, len(g.To))
	return g.Each(ctx, pool, func(lo, hi int32) {
		for a := lo; a < hi; a++ {
			for i, b := range g.Ups(a) {
				h := Half(g.first[a]+int32(i)) << 1
				g.halves[int(g.Start[a])+i] = h
				if back := g.Find(b, a); back >= 0 {
					g.halves[back] = h | 1
				}
			}
		}
	})
}

// Each shares out the points in ranges with a few thousand edges, which do not depend on the number of workers.
func (g *Graph) Each(ctx context.Context, pool *parallel.Pool, visit func(lo, hi int32)) error {
	size := 1 + int(int64(len(g.Points))<<13/int64(len(g.To)+1))
	return pool.Ranges(ctx, len(g.Points), size, func(lo, hi int) error {
		visit(int32(lo), int32(hi))
		return nil
	})
}

// Numbers returns how many numbers there are for edges. A complete face has some for segments that pass over a point.
func (g *Graph) Numbers() int {
	if n := int64(len(g.Points)); g.complete {
		return int(n * (n - 1) / 2)
	}
	return int(g.first[len(g.Points)])
}

func (g *Graph) fan(a int32) []int32 { return g.To[g.Start[a]:g.Start[a+1]] }

// Ups returns the upper ends of the edges that run up from a, counter-clockwise. They come first in its fan.
func (g *Graph) Ups(a int32) []int32 { return g.To[g.Start[a]:][:g.first[a+1]-g.first[a]] }

// At returns the half at a place in the fan of a. It is None only for an edge that passes over a point.
func (g *Graph) At(a, place int32) Half {
	if g.complete {
		return g.pair(a, g.To[place])
	}
	return g.halves[place]
}

// Half returns the half from a to b, or None if the face does not allow it.
func (g *Graph) Half(a, b int32) Half {
	if place := g.Find(a, b); place >= 0 {
		return g.At(a, place)
	}
	return None
}

// pair returns the half from a to b in a complete face.
func (g *Graph) pair(a, b int32) Half {
	more := Half(max(a, b))
	return more*(more-1) + Half(min(a, b))<<1 | Half(g.Height[b]-g.Height[a])>>31
}

// Ends returns the lower and the upper end of an edge.
func (g *Graph) Ends(edge int32) (a, b int32) {
	if !g.complete {
		after, _ := slices.BinarySearch(g.first, edge+1)
		a = int32(after - 1)
		return a, g.To[g.Start[a]+edge-g.first[a]]
	}
	b = int32((1 + math.Sqrt(1+8*float64(edge))) / 2)
	if a = edge - int32(int64(b)*int64(b-1)/2); g.Height[a] > g.Height[b] {
		return b, a
	}
	return a, b
}

// Covered returns the corner of a triangle that has it on its right, where the ray along the x axis enters it, or -1.
// That is the middle corner by height, if the other two sides lie to its right.
func (g *Graph) Covered(t geom.Triangle) int32 {
	a, b, c := g.Height[t[0]], g.Height[t[1]], g.Height[t[2]]
	switch {
	case c > a && a > b:
		return t[0]
	case a > b && b > c:
		return t[1]
	case b > c && c > a:
		return t[2]
	}
	return -1
}

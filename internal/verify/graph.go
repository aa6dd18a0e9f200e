package verify

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
)

// graph holds each edge under the end that comes first in the sites' order.
type graph struct {
	*Sites
	anyRow bool    // a repeated point may go by any of its rows
	start  []int32 // the edges from the site of rank r are start[r] to start[r+1]-1
	to     []int32 // the other end's row, ascending for each site
	used   []bool  // by rank, whether an edge reaches the site
}

// newGraph checks that the edges are distinct, and join distinct sites.
func newGraph(s *Sites, edges []geom.Edge, anyRow bool) (*graph, error) {
	g := &graph{Sites: s, anyRow: anyRow, start: make([]int32, len(s.Order)+1), to: make([]int32, len(edges))}
	g.used = make([]bool, len(s.Order))
	for _, e := range edges {
		if err := g.checkRows(e[:]); err != nil {
			return nil, fmt.Errorf("edge %v %w", e, err)
		}
		a, b := s.Rank[e[0]], s.Rank[e[1]]
		if a == b {
			return nil, fmt.Errorf("edge %v joins a point to itself", e)
		}
		g.start[min(a, b)]++
		g.used[a], g.used[b] = true, true
	}
	for r := range s.Order {
		g.start[r+1] += g.start[r]
	}
	for _, e := range edges {
		a, b := s.Rank[e[0]], s.Rank[e[1]]
		g.start[min(a, b)]--
		g.to[g.start[min(a, b)]] = s.Order[max(a, b)]
	}
	for r, a := range s.Order {
		ends := g.to[g.start[r]:g.start[r+1]]
		slices.Sort(ends)
		for i := 1; i < len(ends); i++ {
			if ends[i] == ends[i-1] {
				return nil, fmt.Errorf("edge %v is listed twice", named(a, ends[i]))
			}
		}
	}
	return g, nil
}

// checkHull proves that the result triangulates the convex hull.
func (g *graph) checkHull(triangles []geom.Triangle) error {
	for v, r := range g.Rank {
		if !g.used[r] && len(g.used) > 1 {
			return g.missing(int32(v))
		}
	}
	if triangles == nil {
		return g.checkEdges()
	} else if err := g.checkTriangles(triangles); err != nil {
		// A fault of the edges alone is the likelier cause, and the easier to see.
		return cmp.Or(g.checkEdges(), err)
	}
	return nil
}

func (g *graph) missing(v int32) error {
	return fmt.Errorf("point %d, (%v, %v), is missing: no edge reaches it", v, g.Points[v].X, g.Points[v].Y)
}

// named returns an edge as result files write it.
func named(a, b int32) geom.Edge { return geom.Edge{min(a, b), max(a, b)} }

func (g *graph) checkRows(rows []int32) error {
	for _, v := range rows {
		if v < 0 || int(v) >= len(g.Points) {
			return fmt.Errorf("names point %d, but there are %d, counted from 0", v, len(g.Points))
		}
		if first := g.Order[g.Rank[v]]; first != v && !g.anyRow {
			return fmt.Errorf("names point %d, which repeats point %d and must go by that row", v, first)
		}
	}
	return nil
}

// find returns the position of the edge ab, and a bit that tells its two directions apart. The bit is 0 if there is
// no such edge.
func (g *graph) find(a, b int32) (at int, side uint8) {
	ra, rb := g.Rank[a], g.Rank[b]
	if side = onLeft; ra > rb {
		ra, rb, side = rb, ra, onRight
	}
	i, found := slices.BinarySearch(g.to[g.start[ra]:g.start[ra+1]], g.Order[rb])
	if !found {
		return 0, 0
	}
	return int(g.start[ra]) + i, side
}

// checkEdges proves that the edges are a triangulation, without any triangles.
func (g *graph) checkEdges() error {
	if err := g.sweep(nil); err != nil {
		return err
	}
	for _, e := range g.Outline() {
		if _, side := g.find(e[0], e[1]); side == 0 {
			return fmt.Errorf("hull edge %v is missing", named(e[0], e[1]))
		}
	}
	if want := max(0, len(g.Order)-1) + g.NumTriangles(); len(g.to) != want {
		return fmt.Errorf("an edge is missing: there are %d, and every triangulation of these points has %d", len(g.to), want)
	}
	return nil
}

// checkTriangles proves that the triangles are a triangulation, and that the edges are their sides.
func (g *graph) checkTriangles(triangles []geom.Triangle) error {
	covered := make([]uint8, len(g.to))
	for _, t := range triangles {
		if err := g.cover(t, covered); err != nil {
			return fmt.Errorf("triangle %v %w", t, err)
		}
	}
	if g.Flat {
		return g.checkEdges()
	}
	for _, e := range g.Outline() {
		at, outside := g.find(e[1], e[0])
		if outside == 0 {
			return fmt.Errorf("hull edge %v is missing", named(e[0], e[1]))
		}
		covered[at] |= outside
	}
	return g.checkCovered(covered)
}

func (g *graph) checkCovered(covered []uint8) error {
	for r, a := range g.Order {
		for at := g.start[r]; at < g.start[r+1]; at++ {
			if covered[at] != onBoth {
				return fmt.Errorf("a triangle is missing beside edge %v", named(a, g.to[at]))
			}
		}
	}
	return nil
}

// cover marks the sides of t.
func (g *graph) cover(t geom.Triangle, covered []uint8) error {
	if err := g.checkRows(t[:]); err != nil {
		return err
	}
	if turn := g.turn(t[0], t[1], t[2]); turn <= 0 {
		return fmt.Errorf("is %s", [...]string{"clockwise", "flat"}[turn+1])
	}
	for i, a := range t {
		b := t[(i+1)%3]
		at, side := g.find(a, b)
		if side == 0 {
			return fmt.Errorf("has the side %v, which is not among the edges", named(a, b))
		}
		if covered[at]&side != 0 {
			return fmt.Errorf("overlaps another on the same side of edge %v", named(a, b))
		}
		covered[at] |= side
	}
	return nil
}

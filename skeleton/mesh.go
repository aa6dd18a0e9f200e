package skeleton

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
)

// mesh is the constrained Delaunay triangulation of a face. Half-edges 3t to 3t+2 run round triangle t.
type mesh struct {
	points []geom.Point
	from   []int32
	twin   []int32    // none at a wall
	base   *baseAngle // of the diamond test
}

func newMesh(ctx context.Context, f *geom.Face, base *baseAngle) (*mesh, error) {
	triangles, err := f.Delaunay(ctx)
	if err != nil {
		return nil, err
	}
	m := &mesh{f.Points, make([]int32, 0, 3*len(triangles)), make([]int32, 3*len(triangles)), base}
	for _, t := range triangles {
		m.from = append(m.from, t[:]...)
	}
	n := int32(len(f.Points))
	leaving := arrays.Group(n, func(add func(v, h int32)) {
		for h, v := range m.from {
			add(v, int32(h))
		}
	})
	walls := arrays.Group(n, func(add func(a, b int32)) {
		for _, e := range f.Boundary {
			add(e[0], e[1])
		}
	})
	arriving := make([]int32, n) // from each neighbour of the current point
	for a := range n {
		for _, h := range leaving(a) {
			arriving[m.from[prev(h)]] = prev(h)
		}
		for _, b := range walls(a) {
			arriving[b] = none
		}
		for _, h := range leaving(a) {
			m.twin[h] = arriving[m.to(h)]
		}
	}
	return m, nil
}

func next(h int32) int32 { return h + 1 - 3*int32(flag(uint32(h)%3 == 2)) }
func prev(h int32) int32 { return h - 1 + 3*int32(flag(uint32(h)%3 == 0)) }

func (m *mesh) to(h int32) int32 { return m.from[next(h)] }

// ccw returns the next half-edge round the origin of h, or none behind a wall.
func (m *mesh) ccw(h int32) int32 { return m.twin[prev(h)] }

// wedge yields the half-edges of a corner, counter-clockwise up to a wall or for a whole turn.
func (m *mesh) wedge(corner int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for h := corner; yield(h); {
			if h = m.ccw(h); h == none || h == corner {
				return
			}
		}
	}
}

// following returns the wall after a wall, along the boundary.
func (m *mesh) following(h int32) int32 {
	for h = next(h); m.twin[h] != none; {
		h = next(m.twin[h])
	}
	return h
}

// kind says how a region is searched and solved.
type kind uint8

const (
	polygon kind = iota // it has no hole
	annulus             // one
	riddled             // any number, and needs the LMT rule
)

// kindOf counts a face as riddled if its program's rounding error could exceed the gap that is promised.
func kindOf(corners, holes int) kind {
	const mostCorners = 220_000 // and a quarter of that with a hole
	if holes > 1 || corners<<(2*holes) > mostCorners {
		return riddled
	}
	return kind(holes)
}

// region is a part of a mesh that walls enclose.
type region struct {
	// corners has the first half-edge of each wedge between two walls, and any one of each lone point. For a polygon
	// they follow its ring, and otherwise they go by point, and counter-clockwise round each.
	corners []int32
	holes   int
	kind    kind
	// offsets, once the region is searched, counts the candidates before each corner, and last all.
	offsets []int64
	met     [][]int32 // those candidates, for some of the tasks that counted them
}

// regions cuts the mesh at its walls, into triangles and regions of at least some kind.
func (m *mesh) regions(least kind) (triangles []geom.Triangle, regions []*region) {
	reached, counted := make([]bool, len(m.from)/3), make([]bool, len(m.points))
	for h, twin := range m.twin {
		counted[m.from[h]] = counted[m.from[h]] || twin == none
	}
	var queue []int32
	for t := range int32(len(reached)) {
		if reached[t] {
			continue
		}
		if max(m.twin[3*t], m.twin[3*t+1], m.twin[3*t+2]) == none {
			triangles = append(triangles, geom.Triangle(m.from[3*t:]))
			continue
		}
		r := new(region)
		walls := 0
		queue, reached[t] = append(queue[:0], t), true
		for i := 0; i < len(queue); i++ {
			for h := 3 * queue[i]; h < 3*queue[i]+3; h++ {
				if twin := m.twin[h]; twin == none {
					r.corners, walls = append(r.corners, h), walls+1
				} else if !reached[twin/3] {
					queue, reached[twin/3] = append(queue, twin/3), true
				}
				if v := m.from[h]; !counted[v] {
					r.corners, counted[v] = append(r.corners, h), true
				}
			}
		}
		r.holes = (len(queue) - walls + 2) / 2 // by Euler's formula
		r.kind = max(least, kindOf(len(r.corners), r.holes))
		m.order(r)
		regions = append(regions, r)
	}
	return triangles, regions
}

func (m *mesh) order(r *region) {
	if r.kind != polygon {
		slices.SortFunc(r.corners, m.compareCorners)
		return
	}
	for i, h := range r.corners[:len(r.corners)-1] {
		r.corners[i+1] = m.following(h)
	}
}

// compareCorners orders half-edges by their origins, and then by direction.
func (m *mesh) compareCorners(g, h int32) int {
	if m.from[g] != m.from[h] {
		return int(m.from[g] - m.from[h])
	}
	return compareDirections(m.points[m.from[g]], m.points[m.to(g)], m.points[m.to(h)])
}

// compareDirections orders two points by their direction from a centre, from the positive x axis.
func compareDirections(centre, p, q geom.Point) int {
	down := func(p geom.Point) int { return int(flag(p.Y < centre.Y || p.Y == centre.Y && p.X < centre.X)) }
	return cmp.Or(down(p)-down(q), geom.Orient(centre, q, p))
}

package verify

import (
	"fmt"

	"github.com/mwtcg/mwtcg/geom"
)

// The bits that say on which sides of an edge something lies, as it runs from its earlier site.
const (
	onLeft, onRight, onBoth = 1, 2, 3
)

// checkRegion proves that the triangles cover the region within the boundary exactly once, that they use every point
// in it, and that the segments are edges.
//
// The triangles over a place are as many as the times that their outline winds round it. So it is enough that the
// outline is the boundary, and that the boundary's edges do not cross and agree on where the inside is.
func (g *graph) checkRegion(r *Result) error {
	covered := make([]uint8, len(g.to))
	for _, t := range r.Triangles {
		if err := g.cover(t, covered); err != nil {
			return fmt.Errorf("triangle %v %w", t, err)
		}
	}
	bounds, err := g.checkSegments(r.Segments)
	if err != nil {
		return err
	}
	outline, err := newGraph(g.Sites, r.Boundary, false)
	if err != nil {
		return fmt.Errorf("in the boundary, %w", err)
	}
	inside := make([]uint8, len(r.Boundary))
	for _, e := range r.Boundary {
		switch at, side := g.find(e[0], e[1]); {
		case side == 0 || covered[at]&side == 0:
			return fmt.Errorf("a triangle is missing beside boundary edge %v", named(e[0], e[1]))
		case covered[at] != side:
			return fmt.Errorf("a triangle lies outside the region, beside boundary edge %v", named(e[0], e[1]))
		case !bounds[at]:
			return fmt.Errorf("boundary edge %v is neither a segment nor on the hull", named(e[0], e[1]))
		default:
			own, _ := outline.find(e[0], e[1])
			covered[at], inside[own] = onBoth, side
		}
	}
	if err := g.checkCovered(covered); err != nil {
		return err
	}
	return outline.sweep(func(v int32, strands []*strand) error { return g.checkInside(v, strands, outline, inside) })
}

// checkSegments marks the edges that may bound the region: the segments, and those of the hull.
func (g *graph) checkSegments(segments []geom.Edge) ([]bool, error) {
	bounds := make([]bool, len(g.to))
	for _, e := range segments {
		if err := g.checkRows(e[:]); err != nil {
			return nil, fmt.Errorf("segment %v %w", e, err)
		}
		at, side := g.find(e[0], e[1])
		if side == 0 {
			return nil, fmt.Errorf("the required segment %v is not an edge", e)
		} else if bounds[at] {
			return nil, fmt.Errorf("segment %v is listed twice", e)
		}
		bounds[at] = true
	}
	for _, e := range g.Outline() {
		if at, side := g.find(e[0], e[1]); side != 0 {
			bounds[at] = true
		}
	}
	return bounds, nil
}

// checkInside takes the boundary's edges just after a site, from the one below it to the one above. Nil is far away.
func (g *graph) checkInside(v int32, strands []*strand, outline *graph, inside []uint8) error {
	has := func(s *strand, side uint8) bool {
		if s == nil {
			return false
		}
		at, _ := outline.find(s.a, s.b)
		return inside[at] == side
	}
	for i := 1; i < len(strands); i++ {
		if has(strands[i-1], onLeft) != has(strands[i], onRight) {
			return fmt.Errorf("triangles overlap near point %d: one part of the region lies on another", v)
		}
	}
	if !g.used[g.Rank[v]] && has(strands[0], onLeft) {
		return g.missing(v)
	}
	return nil
}

package skeleton

import (
	"math"

	"github.com/mwtcg/mwtcg/geom"
)

// findWitness returns the triangles on the left and on the right of a witness, or nil. It takes them from the two
// sides in turn, so that in a dense graph it seldom has to see them all. The origin of h must be stamped.
func (r *reviewer) findWitness(h int32) (onItsLeft, onItsRight *apex) {
	left, right, steps := &r.flanks[0], &r.flanks[1], int32(24)
	if r.exact != nil {
		steps = 2
	}
	r.startFlank(left, h, onLeft)
	r.startFlank(right, h, onRight)
	for e := newDiagonal(r.offsets[h-r.start[r.a]], r.heaviest); left.left > 0 || right.left > 0; steps = min(4*steps, 1<<10) {
		earlier := left.apexes
		freshLeft := r.advance(left, steps)
		if len(left.apexes) == 0 && left.left == 0 {
			break
		}
		freshRight := r.advance(right, steps)
		if len(right.apexes) == 0 && right.left == 0 {
			break
		}
		if len(left.apexes) == 0 || len(right.apexes) == 0 {
			continue
		}
		// A flank's first triangle is its widest at a, and its last its widest at b.
		if c, d := &left.apexes[0], &right.apexes[0]; mayBeReflex(geom.Point{}, d, c) {
			return c, d
		}
		if c, d := &left.apexes[len(left.apexes)-1], &right.apexes[len(right.apexes)-1]; mayBeReflex(e.b, c, d) {
			return c, d
		}
		if c, d := e.match(freshLeft, right.apexes); c != nil {
			return c, d
		}
		if c, d := e.match(earlier, freshRight); c != nil {
			return c, d
		}
	}
	return nil, nil
}

// mayBeReflex reports whether the turn round a corner from one apex to another may be a half turn or more.
func mayBeReflex(corner geom.Point, from, to *apex) bool {
	// Each offset from a was rounded once, so a difference errs in proportion to its terms.
	size := func(x *apex) float64 { return math.Abs(x.x) + math.Abs(x.y) + math.Abs(corner.X) + math.Abs(corner.Y) }
	return (from.x-corner.X)*(to.y-corner.Y)-(from.y-corner.Y)*(to.x-corner.X) <= 0x1p-49*size(from)*size(to)+negligible
}

// diagonal is an edge from the origin, with the squared lengths for which a flip of it is not certainly a gain.
type diagonal struct {
	b           geom.Point
	least, most float64
}

// newDiagonal allows for the rounding of the offsets. In a convex quadrilateral none is longer than both diagonals
// together.
func newDiagonal(b geom.Point, heaviest bool) diagonal {
	if heaviest {
		return diagonal{b, 0, geom.Dist2(b, geom.Point{})*(1+0x1p-46) + negligible}
	}
	return diagonal{b, geom.Dist2(b, geom.Point{})*(1-0x1p-46) - negligible, infinity}
}

// match returns a triangle from each list whose apexes are as far apart as the edge asks, or nil.
func (e *diagonal) match(these, those []apex) (c, d *apex) {
	for len(those) > 0 && len(these) > 0 {
		// In a long list, a box round a run of apexes often rules out all of them.
		run := those[:min(len(those), 16)]
		those = those[len(run):]
		boxed := len(these) > 4 && len(run) > 4
		var centre, half geom.Point
		if boxed {
			centre, half = bounds(run)
		}
		for i := range these {
			c = &these[i]
			if dx, dy := math.Abs(c.x-centre.X)+half.X, math.Abs(c.y-centre.Y)+half.Y; boxed && dx*dx+dy*dy < e.least {
				continue
			}
			for j := range run {
				if dx, dy := c.x-run[j].x, c.y-run[j].y; dx*dx+dy*dy >= e.least && dx*dx+dy*dy <= e.most {
					return c, &run[j]
				}
			}
		}
	}
	return nil, nil
}

// bounds returns the centre and the half sides of a box round some apexes, with room for rounding.
func bounds(apexes []apex) (centre, half geom.Point) {
	lo := geom.Point{X: apexes[0].x, Y: apexes[0].y}
	hi := lo
	for i := range apexes {
		lo.X, lo.Y = min(lo.X, apexes[i].x), min(lo.Y, apexes[i].y)
		hi.X, hi.Y = max(hi.X, apexes[i].x), max(hi.Y, apexes[i].y)
	}
	centre = geom.Point{X: (lo.X + hi.X) / 2, Y: (lo.Y + hi.Y) / 2}
	room := 0x1p-40 * (math.Abs(centre.X) + math.Abs(centre.Y) + hi.X - lo.X + hi.Y - lo.Y)
	return centre, geom.Point{X: (hi.X-lo.X)/2 + room, Y: (hi.Y-lo.Y)/2 + room}
}

package skeleton

import (
	"math"

	"github.com/mwtcg/mwtcg/geom"
)

// findWitness returns the triangles on the left and on the right of a witness, or nil. It takes them from the two
// sides in turn, so that in a dense graph it seldom has to see them all. The origin of h must be stamped.
func (r *reviewer) findWitness(h int32) (onItsLeft, onItsRight *apex) {
	left, right := r.startFlanks(h)
	a, b, steps := r.points[r.a], r.points[r.to[h]], int32(24)
	if r.exact != nil {
		steps = 2
	}
	for e := newDiagonal(geom.Dist2(a, b), r.heaviest); left.left|right.left > 0; steps = min(4*steps, mostSteps) {
		oldLeft, oldRight := left.count, right.count
		r.advance(left, steps)
		r.advance(right, steps)
		lefts, rights := left.apexes[:left.count], right.apexes[:right.count]
		if len(lefts) == 0 || len(rights) == 0 {
			if len(lefts)+int(left.left) == 0 || len(rights)+int(right.left) == 0 {
				break
			}
			continue
		}
		// A flank's first triangle is its widest at a, and its last its widest at b.
		if c, d := &lefts[0], &rights[0]; mayBeReflex(a, d.Point, c.Point) {
			return c, d
		}
		if c, d := &lefts[len(lefts)-1], &rights[len(rights)-1]; mayBeReflex(b, c.Point, d.Point) {
			return c, d
		}
		if c, d := e.match(lefts[oldLeft:], rights); c != nil {
			return c, d
		} else if oldLeft == 0 {
			continue
		}
		if c, d := e.match(lefts[:oldLeft], rights[oldRight:]); c != nil {
			return c, d
		}
	}
	return nil, nil
}

// mayBeReflex reports whether the turn round a corner from one point to another may be a half turn or more.
func mayBeReflex(corner, from, to geom.Point) bool {
	l := (from.X - corner.X) * (to.Y - corner.Y)
	return l-(from.Y-corner.Y)*(to.X-corner.X) <= 0x1p-49*math.Abs(l)+negligible
}

// diagonal is the range of squared lengths that do not make a flip of an edge certainly a gain.
type diagonal struct{ least, most float64 }

func newDiagonal(dist2 float64, heaviest bool) diagonal {
	if heaviest {
		return diagonal{0, dist2*(1+0x1p-48) + negligible}
	}
	return diagonal{dist2*(1-0x1p-48) - negligible, infinity}
}

// match returns a triangle from each list whose apexes are as far apart as the edge asks, or nil.
func (e diagonal) match(these, those []apex) (c, d *apex) {
	for len(those) > 0 && len(these) > 0 {
		// In a long list, a box round a run of apexes often rules out all of them.
		run := those[:min(len(those), 16)]
		those = those[len(run):]
		boxed := len(these) > 5 && len(run) > 5
		var box geom.Box
		if boxed {
			box = bounds(run)
		}
		for i := range these {
			p := these[i].Point
			if boxed && farthest2(&box, p) < e.least {
				continue
			}
			for j := range run {
				if dist2 := geom.Dist2(p, run[j].Point); dist2 >= e.least && dist2 <= e.most {
					return &these[i], &run[j]
				}
			}
		}
	}
	return nil, nil
}

func bounds(apexes []apex) geom.Box {
	lo, hi := apexes[0].Point, apexes[0].Point
	for i := range apexes {
		p := apexes[i].Point
		lo.X, lo.Y, hi.X, hi.Y = min(lo.X, p.X), min(lo.Y, p.Y), max(hi.X, p.X), max(hi.Y, p.Y)
	}
	return geom.Box{Min: lo, Max: hi}
}

// farthest2 returns a squared distance from p that no point of the box exceeds, rounding included.
func farthest2(box *geom.Box, p geom.Point) float64 {
	return geom.Dist2(geom.Point{X: max(box.Max.X-p.X, p.X-box.Min.X), Y: max(box.Max.Y-p.Y, p.Y-box.Min.Y)}, geom.Point{})
}

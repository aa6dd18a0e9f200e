package skeleton

import (
	"math"

	"github.com/mwtcg/mwtcg/geom"
)

// apex is a triangle on an edge ab.
type apex struct {
	geom.Point
	legs   legs
	angles [2]uint32 // at a and at b, as differences of bearings, and a little too large
}

// flank holds the triangles found so far on one side of an edge.
type flank struct {
	walk   walk
	apexes []apex
}

// diagonals is the range of squared lengths that do not make a flip of an edge certainly a gain.
type diagonals struct{ least, most float64 }

func keptDiagonals(a, b geom.Point, heaviest bool) diagonals {
	if heaviest {
		return diagonals{0, geom.Dist2(a, b)*(1+0x1p-48) + negligible}
	}
	return diagonals{geom.Dist2(a, b)*(1-0x1p-48) - negligible, math.Inf(1)}
}

// findWitness takes triangles from the two sides in turn, so that in a dense graph it seldom has to see them all.
func (g *lmt) findWitness(a, h int32) bool {
	keep := keptDiagonals(g.points[a], g.points[g.half[h].to], g.heaviest)
	left, right := &g.flanks[0], &g.flanks[1]
	g.startWalk(&left.walk, a, h, onLeft)
	g.startWalk(&right.walk, a, h, onRight)
	left.apexes, right.apexes = left.apexes[:0], right.apexes[:0]
	for this, other := left, right; !this.walk.done || !other.walk.done; this, other = other, this {
		fresh := g.grow(this)
		if len(this.apexes) == 0 && this.walk.done {
			return false
		}
		if len(fresh) == 0 || len(other.apexes) == 0 {
			continue
		}
		if t, u := keep.match(fresh, other.apexes); t != nil {
			if this == right {
				t, u = u, t
			}
			g.spare[h], g.spare[g.half[h].twin] = t.legs, legs{u.legs[atB], u.legs[atA]}
			return true
		}
	}
	return false
}

// grow adds a flank's next triangles, and returns them.
func (g *lmt) grow(f *flank) []apex {
	buffer := &g.batch
	old, w := len(f.apexes), &f.walk
	batch := min(len(buffer), 8+old)
	if g.exact != nil {
		batch = min(len(buffer), 1+old)
	}
	out, back, side := g.half[w.h].bearing, w.back, uint32(w.side)
	for _, t := range buffer[:g.advance(w, buffer[:batch])] {
		if g.exact == nil || g.empty(w, t) {
			ac, bc := &g.half[t[atA]], &g.half[t[atB]]
			// Filled in place, since a copy would wait for these stores.
			f.apexes = append(f.apexes, apex{})
			x := &f.apexes[len(f.apexes)-1]
			x.Point, x.legs = g.points[ac.to], t
			x.angles[atA], x.angles[atB] = (ac.bearing-out)*side+bearingError, (back-bc.bearing)*side+bearingError
		}
	}
	return f.apexes[old:]
}

// match returns a triangle from each list that together are a witness, or nil. Each list is in the order of its walk.
func (d diagonals) match(these, those []apex) (t, u *apex) {
	// A walk's first triangle is its widest at a, and its last its widest at b.
	if t, u = &these[0], &those[0]; uint64(t.angles[atA])+uint64(u.angles[atA]) >= halfTurn {
		return t, u
	}
	if t, u = &these[len(these)-1], &those[len(those)-1]; uint64(t.angles[atB])+uint64(u.angles[atB]) >= halfTurn {
		return t, u
	}
	for len(those) > 0 {
		// In a long list, a box round a run of apexes often rules out all of them.
		run := those[:min(len(those), 32)]
		those = those[len(run):]
		boxed := len(these) > 8 && len(run) > 8
		var box geom.Box
		if boxed {
			box = bounds(run)
		}
		for i := range these {
			if t = &these[i]; boxed && farthest2(&box, t.Point) < d.least {
				continue
			}
			for j := range run {
				if dist2 := geom.Dist2(t.Point, run[j].Point); dist2 >= d.least && dist2 <= d.most {
					return t, &run[j]
				}
			}
		}
	}
	return nil, nil
}

func bounds(apexes []apex) geom.Box {
	var points [32]geom.Point
	for i := range apexes {
		points[i] = apexes[i].Point
	}
	return geom.Bounds(points[:len(apexes)])
}

// farthest2 returns a squared distance from p that no point of the box exceeds, rounding included.
func farthest2(box *geom.Box, p geom.Point) float64 {
	corner := box.Min
	if box.Max.X-p.X > p.X-box.Min.X {
		corner.X = box.Max.X
	}
	if box.Max.Y-p.Y > p.Y-box.Min.Y {
		corner.Y = box.Max.Y
	}
	return geom.Dist2(p, corner)
}

package duals

import "github.com/mwtcg/mwtcg/geom"

// Triangle is one with what its three corners see.
type Triangle struct {
	duals   *Duals
	corners geom.Triangle
	angles  [3]corner
	room    int64
}

// Set describes a triangle, from the two halves that leave its first corner. Its room counts as so many units less.
func (t *Triangle) Set(d *Duals, corners geom.Triangle, ab, ac Side, cost, off int64) {
	a, b, c := corners[0], corners[1], corners[2]
	bc, less := d.Side(b, c), float64(cost)-float64(offCost(off))
	t.duals, t.corners = d, corners
	t.angles[0] = newCorner(d.slackCredit(a), ab, ac, less)
	t.angles[1] = newCorner(d.slackCredit(b), bc, d.twin(ab, b), less)
	t.angles[2] = newCorner(d.slackCredit(c), d.twin(ac, c), d.twin(bc, c), less)
	slacks := ab.Length>>shareSlack + bc.Length>>shareSlack + ac.Length>>shareSlack
	t.room = cost - slacks - t.angles[0].gain - t.angles[1].gain - t.angles[2].gain - off
}

// Suspecter returns the least corner that suspects the triangle, or -1.
func (t *Triangle) Suspecter(age Age) int32 {
	least := int32(-1)
	for k, v := range t.corners {
		allowance := 0.0
		if t.angles[k].covered != 0 {
			allowance = t.duals.creditAllowance(v, age)
		}
		if t.angles[k].suspects(allowance) && (least < 0 || v < least) {
			least = v
		}
	}
	return least
}

// Presser returns None unless the triangle is pressed with the needed allowances, and was not with the listed ones.
// Then it returns the side with the greatest allowance of those that have risen. With all, nothing counts as listed.
// It also reports whether the triangle was pressed before.
func (t *Triangle) Presser(all bool) (presser Half, before bool) {
	d, most := t.duals, int64(0)
	for _, v := range t.corners {
		most += amounts[d.points[v].largest[Needed][0]]
	}
	if presser = None; t.room >= most {
		return None, false
	}
	var sums [2]int64
	for k, v := range t.corners {
		h := d.Find(v, t.corners[(k+1)%3])
		listed, needed := d.allowance(h, Listed), d.allowance(h, Needed)
		if all {
			listed = 0
		}
		sums[Listed], sums[Needed] = sums[Listed]+amounts[listed], sums[Needed]+amounts[needed]
		if g := d.allowance(presser, Needed); needed != listed && (needed > g || needed == g && h < presser) {
			presser = h
		}
	}
	if before = t.room < sums[Listed] && sums[Listed] > 0; before || t.room >= sums[Needed] {
		return None, before
	}
	return presser, false
}

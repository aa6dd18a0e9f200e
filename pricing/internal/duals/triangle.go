package duals

import "github.com/mwtcg/mwtcg/geom"

// Triangle is one with all that its three corners see.
type Triangle struct {
	duals     *Duals
	corners   geom.Triangle
	out, back [3]Side
	cost, off int64
}

// Set describes a triangle, from the two halves that leave its first corner. Its room counts as so many units less.
func (t *Triangle) Set(d *Duals, corners geom.Triangle, ab, ac Side, cost, off int64) {
	bc := d.Side(corners[1], corners[2])
	t.duals, t.corners, t.cost, t.off = d, corners, cost, off
	t.out[0], t.out[1], t.out[2] = ab, bc, d.twin(ac, corners[2])
	t.back[0], t.back[1], t.back[2] = ac, d.twin(ab, corners[1]), d.twin(bc, corners[2])
}

// Suspecter returns the least corner that suspects the triangle, or -1.
func (t *Triangle) Suspecter(age Age) int32 {
	least := int32(-1)
	for k, v := range t.corners {
		if c := t.duals.Corners(v, age, t.off); (least < 0 || v < least) && c.Suspects(t.out[k], t.back[k], t.cost) {
			least = v
		}
	}
	return least
}

// Presser returns None unless the triangle is pressed with the needed allowances, and was not with the listed ones.
// Then it returns the side with the greatest allowance of those that have risen. With all, nothing counts as listed.
// It also reports whether the triangle was pressed before.
func (t *Triangle) Presser(all bool) (presser Half, before bool) {
	d, units := t.duals, t.cost
	var most int64
	for k, v := range t.corners {
		c := d.Corners(v, Needed, 0)
		gain, _ := c.gain(t.out[k], t.back[k])
		units, most = units-gain-t.out[k].Length>>shareSlack, most+amounts[d.points[v].largest[Needed][0]]
	}
	room := units - t.off
	if presser = None; room >= most {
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
	if before = room < sums[Listed] && sums[Listed] > 0; before || room >= sums[Needed] {
		return None, before
	}
	return presser, false
}

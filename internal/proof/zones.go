package proof

import (
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/verify/certificate"
)

// The gap from the LP to the optimum is the sum of the optimum's reduced costs, which are zero except where the LP is
// fractional. A zone is the points of one such place, and some round it. Its tree shows that the triangles with a
// corner in it cost as much in any triangulation as in the optimum.
//
// That may be false of a small zone, since nothing outside has a cost: a cheaper triangulation can leak out of it. The
// zone then grows where that happens, and joins another only if it must, because their trees would multiply. At the
// latest the whole set is large enough.

// zone is the problem for one tree, and its outcome.
type zone struct {
	points []int32 // ascending
	// triangles holds those of the optimum with a corner in the zone, and the others that cost less than the gap.
	triangles []certificate.Priced
	gap       float64

	tree    certificate.Tree // nil if the zone is too small, or not yet tried
	cheaper []geom.Triangle  // if it is too small: the triangles that show it, less those of the optimum
}

func (z *zone) has(v int32) bool {
	_, found := slices.BinarySearch(z.points, v)
	return found
}

// root returns the point that stands for the zone of another, or -1.
func (f *forest) root(v int32) int32 {
	if v < 0 || f.leader[v] < 0 {
		return -1
	}
	return arrays.Forest(f.leader).Root(v)
}

// join puts some points, with the zones that they are in, into one zone.
func (f *forest) join(points ...int32) {
	for _, v := range points {
		if f.leader[v] < 0 {
			f.leader[v] = v
		}
		f.leader[f.root(v)] = f.root(points[0])
	}
}

// claim gives the zone of a point those of some others that are in none, and reports whether there were any.
func (f *forest) claim(member int32, points []int32) (claimed bool) {
	for _, v := range points {
		if f.leader[v] < 0 {
			f.leader[v], claimed = f.root(member), true
		}
	}
	return claimed
}

// costly reports whether one of the optimum's triangles needs a tree.
func (f *forest) costly(t certificate.Priced) bool {
	return t.Cost > spared*f.weight/float64(len(f.own))
}

// seed makes a zone of each fractional place, with its neighbours.
func (f *forest) seed() {
	for _, x := range f.Solution {
		if x.Value > noise && x.Value < 1-noise {
			f.join(x.Triangle[:]...)
		}
	}
	for _, t := range f.own {
		if f.costly(t) {
			f.join(t.Triangle[:]...)
		}
	}
	for v, leader := range slices.Clone(f.leader) {
		if leader >= 0 {
			f.claim(int32(v), f.around(int32(v)))
		}
	}
}

// grow enlarges a zone that is too small.
func (f *forest) grow(z *zone) {
	member, leaks, grown := z.points[0], f.leaks(z), false
	for _, v := range leaks {
		grown = f.claim(member, []int32{v}) || grown
		grown = f.claim(member, f.around(v)) || grown
	}
	if grown {
		return
	}
	if len(leaks) == 0 { // by rounding, or within a tie
		for _, v := range z.points {
			leaks = append(leaks, f.around(v)...)
		}
		leaks = slices.DeleteFunc(leaks, z.has)
	}
	f.join(member, leaks[0])
}

// leaks returns the points outside a zone that its cheaper triangulation reaches from the optimum's costly triangles,
// through triangles that differ. Other differences, along the rim, save nothing.
func (f *forest) leaks(z *zone) (outside []int32) {
	at := map[int32][]geom.Triangle{}
	for _, t := range z.cheaper {
		for _, v := range t {
			at[v] = append(at[v], t)
		}
	}
	var reached []int32
	for _, t := range z.triangles {
		if f.costly(t) && f.owns(t.Triangle) {
			reached = append(reached, t.Triangle[:]...)
		}
	}
	for i := 0; i < len(reached); i++ {
		v := reached[i]
		if !z.has(v) {
			outside = append(outside, v)
			continue
		}
		for _, t := range at[v] {
			reached = append(reached, t[:]...)
		}
		delete(at, v)
	}
	return outside
}

// zones returns those that need a tree. One that has not changed keeps the tree that it had.
func (f *forest) zones(old []*zone) (zones []*zone) {
	of := make([]*zone, len(f.Points))
	for v := range int32(len(of)) {
		if root := f.root(v); root >= 0 {
			if of[root] == nil {
				of[root] = new(zone)
				zones = append(zones, of[root])
			}
			of[v], of[root].points = of[root], append(of[root].points, v)
		}
	}
	f.deal(of)
	for _, o := range old {
		if z := of[o.points[0]]; slices.Equal(z.points, o.points) && slices.Equal(z.triangles, o.triangles) {
			z.tree = o.tree
		}
	}
	slack := spared * f.weight / float64(len(zones))
	return slices.DeleteFunc(zones, func(z *zone) bool { return z.gap <= slack })
}

// deal gives the zones their triangles. Those that meet in one share its cost.
func (f *forest) deal(of []*zone) {
	var room [3]*zone
	meeting := func(t geom.Triangle) (zones []*zone, gaps float64) {
		zones = room[:0]
		for _, v := range t {
			if z := of[v]; z != nil && !slices.Contains(zones, z) {
				zones, gaps = append(zones, z), gaps+z.gap
			}
		}
		return zones, gaps
	}
	for _, t := range f.own {
		if !f.costly(t) {
			t.Cost = 0
		}
		zones, _ := meeting(t.Triangle)
		for _, z := range zones { // only one, if it is costly
			z.triangles, z.gap = append(z.triangles, t), z.gap+t.Cost
		}
	}
	for _, t := range f.others {
		if zones, gaps := meeting(t.Triangle); max(0, t.Cost) < gaps {
			for _, z := range zones {
				z.triangles = append(z.triangles, certificate.Priced{Triangle: t.Triangle, Cost: max(0, t.Cost) * (z.gap / gaps)})
			}
		}
	}
}

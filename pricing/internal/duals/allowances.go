package duals

import (
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/rounding"
)

// Every share may fall by a part of its edge's length, and every credit rise by a part of itself, before more must be
// listed. These slacks are powers of two.
const shareSlack, creditSlack = 3, 5

// headroom is how many times its need an allowance is given.
const headroom = 1.5

// Beyond its slack, a dual has an allowance, of which it may use only a part. The two parts add up to one, so a
// triangle that has room for each kind of allowance has room for both.
const shareUse, creditUse = 0.875, 0.125

// Age picks the allowances that the candidates so far were listed with, or those that the duals need now.
type Age int

// The ages.
const (
	Listed Age = iota
	Needed
)

// grade stands for an amount, which grows by a quarter with each. The amount of 0 is nothing.
type grade uint8

var amounts = func() (amounts [1 << 8]int64) {
	// Three of the greatest cannot overflow, and one covers any move.
	for g := 1; g < len(amounts); g++ {
		amounts[g] = min(4*Max, amounts[g-1]+amounts[g-1]/4+1)
	}
	return amounts
}()

// covers reports whether an amount, of which a part may be used, covers a need. The last grade is for a credit that has
// risen so far that its corner suspects everything.
func (g grade) covers(need int64, use float64) bool {
	return float64(need)*(1+rounding.Formula) <= float64(amounts[g])*use || g == math.MaxUint8
}

// gradeFor returns a grade with some room above a need.
func gradeFor(need int64, use float64) grade {
	g, _ := slices.BinarySearch(amounts[:], int64(min(float64(need)*headroom/use, 5*Max))+1)
	return grade(min(g, math.MaxUint8))
}

type allowances struct {
	points []pointAllowance
	fresh  bool // nothing is listed yet
}

type pointAllowance struct {
	limit   float32     // that none of its corners exceeds
	longest [2]float32  // of the halves with an allowance that leave it, and of those that arrive
	credit  [2]grade    // by age
	largest [2][2]grade // by age, of the halves that leave it and of those that arrive
}

// above rounds upwards.
func above(v float64) float32 { return float32(v * (1 + rounding.Single)) }

// Fresh reports whether nothing is listed yet.
func (d *Duals) Fresh() bool { return d.fresh }

// ListsAll reports whether every corner suspects every triangle.
func (d *Duals) ListsAll() bool { return d.PerUnit < 0 }

// allowance returns that of a half, which may be None.
func (d *Duals) allowance(h Half, age Age) grade {
	if h == None || age == Listed && d.fresh {
		return 0
	}
	return d.edge(h.Edge()).allowance[age][h&1]
}

// Widen raises the allowances that the duals have used up. It returns the points whose corners may then suspect more,
// and the halves that may press more. With all, it returns those as if nothing were listed.
func (d *Duals) Widen(all bool) (centres []int32, halves []Half) {
	var pieces []piece
	for a := range int32(len(d.points)) {
		p := &d.points[a]
		need := d.Credit[a] - d.slackCredit(a)
		if !p.credit[Needed].covers(need, creditUse) && !d.ListsAll() {
			p.credit[Needed] = gradeFor(need, creditUse)
		}
		widened := d.fresh || p.credit[Needed] != p.credit[Listed]
		if widened {
			p.limit = above(d.greatestLimit(a, &pieces))
		}
		if all || widened {
			centres = append(centres, a)
		}
	}
	for i := int32(0); int(i) < d.count && !d.ListsAll(); i++ {
		d.widenEdge(d.edge(i))
		for k, g := range d.edge(i).allowance[Needed] {
			if h := Half(2*i + int32(k)); g > 0 && (all || g != d.allowance(h, Listed)) {
				halves = append(halves, h)
			}
		}
	}
	return centres, halves
}

func (d *Duals) widenEdge(e *edge) {
	half, fall := arrays.Flag(e.move > 0), max(e.move, -e.move)
	g := &e.allowance[Needed][half]
	if g.covers(fall, shareUse) {
		return
	}
	length := d.Length(e.ends[0], e.ends[1])
	if need := fall - length>>shareSlack; !g.covers(need, shareUse) {
		*g = gradeFor(need, shareUse)
		for k := range uint8(2) {
			p := &d.points[e.ends[half^k]]
			p.largest[Needed][k], p.longest[k] = max(p.largest[Needed][k], *g), max(p.longest[k], above(float64(length)))
		}
	}
}

// MarkListed says that every triangle that the needed allowances call for is now a candidate, or with false, none.
func (d *Duals) MarkListed(all bool) {
	d.fresh = !all
	for a := range d.points {
		p := &d.points[a]
		p.credit[Listed], p.largest[Listed] = p.credit[Needed], p.largest[Needed]
	}
	for i := range int32(d.count) {
		d.edge(i).allowance[Listed] = d.edge(i).allowance[Needed]
	}
}

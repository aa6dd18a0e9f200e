package region

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/plane/query"
)

// untangle sweeps again and again, and bends the pieces that cross through a common point, until none do. Rounding
// moves that point, which may make new crossings; the last sweep shows that none is left.
func (s *sweep) untangle(pieces []piece) (added []Crossing, err error) {
	// A sweep halves the crossings on a piece, so only those that rounding keeps making outlast the patience.
	const patience, mostSweeps, mostStrays = 30, 150, 50
	// Once a segment is bent, the points that lay on it no longer do.
	if pieces, err = s.cutAtPoints(pieces); err != nil {
		return nil, err
	}
	s.points = slices.Clip(s.points)
	credit := mostStrays * len(pieces) // for the points that only rounding asks for
	for round := 0; round < mostSweeps && credit > 0; round++ {
		if s.run(pieces, true); len(s.crossed) == 0 {
			return added, nil
		}
		pieces = s.pieces
		known, fresh := s.sites, map[geom.Point]int32{}
		for _, pair := range s.crossed {
			p, q := pieces[pair[0]], pieces[pair[1]]
			at, stray := s.meeting(&p, &q, math.Ldexp(1, max(0, round-patience)/8-51))
			row, found := fresh[at]
			if i, _ := slices.BinarySearchFunc(known, site{at, -1}, compareSites); i < len(known) && known[i].Point == at {
				row = known[i].id
			} else if !found {
				row = int32(len(s.points))
				s.points, s.first, s.sites = append(s.points, at), append(s.first, row), append(s.sites, site{at, row})
				added, fresh[at] = append(added, Crossing{at, [2]geom.Edge{p.given, q.given}}), row
				if credit--; !stray {
					credit += mostStrays
				}
			}
			pieces[pair[0]].to, pieces[pair[1]].to, p.from, q.from = row, row, row, row
			pieces = append(pieces, p, q)
		}
		slices.SortFunc(s.sites, compareSites)
	}
	return nil, errors.New("some segments cross too closely to be split; round the coordinates, or correct them")
}

// meeting returns where two pieces cross. It is stray unless the given segments cross there too. An end of one that is
// on the other, as far as a relative tolerance can tell, serves instead: otherwise segments that are nearly collinear
// or concurrent would breed points without end.
func (s *sweep) meeting(p, q *piece, tolerance float64) (at geom.Point, stray bool) {
	ends := [4]geom.Point{s.points[p.from], s.points[p.to], s.points[q.from], s.points[q.to]}
	given := [4]geom.Point{s.points[p.given[0]], s.points[p.given[1]], s.points[q.given[0]], s.points[q.given[1]]}
	for i, v := range ends {
		other := (i ^ 2) &^ 1
		box := geom.Bounds(given[other : other+2])
		if grazes(ends[other], ends[other+1], v, tolerance*max(-box.Min.X, -box.Min.Y, box.Max.X, box.Max.Y)) {
			return v, true
		}
	}
	// Errors do not add up if the given segments decide.
	at, ok := intersection(given)
	if here := (geom.Box{Min: at, Max: at}); ok && meet(geom.Bounds(ends[:2]), here) && meet(geom.Bounds(ends[2:]), here) {
		return at, false
	}
	at, _ = intersection(ends)
	return at, true
}

// grazes reports whether v is about so near to the segment ab, and would cut it into shorter ones.
func grazes(a, b, v geom.Point, near float64) bool {
	length := geom.Dist(a, b)
	across := float64((b.X-a.X)/length*(v.Y-a.Y)) - float64((b.Y-a.Y)/length*(v.X-a.X)) // not fused, on any platform
	return math.Abs(across) <= near && max(geom.Dist(a, v), geom.Dist(b, v)) < length
}

// meet reports whether two boxes meet.
func meet(b, c geom.Box) bool {
	return b.Min.X <= c.Max.X && c.Min.X <= b.Max.X && b.Min.Y <= c.Max.Y && c.Min.Y <= b.Max.Y
}

// intersection returns the float nearest to where two segments cross, if they do.
func intersection(ends [4]geom.Point) (at geom.Point, ok bool) {
	if !geom.Crosses(ends[0], ends[1], ends[2], ends[3]) {
		return at, false
	}
	// So many bits hold any product of three differences of floats exactly.
	number := func() *big.Float { return new(big.Float).SetPrec(6400) }
	minus := func(a, b float64) *big.Float { return number().Sub(big.NewFloat(a), big.NewFloat(b)) }
	side := func(p geom.Point) *big.Float {
		c, d := ends[2], ends[3]
		l := number().Mul(minus(d.X, c.X), minus(p.Y, c.Y))
		return l.Sub(l, number().Mul(minus(d.Y, c.Y), minus(p.X, c.X)))
	}
	u, v := side(ends[0]), side(ends[1])
	between := func(a, b float64) float64 {
		top := number().Sub(number().Mul(u, big.NewFloat(b)), number().Mul(v, big.NewFloat(a)))
		x, _ := new(big.Float).SetPrec(53).Quo(top, number().Sub(u, v)).Float64()
		return x + 0 // not -0
	}
	return geom.Point{X: between(ends[0].X, ends[1].X), Y: between(ends[0].Y, ends[1].Y)}, true
}

// cutAtPoints splits the pieces at the points on them, whether they cross or not.
func (s *sweep) cutAtPoints(pieces []piece) (cut []piece, err error) {
	points, rows := make([]geom.Point, len(s.sites)), make([]int32, len(s.sites))
	for i, v := range s.sites {
		points[i], rows[i] = v.Point, v.id
	}
	tree, err := geom.NewTree(context.Background(), points, rows, parallel.NewPool(1))
	if err != nil {
		return nil, err
	}
	var on []site
	for _, p := range pieces {
		on = along(tree, s.points[p.from], s.points[p.to], on[:0])
		slices.SortFunc(on, compareSites)
		for i := 1; i < len(on); i++ {
			p.from, p.to = on[i-1].id, on[i].id
			cut = append(cut, p)
		}
	}
	return cut, nil
}

// along appends the points that lie on the closed segment ab.
func along(tree *geom.Tree, a, b geom.Point, on []site) []site {
	span := geom.Bounds([]geom.Point{a, b})
	touches := func(box geom.Box) bool {
		if !meet(box, span) {
			return false
		}
		turns := 0
		for _, corner := range [...]geom.Point{box.Min, box.Max, {X: box.Min.X, Y: box.Max.Y}, {X: box.Max.X, Y: box.Min.Y}} {
			turns += geom.Orient(a, b, corner)
		}
		return turns != 4 && turns != -4
	}
	for i := range query.Where(tree, touches) {
		if p := tree.Points[i]; meet(span, geom.Box{Min: p, Max: p}) && geom.Orient(a, b, p) == 0 {
			on = append(on, site{p, tree.IDs[i]})
		}
	}
	return on
}

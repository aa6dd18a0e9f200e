package certificate

import (
	"cmp"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/verify"
)

// emptyTriangles calls visit with each empty triangle whose first corner, by x and then y, is the site of a given rank.
// It stops when visit returns false.
//
// This is the method of Dobkin, Edelsbrunner and Overmars. The later sites, sorted by angle round that corner, form a
// star-shaped polygon, and the triangles are the edges of its visibility graph. If k sees i, i sees j, and the path
// turns left at i, then k sees j; every edge but the polygon's own arises so.
func emptyTriangles(s *verify.Sites, rank int, visit func(geom.Triangle) bool) {
	a := s.Order[rank]
	turn := func(a, b, c int32) int { return geom.Orient(s.Points[a], s.Points[b], s.Points[c]) }
	star := slices.Clone(s.Order[rank+1:])
	slices.SortFunc(star, func(b, c int32) int { return cmp.Or(turn(a, c, b), cmp.Compare(s.Rank[b], s.Rank[c])) })
	// The nearest site in a direction hides the others, and lies in any triangle that they do.
	star = slices.CompactFunc(star, func(b, c int32) bool { return turn(a, b, c) == 0 })

	seenBy := make([][]int32, len(star)) // for each corner, the earlier ones that see it and may yet see past it
	going := true
	var link func(i, j int32)
	link = func(i, j int32) {
		for going && len(seenBy[i]) > 0 && turn(star[seenBy[i][0]], star[i], star[j]) > 0 {
			link(seenBy[i][0], j)
			if seenBy[i] = seenBy[i][1:]; len(seenBy[i]) == 0 {
				seenBy[i] = nil // or points in convex position would keep a quadratic number
			}
		}
		seenBy[j] = append(seenBy[j], i)
		going = going && visit(geom.Triangle{a, star[i], star[j]})
	}
	for j := int32(1); int(j) < len(star) && going; j++ {
		link(j-1, j)
	}
}

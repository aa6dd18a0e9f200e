package oracle

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
)

// Faces returns four faces on the points: the complete one, one that lists all its edges, one that has holes and
// fixed edges inside too, and that one without a third of the edges that its first triangulation does not use.
func Faces(points []geom.Point, seed uint64) []*geom.Face {
	hull, _ := geom.Hull(points)
	complete, random := geom.HullFace(points, hull), rand.New(rand.NewPCG(seed, 7))
	segments := Segments(points)
	random.Shuffle(len(segments), func(i, j int) { segments[i], segments[j] = segments[j], segments[i] })
	triangles, _ := complete.Greedy(context.Background(), segments[:min(len(segments), len(points))])

	boundary := slices.Clone(complete.Boundary)
	fixed := func(e geom.Edge) bool {
		return slices.Contains(boundary, e) || slices.Contains(boundary, geom.Edge{e[1], e[0]})
	}
	listed := &geom.Face{Points: points, Boundary: complete.Boundary, Open: slices.DeleteFunc(Segments(points), fixed)}
	for _, t := range triangles {
		switch sides := Sides(t); {
		case slices.ContainsFunc(sides[:], fixed):
		case random.IntN(8) == 0:
			boundary = append(boundary, geom.Edge{t[1], t[0]}, geom.Edge{t[2], t[1]}, geom.Edge{t[0], t[2]})
		case random.IntN(5) == 0:
			boundary = append(boundary, sides[0], geom.Edge{t[1], t[0]})
		}
	}
	open := slices.DeleteFunc(Segments(points), func(e geom.Edge) bool { return fixed(e) || Crossed(points, e, boundary) })
	used := Edges(triangles)
	few := slices.DeleteFunc(slices.Clone(open), func(e geom.Edge) bool {
		return random.IntN(3) == 0 && !slices.Contains(used, e)
	})
	return []*geom.Face{
		complete, listed, {Points: points, Boundary: boundary, Open: open}, {Points: points, Boundary: boundary, Open: few},
	}
}

// Candidates returns the empty triangles in a face whose sides it allows, in the order of [EmptyTriangles].
func Candidates(face *geom.Face) []geom.Triangle {
	allowed := map[geom.Edge]bool{}
	for _, e := range face.Open {
		allowed[e], allowed[geom.Edge{e[1], e[0]}] = true, true
	}
	for _, e := range face.Boundary {
		allowed[e] = true
	}
	return slices.DeleteFunc(EmptyTriangles(face.Points), func(t geom.Triangle) bool {
		sides := Sides(t)
		return !face.Complete && slices.ContainsFunc(sides[:], func(e geom.Edge) bool { return !allowed[e] })
	})
}

// FaceTriangulations calls visit with each triangulation of a face by its edges.
func FaceTriangulations(face *geom.Face, visit func([]geom.Triangle)) {
	candidates := map[geom.Triangle]bool{}
	for _, t := range Candidates(face) {
		for k := range t {
			candidates[geom.Triangle{t[k], t[(k+1)%3], t[(k+2)%3]}] = true
		}
	}
	Triangulations(face.Points, func(all []geom.Triangle) {
		inside := slices.DeleteFunc(slices.Clone(all), func(t geom.Triangle) bool { return !candidates[t] })
		if Fills(face, inside) {
			visit(inside)
		}
	})
}

// Fills reports whether the sides of some triangles are the boundary of a face, and other edges once each way.
func Fills(face *geom.Face, triangles []geom.Triangle) bool {
	count := map[geom.Edge]int{}
	for _, t := range triangles {
		for _, e := range Sides(t) {
			count[e]++
		}
	}
	for _, e := range face.Boundary {
		count[e]--
	}
	for e, n := range count {
		if n < 0 || n > 1 || n != count[geom.Edge{e[1], e[0]}] {
			return false
		}
	}
	return true
}

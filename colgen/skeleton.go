package colgen

import (
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/points/pointset"
	"github.com/mwtcg/mwtcg/skeleton"
)

// Skeleton shows what the reduction decided.
type Skeleton struct {
	// Fixed lists the edges that it fixed, the hull's included, once each with the smaller index first.
	Fixed []geom.Edge
	// Holed lists those of the result's triangles that lie in faces with holes, which the polygon program alone
	// cannot solve.
	Holed []geom.Triangle
}

func (s *Skeleton) fix(a, b int32) { s.Fixed = append(s.Fixed, arrays.Undirected(a, b)) }

func (s *Skeleton) fixRing(ring []int32) {
	for i, a := range ring {
		s.fix(a, ring[(i+1)%len(ring)])
	}
}

func (s *Skeleton) add(faces *skeleton.Faces) {
	for _, t := range faces.Triangles {
		s.fixRing(t[:])
	}
	for _, p := range faces.Polygons {
		s.fixRing(p.Ring)
	}
	for _, f := range faces.Holed {
		for _, e := range f.Boundary {
			s.fix(f.Whole(e[0]), f.Whole(e[1]))
		}
	}
}

// restore returns the skeleton to the caller's indices, in an order that does not depend on that of the faces.
func (s *Skeleton) restore(set *pointset.Set) {
	if !set.Flat {
		s.Fixed = append(s.Fixed, set.Face().Boundary...)
	} else {
		for i, b := range set.Hull[1:] {
			s.fix(set.Hull[i], b)
		}
	}
	for i, e := range s.Fixed {
		s.Fixed[i] = arrays.Undirected(set.IDs[e[0]], set.IDs[e[1]])
	}
	s.Fixed = arrays.SortedSet(s.Fixed)
	arrays.Relabel(s.Holed, set.IDs)
	slices.SortFunc(s.Holed, arrays.CompareTriangles)
}

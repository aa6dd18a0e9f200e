package input

import (
	"cmp"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/points/region"
)

// Join appends the rows and the constraints of another input, which it does not change. If only s has heights, the new
// rows get theirs from its points.
func (s *Set) Join(other *Set, name string) error {
	if s.CRS != "" && other.CRS != "" && s.CRS != other.CRS {
		return &Error{File: name, Cause: `the "crs" differs from the input's; bring both into one coordinate system`}
	}
	switch {
	case s.Z != nil && other.Z == nil:
		s.Z = slices.Concat(s.Z, interpolateHeights(s.Points, s.Z, other.Points))
		s.Notes = append(s.Notes, name+" has no z, so its vertices got theirs from the points round them")
	case s.Z != nil:
		s.Z = slices.Concat(s.Z, other.Z)
	case other.Z != nil:
		s.Notes = append(s.Notes, name+" has a z and the input has none, so none was kept")
	}
	s.Constraints.Append(other.Constraints, int32(len(s.Points)))
	s.Points, s.CRS = slices.Concat(s.Points, other.Points), cmp.Or(s.CRS, other.CRS)
	return nil
}

// ClosedRings counts the rings of polygons that end on a repeat of their first point, as most formats ask.
func (s *Set) ClosedRings() (count int) {
	for _, r := range s.Constraints.Regions {
		for _, ring := range slices.Concat(r.Polygons...) {
			if last := len(ring) - 1; last > 0 && ring[0] != ring[last] && s.Points[ring[0]] == s.Points[ring[last]] {
				count++
			}
		}
	}
	return count
}

// AddCrossings appends the new points of a result. Each gets the mean of the heights that its two segments have there.
func (s *Set) AddCrossings(crossings []region.Crossing) {
	for _, c := range crossings {
		if s.Points = append(s.Points, c.Point); s.Z == nil {
			continue
		}
		z := 0.0
		for _, e := range c.Segments {
			a, b := geom.Dist(s.Points[e[0]], c.Point), geom.Dist(s.Points[e[1]], c.Point)
			z += s.Z[e[0]]/2 + (s.Z[e[1]]/2-s.Z[e[0]]/2)*(a/(a+b))
		}
		s.Z = append(s.Z, z)
	}
}

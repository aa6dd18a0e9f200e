package segment

import (
	"context"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/skeleton"
)

// Triangles joins the faces' incumbents, also after an early stop. Those in faces with holes are listed again.
func (s *Solver) Triangles(ctx context.Context) (all, holed []geom.Triangle, err error) {
	if !s.reduced && !s.Set.Flat {
		if err := s.takeHull(ctx); err != nil {
			return nil, nil, err
		}
	}
	all = slices.Clone(s.settled)
	for _, f := range s.faces {
		triangles, err := f.triangles(ctx)
		if err != nil {
			return nil, nil, err
		}
		if all = append(all, triangles...); f.holed {
			holed = append(holed, triangles...)
		}
	}
	return all, holed, nil
}

// Bound returns the bound on the optimum, given the weight of the triangles.
func (s *Solver) Bound(weight float64) float64 {
	return s.bound(weight, func(f *face) float64 { return f.lower })
}

// bound turns a bound on the cost of each face into one on the weight of the whole.
func (s *Solver) bound(weight float64, lower func(*face) float64) float64 {
	var gaps geom.Sum
	for _, f := range s.faces {
		gaps.Add(f.unscale(max(0, f.upper-lower(f))))
	}
	// The constant covers the errors of the lengths, of their sums, of adding a reduced cost, and of this line.
	return max(0, weight-s.sense*(gaps.Value()+(weight+gaps.Value())*0x1p-48))
}

// takeHull stands in for a reduction that was stopped, with the greedy triangulation. For a bound, each end of an inner
// edge pays half, and a point inside the hull has at least three; and no edge is longer than the diameter.
func (s *Solver) takeHull(ctx context.Context) error {
	f := &face{Holed: skeleton.Holed{Face: *geom.HullFace(s.Set.Points, s.Set.Hull)}}
	f.fixed, f.holed = sortedSet(f.Boundary), len(s.Set.Hull) < len(f.Points)
	s.faces = []*face{f}
	if err := f.start(ctx, nil, s.sense); err != nil {
		return err
	}
	var length float64
	if s.sense < 0 {
		length = float64(f.need) * s.diameter() * (1 + 0x1p-36)
	} else {
		var dist2 [3]float64
		for v, p := range f.Points {
			if !slices.Contains(s.Set.Hull, int32(v)) {
				s.Set.Nearest(p, dist2[:])
				length += (math.Sqrt(dist2[0]) + math.Sqrt(dist2[1]) + math.Sqrt(dist2[2])) / 2 * (1 - 0x1p-36)
			}
		}
	}
	f.lower = s.sense * math.Ldexp(length, f.exponent)
	// The LP is only known to have that many segments, which may all be short.
	f.lpBound = min(0, f.lower)
	return nil
}

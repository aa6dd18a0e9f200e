package segment

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/skeleton"
)

// assemble joins the faces' incumbents into a result, in the caller's indices and scale.
func (s *solver) assemble(ctx context.Context, status colgen.Status) (*colgen.Result, error) {
	set := s.set
	if !s.reduced && !set.Flat {
		if err := s.takeHull(ctx); err != nil {
			return nil, err
		}
	}
	r := &colgen.Result{Hull: slices.Clone(set.Hull), Triangles: slices.Clone(s.settled), Summary: colgen.Summary{
		Status: status, Maximize: s.options.Maximize, Stats: s.stats,
		NumPoints: s.rows, NumDistinct: len(set.Points), NumHull: len(set.Hull), NumTriangles: set.Triangles(),
	}}
	var holed []geom.Triangle
	for _, f := range s.faces {
		triangles, err := f.triangles(ctx)
		if err != nil {
			return nil, err
		}
		if r.Triangles = append(r.Triangles, triangles...); f.holed {
			holed = append(holed, triangles...)
		}
	}
	if len(r.Triangles) != r.NumTriangles {
		return nil, fmt.Errorf("%w: the faces hold %d triangles, not %d", errInternal, len(r.Triangles), r.NumTriangles)
	}
	var weight geom.Sum
	for e := range r.Edges() {
		weight.Add(geom.Dist(set.Points[e[0]], set.Points[e[1]]))
		r.NumEdges++
	}
	s.weight = weight.Value()
	bound := s.bound(func(f *face) float64 { return f.lower })
	if s.weight > 0 {
		r.Gap = math.Abs(s.weight-bound) / s.weight
	}
	if r.Weight, r.Bound = set.Unscale(s.weight), set.Unscale(bound); math.IsInf(max(r.Weight, r.Bound), 0) {
		return nil, fmt.Errorf("%w: the coordinates are so large that the weight exceeds %.3g",
			colgen.ErrInput, math.MaxFloat64)
	}
	for i, v := range r.Hull {
		r.Hull[i] = set.IDs[v]
	}
	if s.relabel(r.Triangles); s.options.KeepSkeleton {
		s.relabel(holed)
		r.Skeleton = &colgen.Skeleton{Fixed: s.fixedEdges(), Holed: holed}
	}
	return r, nil
}

// bound turns a bound on the cost of each face into one on the weight of the whole.
func (s *solver) bound(lower func(*face) float64) float64 {
	var gaps geom.Sum
	for _, f := range s.faces {
		gaps.Add(f.unscale(max(0, f.upper-lower(f))))
	}
	// The constant covers the errors of the lengths, of their sums, of adding a reduced cost, and of this line.
	return max(0, s.weight-s.sense*(gaps.Value()+(s.weight+gaps.Value())*0x1p-48))
}

// takeHull stands in for a reduction that was stopped, with the greedy triangulation. For a bound, each end of an inner
// edge pays half, and a point inside the hull has at least three; and no edge is longer than the diameter.
func (s *solver) takeHull(ctx context.Context) error {
	f := &face{Holed: skeleton.Holed{Face: *geom.HullFace(s.set.Points, s.set.Hull)}}
	f.fixed, f.holed = sortedSet(f.Boundary), len(s.set.Hull) < len(f.Points)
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
			if !slices.Contains(s.set.Hull, int32(v)) {
				s.set.Nearest(p, dist2[:])
				length += (math.Sqrt(dist2[0]) + math.Sqrt(dist2[1]) + math.Sqrt(dist2[2])) / 2 * (1 - 0x1p-36)
			}
		}
	}
	f.lower = s.sense * math.Ldexp(length, f.exponent)
	// The LP is only known to have that many segments, which may all be short.
	f.lpBound = min(0, f.lower)
	return nil
}

// relabel takes triangles to the rows of the input, in order.
func (s *solver) relabel(triangles []geom.Triangle) {
	arrays.Relabel(triangles, s.set.IDs)
	slices.SortFunc(triangles, arrays.CompareTriangles)
}

package segment

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/colgen/internal/faces"
	"github.com/mwtcg/mwtcg/colgen/internal/stop"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/rounding"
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
	return max(0, weight-s.sense*(gaps.Value()+(weight+gaps.Value())*rounding.Weight))
}

// takeHull stands in for a reduction that was stopped, with the greedy triangulation. For a bound, each point
// inside the hull needs its edges, and no edge is longer than the diameter.
func (s *Solver) takeHull(ctx context.Context) error {
	f := &face{Holed: skeleton.Holed{Face: *s.Set.Face()}}
	f.fixed, f.holed = sortedSet(f.Boundary), len(s.Set.Hull) < len(f.Points)
	s.faces = []*face{f}
	if err := f.start(ctx, nil, s.sense); err != nil {
		return err
	}
	onBoundary := make([]bool, len(f.Points))
	for _, e := range f.Boundary {
		onBoundary[e[0]] = true
	}
	length, err := stop.BoundAt(ctx, &skeleton.Problem{Tree: s.Set.Tree, Pool: s.pool}, onBoundary)
	if s.sense < 0 {
		length = float64(f.need) * s.diameter() * (1 + rounding.Radius)
	}
	f.lower = s.sense * math.Ldexp(length, f.exponent)
	// The LP is only known to have that many segments, which may all be short.
	f.lpBound = min(0, f.lower)
	return err
}

// LPBound is like Bound for the LP of (II), (III) and (V), without cuts or fixing.
func (s *Solver) LPBound(weight float64) float64 {
	return s.bound(weight, func(f *face) float64 { return f.lpBound })
}

// Values returns each edge above zero in an optimum of that LP, by its rows in the input, or nil if it was not solved.
func (s *Solver) Values() map[geom.Edge]float64 {
	values := map[geom.Edge]float64{}
	for _, e := range s.FixedEdges() {
		values[e] = 1
	}
	for _, f := range s.faces {
		if f.lpPrimal == nil {
			return nil
		}
		for j, x := range f.lpPrimal {
			if x > noise {
				values[s.inputEdge(f, f.segments[j])] = x
			}
		}
	}
	return values
}

// keepLP solves the model's LP with no artificial column, and checks that the bound meets the solution's cost.
func (s *search) keepLP(ctx context.Context) error {
	s.lp.strict = true
	x, _, err := s.solveModel(ctx)
	s.lp.strict = false
	if s.lp.close(); err != nil {
		return err
	}
	var cost geom.Sum
	for j, c := range s.cost {
		if x[j] > noise*noise {
			cost.Add(c * x[j])
		}
	}
	if gap := math.Abs((cost.Value() - s.lpBound) / s.upper); !(gap <= faces.ProvenGap) {
		return fmt.Errorf("%w: an LP ended with a relative gap of %.2g", faces.ErrInternal, gap)
	}
	s.lpPrimal = x
	return nil
}

package segment

import (
	"context"
	"fmt"
	"math"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/solve/faces"
)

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

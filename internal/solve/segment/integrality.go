package segment

import (
	"context"
	"fmt"
	"math"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/geom"
)

// Integrality is like [colgen.Integrality] for the LP of (II), (III) and (V), without cuts or fixing. The verdict has
// no Solution or Duals. In their place comes the value of each edge above zero in an optimum of the LP, or nil if that
// was not solved.
func Integrality(
	ctx context.Context, points []geom.Point, options colgen.Options, variant Variant,
) (*colgen.Verdict, map[geom.Edge]float64, error) {
	if variant.Monotone {
		return nil, nil, fmt.Errorf("%w: the value of the monotone LP depends on its constant d", colgen.ErrOptions)
	}
	s := solver{options: options, variant: variant, relax: true}
	result, err := s.run(ctx, points)
	if err != nil {
		return nil, nil, err
	}
	v := &colgen.Verdict{
		LPValue: s.set.Unscale(s.bound(func(f *face) float64 { return f.lpBound })), Weight: result.Weight, Ratio: 1,
		Reduce: s.reduction, Maximize: options.Maximize, Status: result.Status, Result: result,
	}
	if v.LPValue > 0 {
		v.Ratio = v.Weight / v.LPValue
	}
	if result.Status == colgen.Optimal {
		v.Integral = new(math.Abs(v.Weight-v.LPValue) <= provenGap*v.Weight)
	}
	values := map[geom.Edge]float64{}
	for _, e := range s.fixedEdges() {
		values[e] = 1
	}
	for _, f := range s.faces {
		if f.lpPrimal == nil {
			return v, nil, nil
		}
		for j, x := range f.lpPrimal {
			if x > noise {
				values[s.inputEdge(f, f.segments[j])] = x
			}
		}
	}
	return v, values, nil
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
	if gap := math.Abs((cost.Value() - s.lpBound) / s.upper); !(gap <= provenGap) {
		return fmt.Errorf("%w: an LP ended with a relative gap of %.2g", errInternal, gap)
	}
	s.lpPrimal = x
	return nil
}

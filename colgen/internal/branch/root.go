package branch

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"

	"github.com/mwtcg/mwtcg/colgen/internal/faces"
	"github.com/mwtcg/mwtcg/colgen/internal/master"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/pricing"
)

// RootLP is the LP of one face.
type RootLP struct {
	Bound    float64
	Solution []master.Fraction // nil until it is solved
	Duals    iter.Seq2[geom.Edge, float64]
}

// keepLP records the root's LP, solved or not.
func (s *search) keepLP(r *relaxation, solved bool) error {
	if s.root.Bound = max(r.bound, s.Goal.crudeBound(s.face)); !solved {
		return nil
	}
	value, solution := r.cost, master.Whole(r.triangles)
	if !closes(r.bound, r.cost) {
		var sum geom.Sum
		solution = r.master.Fractions()
		for _, f := range solution {
			sum.Add(f.Value * s.Goal.costOf(r.face, []geom.Triangle{f.Triangle}))
		}
		value = sum.Value()
	}
	if gap := math.Abs(1 - r.bound/value); !(gap <= faces.ProvenGap) {
		return fmt.Errorf("%w: an LP ended with a relative gap of %.2g", faces.ErrInternal, gap)
	}
	if s.root.Solution = solution; r.face.Complete && !s.Constrained {
		s.root.Duals = r.pricer.Duals()
	}
	return nil
}

// Relax solves the LP of a face from a triangulation of it. The solution is nil if that is an optimum. The pricer is
// closed, but still holds the duals.
func Relax(
	ctx context.Context, t Tools, face *geom.Face, first []geom.Triangle,
) (solution []master.Fraction, duals *pricing.Pricer, err error) {
	r := &relaxation{
		Tools: t, outcome: outcome{first, t.Goal.costOf(face, first), math.Inf(-1)},
		face: face, cutoff: math.Inf(1), onRound: func(*relaxation) {},
	}
	if err = r.start(ctx); err == nil {
		err = r.run(ctx)
	}
	if err == nil && !r.closed() {
		solution = r.master.Fractions()
	}
	return solution, r.pricer, errors.Join(err, r.close())
}

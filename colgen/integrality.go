package colgen

import (
	"context"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/colgen/internal/faces"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/skeleton"
)

// Integrality solves the LP over the empty triangles that the reduction leaves, and then the triangulation itself, to
// say whether the two have the same value. For the LP over all empty triangles, set [Options.Reduce] to [ReduceNone].
// In all else it is like [Solve].
func Integrality(ctx context.Context, points []Point, options Options) (*Verdict, error) {
	if options.Segment.Monotone {
		return nil, fmt.Errorf("%w: the value of the monotone LP depends on its constant d", ErrOptions)
	}
	if options.Exact {
		return nil, fmt.Errorf("%w: a verdict on the LP holds to 1e-10, so it does not take Exact", ErrOptions)
	}
	s := solver{options: options, relaxed: new(relaxed)}
	result, err := s.run(ctx, points)
	if err != nil {
		return nil, err
	}
	v := &Verdict{
		LPValue: s.relaxed.value, Weight: result.Weight, Ratio: 1, Segments: s.relaxed.segments,
		Reduce: result.Stats.Reduce, Maximize: options.Maximize, Status: result.Status, Result: result,
	}
	if v.LPValue > 0 {
		v.Ratio = v.Weight / v.LPValue
	}
	if result.Status == Optimal {
		v.Integral = new(math.Abs(v.Weight-v.LPValue) <= faces.ProvenGap*v.Weight)
	}
	if !s.relaxed.solved {
		return v, nil
	}
	ids := s.set.IDs
	v.Solution = s.relaxed.solution
	for i, f := range v.Solution {
		v.Solution[i].Triangle = arrays.LeastFirst(geom.Triangle{ids[f.Triangle[0]], ids[f.Triangle[1]], ids[f.Triangle[2]]})
	}
	slices.SortFunc(v.Solution, func(f, g Fraction) int { return arrays.CompareTriangles(f.Triangle, g.Triangle) })
	if duals := s.relaxed.duals; duals != nil {
		v.Duals = func(yield func(geom.Edge, float64) bool) {
			for e, y := range duals {
				if !yield(geom.Edge{ids[e[0]], ids[e[1]]}, s.set.Unscale(y)) {
					return
				}
			}
		}
	}
	return v, nil
}

// rootLP is the LP of one face.
type rootLP struct {
	bound    float64
	solution []Fraction // nil until it is solved
	duals    iter.Seq2[geom.Edge, float64]
}

// keepLP records the root's LP, solved or not.
func (s *search) keepLP(r *relaxation, solved bool) error {
	if s.root.bound = max(r.bound, s.crudeBound(s.face)); !solved {
		return nil
	}
	value, solution := r.cost, whole(r.triangles)
	if !closes(r.bound, r.cost) {
		var sum geom.Sum
		solution = r.master.fractions()
		for _, f := range solution {
			sum.Add(f.Value * s.costOf(r.face, []geom.Triangle{f.Triangle}))
		}
		value = sum.Value()
	}
	if gap := math.Abs(1 - r.bound/value); !(gap <= faces.ProvenGap) {
		return fmt.Errorf("%w: an LP ended with a relative gap of %.2g", faces.ErrInternal, gap)
	}
	if s.root.solution = solution; r.face.Complete && !s.walled {
		s.root.duals = r.pricer.Duals()
	}
	return nil
}

func whole(triangles []geom.Triangle) []Fraction {
	fractions := make([]Fraction, len(triangles))
	for i, t := range triangles {
		fractions[i] = Fraction{t, 1}
	}
	return fractions
}

// relaxed collects the LPs of the faces.
type relaxed struct {
	gaps     []float64 // from each face's best triangulation to the bound on its LP
	solution []Fraction
	duals    iter.Seq2[geom.Edge, float64]
	segments map[geom.Edge]float64
	unsolved bool

	value  float64
	solved bool
}

func (r *relaxed) add(face *skeleton.Holed, cost float64, root rootLP) {
	r.gaps, r.duals = append(r.gaps, max(0, cost-root.bound)), root.duals
	r.unsolved = r.unsolved || root.solution == nil
	for _, f := range root.solution {
		for i, v := range f.Triangle {
			f.Triangle[i] = face.Whole(v)
		}
		r.solution = append(r.solution, f)
	}
}

// relaxedBound works out the LP's value from the weight of the best triangulation.
func (s *solver) relaxedBound(weight float64) float64 {
	if s.relaxed.solved = !s.relaxed.unsolved && !s.faces.Guessed; !s.faces.Guessed {
		return max(0, s.faces.BoundWith(weight, s.relaxed.gaps))
	}
	// Part of the hull has had no LP at all. The hull's edges are in every solution.
	value := s.set.Length(s.set.Outline()) * (1 - 0x1p-48)
	if s.options.Maximize {
		value = value/2 + geom.HullFace(s.set.Points, s.set.Hull).Outline()*float64(len(s.set.Points))
	}
	return value
}

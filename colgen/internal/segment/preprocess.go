package segment

import (
	"context"
	"math"
	"slices"
)

// preprocess solves the model's LP without cuts, fixes by reduced cost against the greedy triangulation, and applies
// the rule of Nemhauser and Trotter to what is left.
func (s *search) preprocess(ctx context.Context) error {
	defer func() { s.lp.purge(s.live, 0) }()
	if s.solver.config.Relax {
		if err := s.keepLP(ctx); err != nil {
			return err
		}
	}
	_, p, err := s.solveModel(ctx)
	if err != nil {
		return err
	}
	stats := &s.solver.Counts
	s.closed = s.prunes(p.bound) || !s.fixByCost(p)
	if s.closed {
		stats.FixedByCost += len(s.values)
		return nil
	}
	byCost := len(s.trail)
	stats.FixedByCost += byCost
	err = s.fixByPacking(ctx)
	stats.FixedByPacking += len(s.trail) - byCost
	s.retire()
	return err
}

// solveModel adds rows (III) and (V) until none is broken.
func (s *search) solveModel(ctx context.Context) (x []float64, p proof, err error) {
	for {
		if x, p, err = s.solve(ctx); err != nil {
			return nil, p, err
		}
		if s.lp.strict {
			s.lpBound = max(s.lpBound, p.bound)
		}
		s.raise(p.bound)
		separator := newSeparator(s.face, s.graph, s.live, x)
		rows := append(separator.crossingRows(), s.maximalityRows(separator)...)
		if len(rows) == 0 {
			return x, p, nil
		}
		if err := s.add(rows); err != nil {
			return nil, p, err
		}
	}
}

// fixByCost decides each segment whose other value would lift the bound to the incumbent. It reports false if those
// decisions conflict, so that the node holds nothing better.
func (s *search) fixByCost(p proof) bool {
	var forced []int32
	for j, v := range s.values {
		switch d := p.reduced[j]; {
		case v != free || !s.prunes(p.bound+math.Abs(d)):
		case d < 0:
			forced = append(forced, int32(j))
		default:
			s.set(int32(j), dropped)
		}
	}
	for _, j := range forced {
		if !s.set(j, taken) {
			return false
		}
	}
	return true
}

// fixByPacking applies the rule of Nemhauser and Trotter, with weights of d less the cost.
//
// The rule keeps an independent set of greatest weight, which must be a triangulation. With segments dropped, a maximal
// set may be too small to be one, so d above the longest segment is not enough. Here d is more than a smaller set can
// save against any triangulation that beats the incumbent; and if there is none, there is nothing to lose.
func (s *search) fixByPacking(ctx context.Context) error {
	const dBits = 60
	_, exponent := math.Frexp(2 * (math.Abs(s.upper) - float64(s.need)*min(0, slices.Min(s.cost))))
	weights := make([]int64, len(s.cost))
	for j, c := range s.cost {
		weights[j] = 1<<dBits - int64(min(math.Ldexp(c, dBits-exponent), 0.75*(1<<dBits)))
	}
	ones, err := pack(ctx, s.graph, s.with(free), weights)
	for _, j := range ones {
		s.set(j, taken)
	}
	if len(ones) > 0 {
		// Each cost was rounded by under one unit, in the set that is kept and in the true optimum.
		s.loss = math.Ldexp(2*float64(s.need), exponent-dBits)
	}
	return err
}

package segment

import (
	"context"
	"math"
)

const (
	// Cutting gives way to branching after so many rounds in a row that each close less than stallShare of the gap.
	rootStalls, nodeStalls = 5, 1
	stallShare             = 0.03
	// purgeSlack is how many entries an LP may gain, beyond doubling, before its idle rows go.
	purgeSlack = 10_000
)

// tighten is the cutting-plane loop of a node. It returns the last solution and bound, or no solution if that settles
// the node.
func (s *search) tighten(ctx context.Context, bound float64, learn func(float64)) ([]float64, float64, error) {
	patience := nodeStalls
	if s.depth == 0 {
		patience = rootStalls
	}
	for round, stalls := 0, 0; !s.complete(); round++ {
		x, p, err := s.solve(ctx)
		if err != nil {
			return nil, 0, err
		}
		gain := max(0, min(p.bound, s.upper)-bound)
		if round == 0 && learn != nil {
			learn(gain)
		}
		if stalls++; round == 0 || gain > stallShare*(s.upper-bound) {
			stalls = 0
		}
		bound = max(bound, p.bound)
		s.round(x)
		s.raise(bound)
		if s.prunes(bound) || !s.fixByCost(p) {
			return nil, 0, nil
		}
		if s.depth == 0 {
			s.retire()
		}
		rows := s.separate(ctx, x, stalls < patience)
		if len(rows) == 0 && s.agrees(x) && !s.complete() {
			return x, bound, nil
		}
		if err := s.add(rows); err != nil {
			return nil, 0, err
		}
	}
	s.round(make([]float64, len(s.values)))
	return nil, 0, nil
}

// agrees reports whether x still lies within the fixings.
func (s *search) agrees(x []float64) bool {
	for _, j := range s.trail {
		if at, _ := s.values[j].bounds(); math.Abs(x[j]-at) > noise {
			return false
		}
	}
	return true
}

// separate returns the model's broken rows, and cuts if asked for.
func (s *search) separate(ctx context.Context, x []float64, cut bool) (rows []*row) {
	separator, variant := newSeparator(s.face, s.graph, s.live, x), s.solver.config.Variant
	crossed := separator.crossingRows()
	if !variant.NoCliques && (cut || len(crossed) > 0) {
		rows = separator.cliqueCuts()
	}
	// A broken clique usually holds the broken pairs. Any that it misses come up again.
	if len(rows) == 0 {
		rows = crossed
	}
	if cut && !variant.NoOddHoles && len(rows) == 0 {
		rows = separator.oddHoleCuts(ctx)
	}
	if cut && !variant.NoPlanarity {
		rows = append(rows, separator.planarityCuts(ctx)...)
	}
	return append(rows, s.maximalityRows(separator)...)
}

func (s *search) maximalityRows(separator *separator) []*row {
	if s.solver.config.NoMaximality {
		return nil
	}
	return separator.maximalityRows(s.lp.monotone)
}

// add gives the LP more rows, and first makes room for them.
func (s *search) add(rows []*row) error {
	stats := &s.solver.Counts
	counts := [...]*int{
		localMaximality: &stats.MaximalityRows, monotoneMaximality: &stats.MaximalityRows, crossing: &stats.CrossingRows,
		clique: &stats.Cliques, oddHole: &stats.OddHoles, planarity: &stats.Planarity,
	}
	for _, r := range rows {
		*counts[r.kind]++
	}
	s.lp.add(rows)
	room := s.solver.spare / bytesPerEntry
	if s.lp.entries <= max(s.purgeAt, purgeSlack) && int64(s.lp.entries) <= room {
		return nil
	}
	s.lp.purge(s.live, maxIdle)
	s.purgeAt = 2*s.lp.entries + purgeSlack
	// An LP that is purged at every round would get nowhere.
	if need := int64(s.lp.entries) * 5 / 4; need > room {
		return s.solver.short(2 * need * bytesPerEntry)
	}
	return nil
}

package verify

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
)

// sweep is Shamos and Hoey's test that edges meet only at their ends. It visits the sites in order, and keeps the
// edges that span the current one sorted from bottom to top. The first two that cross are neighbours before they do.
//
// Visit, if set, gets each site with the edges that leave it, between the one below and the one above, or nil.
func (g *graph) sweep(visit func(v int32, strands []*strand) error) error {
	var active *strand
	var ends []int32
	var strands []*strand
	for r, v := range g.Order {
		side := func(s *strand) int {
			if s.b == v {
				return 0
			}
			return g.turn(s.a, s.b, v)
		}
		below, rest := active.split(func(s *strand) bool { return side(s) > 0 })
		met, above := rest.split(func(s *strand) bool { return side(s) == 0 })
		if s := met.passing(v); s != nil {
			return passesOver(s.a, s.b, v)
		}
		ends = append(ends[:0], g.to[g.start[r]:g.start[r+1]]...)
		slices.SortFunc(ends, func(b, c int32) int { return cmp.Or(g.turn(v, c, b), cmp.Compare(g.Rank[b], g.Rank[c])) })
		var fan *strand
		lower, upper := below.extreme(1), above.extreme(0)
		strands = append(strands[:0], lower)
		for i, b := range ends {
			if i > 0 && g.turn(v, ends[i-1], b) == 0 {
				return passesOver(v, b, ends[i-1])
			}
			strands = append(strands, &strand{a: v, b: b, priority: rand.Uint32()})
			fan = join(fan, strands[i+1])
		}
		if err := cmp.Or(g.apart(lower, cmp.Or(fan.extreme(0), upper)), g.apart(fan.extreme(1), upper)); err != nil {
			return err
		}
		if strands = append(strands, upper); visit != nil {
			if err := visit(v, strands); err != nil {
				return err
			}
		}
		active = join(join(below, fan), above)
	}
	return nil
}

func passesOver(a, b, v int32) error {
	return fmt.Errorf("edge %v passes over point %d", named(a, b), v)
}

func (g *graph) apart(s, t *strand) error {
	if s == nil || t == nil || s.a == t.a || s.b == t.b ||
		!geom.Crosses(g.Points[s.a], g.Points[s.b], g.Points[t.a], g.Points[t.b]) {
		return nil
	}
	return fmt.Errorf("edges %v and %v cross", named(s.a, s.b), named(t.a, t.b))
}

// strand is an edge from a to the later b, and the root of a treap of edges.
type strand struct {
	a, b     int32
	priority uint32
	child    [2]*strand // below and above
}

// split parts the edges that are low, which must come first, from the others.
func (s *strand) split(low func(*strand) bool) (below, above *strand) {
	if s == nil {
		return nil, nil
	}
	if low(s) {
		s.child[1], above = s.child[1].split(low)
		return s, above
	}
	below, s.child[0] = s.child[0].split(low)
	return below, s
}

func join(below, above *strand) *strand {
	if below == nil || above == nil {
		return cmp.Or(below, above)
	}
	if below.priority > above.priority {
		below.child[1] = join(below.child[1], above)
		return below
	}
	above.child[0] = join(below, above.child[0])
	return above
}

// extreme returns the lowest edge for 0, and the highest for 1.
func (s *strand) extreme(side int) *strand {
	for s != nil && s.child[side] != nil {
		s = s.child[side]
	}
	return s
}

// passing returns the lowest edge that does not end at v.
func (s *strand) passing(v int32) *strand {
	if s == nil {
		return nil
	}
	if lower := s.child[0].passing(v); lower != nil || s.b != v {
		return cmp.Or(lower, s)
	}
	return s.child[1].passing(v)
}

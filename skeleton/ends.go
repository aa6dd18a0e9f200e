package skeleton

import (
	"cmp"
	"context"
	"slices"

	"github.com/mwtcg/mwtcg/skeleton/internal/forecast"
)

// Long walls with few loose ends, as between tracks, mostly lack only an edge at each end to close their faces. The LMT
// rule finds those among the few points that an end sees, so the graph of the whole region is never made.
const (
	// cornersPerEnd is the fewest for which that costs little beside the region's own search.
	cornersPerEnd = 250
	// endHalfEdges is about the most in a patch of several ends.
	endHalfEdges = 1 << 18
)

// tieEnds makes walls of the mesh's edges that the LMT rule fixes round loose ends, and reports whether it found any.
func (w *works) tieEnds(ctx context.Context, c *country, regions []*region) (tied bool, err error) {
	var groups []endGroup
	for _, r := range regions {
		if r.holes > 1 && len(r.corners) >= w.cornersPerEnd*r.holes {
			groups = append(groups, c.survey(r).endGroups(len(r.corners)/w.cornersPerEnd)...)
		}
	}
	walls := make([][]int32, len(groups))
	err = w.Pool.For(ctx, len(groups), func(i int) (err error) {
		walls[i], err = w.fixAmong(ctx, groups[i])
		return err
	})
	for _, h := range slices.Concat(walls...) {
		if twin := c.twin[h]; twin != none {
			c.twin[h], c.twin[twin], tied = none, none, true
		}
	}
	return tied, err
}

// endGroup is some loose ends of a region, and the points that they see, ascending.
type endGroup struct {
	*survey
	members []int32
}

// endGroups returns none if there are more ends than so many. A lone point counts as an end.
func (s *survey) endGroups(most int) (groups []endGroup) {
	var ends []int32
	for v := range s.IDs {
		if ahead, behind := s.walls(s.cornersOf(v)[0]); ahead == behind {
			ends = append(ends, int32(v))
		}
	}
	if len(ends) > most {
		return nil
	}
	f := s.searches.Get()
	defer s.searches.Put(f)
	for _, v := range ends {
		seen := append(s.fan(f, int(v), nil), v)
		if len(seen) > max(64, len(s.IDs)/4) { // that would spare little, and bridging may spare all
			continue
		}
		// Ends that are close see many of the same points. Those have about twice the edges of an end.
		if n := len(groups); n > 0 && 2*len(seen)*(len(groups[n-1].members)+len(seen)) <= endHalfEdges {
			groups, seen = groups[:n-1], append(seen, groups[n-1].members...)
		}
		slices.Sort(seen)
		groups = append(groups, endGroup{s, slices.Compact(seen)})
	}
	return groups
}

// fixAmong returns the half-edges of the mesh that the rule fixes in a group, or none if there is no room.
func (w *works) fixAmong(ctx context.Context, group endGroup) (walls []int32, err error) {
	f := group.searches.Get()
	defer group.searches.Put(f)
	p, need := &patch{hi: int32(len(group.IDs)), partial: true}, int64(0)
	for _, v := range group.members {
		f.all = group.fan(f, int(v), f.all[:0])
		p.to = append(p.to, f.all...)
		p.endPoint(v)
		if need = forecast.Graph(int64(len(p.to)), int64(len(p.points))); !w.fits(need+need/3) || ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	release, err := w.lease(ctx, need+need/3)
	if err != nil {
		return nil, err
	}
	defer release()
	group.markWalls(p)
	var g lmt
	if err := g.begin(ctx, p, group.Points, w.Pool); err != nil {
		return nil, err
	}
	if err := cmp.Or(g.settle(ctx), g.fix(ctx)); err != nil {
		return nil, err
	}
	for a := range g.inner {
		for h := range g.walls(a) {
			if g.state[h] == fixed {
				walls = group.appendInner(walls, g.ids[a], g.ids[g.to[h]])
			}
		}
	}
	return walls, nil
}

// appendInner appends the half-edge from a to b, if the mesh has one that is no wall.
func (s *survey) appendInner(halves []int32, a, b int32) []int32 {
	for _, corner := range s.cornersOf(int(a)) {
		for h := range s.wedge(corner) {
			if s.twin[h] != none && s.at(next(h)) == b {
				return append(halves, h)
			}
		}
	}
	return halves
}

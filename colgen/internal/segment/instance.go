package segment

import (
	"context"
	"errors"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/skeleton"
	"github.com/mwtcg/mwtcg/store"
)

// reduce cuts the hull into faces. If it fails, it leaves none.
func (s *Solver) reduce(ctx context.Context) error {
	problem := skeleton.Problem{Tree: s.Set.Tree, Hull: s.Set.Hull, Walls: s.Set.Walls, Pool: s.pool}
	if s.config.Ceiling > 0 {
		problem.Memory = max(1, s.config.Ceiling-s.heldMemory())
	}
	rule := problem.Rule(s.config.Rule)
	var err error
	if n := len(s.Set.Points); s.config.Rule == "lmt" && n*(n-1)/2 > maxForLMT {
		err = problem.Diamond(ctx, checkDiamond)
	}
	if err == nil {
		err = rule(ctx, func(f *skeleton.Faces) error { return s.take(ctx, f) })
	}
	if s.reduced = err == nil; !s.reduced {
		s.settled, s.faces = nil, nil
	}
	if short, ok := errors.AsType[*store.ShortError](err); ok {
		return s.short(short.Need)
	}
	return err
}

func (s *Solver) take(ctx context.Context, faces *skeleton.Faces) error {
	s.settled = append(s.settled, faces.Triangles...)
	regions := slices.Clone(faces.Holed)
	for i := range faces.Polygons {
		face, ids := s.Set.PolygonFace(&faces.Polygons[i])
		regions = append(regions, skeleton.Holed{Face: *face, IDs: ids})
	}
	for i, region := range regions {
		f, err := newFace(ctx, region, s.sense)
		if err != nil {
			return err
		}
		if f.holed = i < len(faces.Holed); f.need > 0 {
			s.faces = append(s.faces, f)
		} else {
			s.settled = append(s.settled, f.wholeTriangle(f.greedy[0]))
		}
	}
	return nil
}

// FixedEdges returns the edges that the reduction fixed, the hull's included, by their rows in the input.
func (s *Solver) FixedEdges() (edges []geom.Edge) {
	add := func(a, b int32) { edges = append(edges, arrays.Undirected(s.Set.IDs[a], s.Set.IDs[b])) }
	boundary := s.Set.Face().Boundary
	if s.Set.Flat {
		boundary = boundary[:len(boundary)-1]
	}
	for _, e := range boundary {
		add(e[0], e[1])
	}
	for _, e := range sidesOf(s.settled) {
		add(e[0], e[1])
	}
	for _, f := range s.faces {
		for _, e := range f.fixed {
			add(f.Whole(e[0]), f.Whole(e[1]))
		}
	}
	return sortedSet(edges)
}

// inputEdge returns an edge of a face by its rows in the input.
func (s *Solver) inputEdge(f *face, e geom.Edge) geom.Edge {
	return arrays.Undirected(s.Set.IDs[f.Whole(e[0])], s.Set.IDs[f.Whole(e[1])])
}

// diameter returns the greatest distance between two points.
func (s *Solver) diameter() (longest float64) {
	for i, a := range s.Set.Hull {
		for _, b := range s.Set.Hull[:i] {
			longest = max(longest, geom.Dist(s.Set.Points[a], s.Set.Points[b]))
		}
	}
	return longest
}

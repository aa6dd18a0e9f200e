package segment

import (
	"context"
	"errors"
	"slices"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/points/pointset"
	"github.com/mwtcg/mwtcg/skeleton"
	"github.com/mwtcg/mwtcg/store"
)

// instance is a point set, and what the reduction leaves of it. Indices refer to the set's order.
type instance struct {
	set       *pointset.Set
	pool      *parallel.Pool
	rows      int // of the input
	reduction colgen.Reduction
	sense     float64 // the cost of a length of 1
	ceiling   int64

	reduced bool
	settled []geom.Triangle // the faces that are triangles already
	faces   []*face         // the others
}

func newInstance(points []geom.Point, options colgen.Options) (in *instance, err error) {
	in = &instance{
		pool: parallel.NewPool(1), rows: len(points), reduction: options.Reduce, sense: 1, ceiling: options.Memory,
	}
	if options.Maximize {
		in.reduction, in.sense = colgen.ReduceNone, -1
	}
	if _, err := in.spareMemory(); err != nil {
		return nil, err
	}
	if in.set, err = pointset.New(points, in.pool); err != nil {
		return nil, err
	}
	if n := len(in.set.Points); n > MaxPoints && !in.set.Flat {
		return nil, tooLarge(n, MaxPoints, "points")
	}
	return in, nil
}

// reduce cuts the hull into faces. If it fails, it leaves none.
func (in *instance) reduce(ctx context.Context) error {
	problem := skeleton.Problem{Tree: in.set.Tree, Hull: in.set.Hull, Pool: in.pool}
	if in.ceiling > 0 {
		problem.Memory = max(1, in.ceiling-in.heldMemory())
	}
	rule := [...]func(context.Context, skeleton.Handler) error{
		colgen.ReduceLMT: problem.LMT, colgen.ReduceDiamond: problem.Diamond,
		colgen.ReduceBeta: problem.Beta, colgen.ReduceNone: problem.None,
	}[in.reduction]
	var err error
	if n := len(in.set.Points); in.reduction == colgen.ReduceLMT && n*(n-1)/2 > maxForLMT {
		err = problem.Diamond(ctx, checkDiamond)
	}
	if err == nil {
		err = rule(ctx, func(faces *skeleton.Faces) error { return in.take(ctx, faces) })
	}
	if in.reduced = err == nil; !in.reduced {
		in.settled, in.faces = nil, nil
	}
	if short, ok := errors.AsType[*store.ShortError](err); ok {
		return in.short(short.Need)
	}
	return err
}

func (in *instance) take(ctx context.Context, faces *skeleton.Faces) error {
	in.settled = append(in.settled, faces.Triangles...)
	regions := slices.Clone(faces.Holed)
	for i := range faces.Polygons {
		regions = append(regions, polygonRegion(in.set.Points, &faces.Polygons[i]))
	}
	for i, region := range regions {
		f, err := newFace(ctx, region, in.sense)
		if err != nil {
			return err
		}
		if f.holed = i < len(faces.Holed); f.need > 0 {
			in.faces = append(in.faces, f)
		} else {
			in.settled = append(in.settled, f.wholeTriangle(f.greedy[0]))
		}
	}
	return nil
}

// polygonRegion gives a polygon its own points. A ring may pass a point twice.
func polygonRegion(points []geom.Point, p *geom.Polygon) (r skeleton.Holed) {
	r.IDs, r.Complete = slices.Compact(slices.Sorted(slices.Values(p.Ring))), p.Complete
	for _, v := range r.IDs {
		r.Points = append(r.Points, points[v])
	}
	corners := make([]int32, len(p.Ring))
	for i, v := range p.Ring {
		at, _ := slices.BinarySearch(r.IDs, v)
		corners[i] = int32(at)
	}
	for i, a := range corners {
		r.Boundary = append(r.Boundary, geom.Edge{a, corners[(i+1)%len(corners)]})
	}
	for _, d := range p.Diagonals {
		r.Open = append(r.Open, geom.Edge{corners[d[0]], corners[d[1]]})
	}
	return r
}

// fixedEdges returns the edges that the reduction fixed, the hull's included, by their rows in the input.
func (in *instance) fixedEdges() (edges []geom.Edge) {
	add := func(a, b int32) { edges = append(edges, undirected(in.set.IDs[a], in.set.IDs[b])) }
	for i, a := range in.set.Hull {
		if i+1 < len(in.set.Hull) || !in.set.Flat {
			add(a, in.set.Hull[(i+1)%len(in.set.Hull)])
		}
	}
	for _, e := range sidesOf(in.settled) {
		add(e[0], e[1])
	}
	for _, f := range in.faces {
		for _, e := range f.fixed {
			add(f.Whole(e[0]), f.Whole(e[1]))
		}
	}
	return sortedSet(edges)
}

// inputEdge returns an edge of a face by its rows in the input.
func (in *instance) inputEdge(f *face, e geom.Edge) geom.Edge {
	return undirected(in.set.IDs[f.Whole(e[0])], in.set.IDs[f.Whole(e[1])])
}

// diameter returns the greatest distance between two points.
func (in *instance) diameter() (longest float64) {
	for i, a := range in.set.Hull {
		for _, b := range in.set.Hull[:i] {
			longest = max(longest, geom.Dist(in.set.Points[a], in.set.Points[b]))
		}
	}
	return longest
}

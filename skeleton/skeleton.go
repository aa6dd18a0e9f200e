// Package skeleton shrinks the problem by geometry, and cuts what is left into faces.
//
// Its rules hold for every optimal triangulation. The diamond test and the LMT skeleton delete edges, and the
// 1.17682-skeleton and the LMT skeleton fix them. A rule acts only when it is certain: on a tie, or within the
// rounding error, the edge stays open. The fixed edges cut the hull into faces that are solved independently.
//
// Points must be distinct, not all on one line, and below 2^250 in magnitude.
package skeleton

import (
	"context"
	"math"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/store"
)

// Problem is a whole point set. Indices refer to the tree's order.
type Problem struct {
	Tree *geom.Tree
	Hull []int32
	Pool *parallel.Pool
	// Memory limits the working memory, in bytes; 0 means no limit. A rule that needs more fails with a
	// [*store.ShortError].
	Memory int64
	// Checkpoints, if set, is where LMT keeps each tile's outcome, and looks for it first.
	Checkpoints *store.Folder
}

// Handler receives faces, perhaps on several goroutines at once. It may keep only their Holed after it returns.
type Handler func(*Faces) error

// None hands over the whole hull, with every segment open.
func (p *Problem) None(_ context.Context, handle Handler) error {
	if len(p.Hull) == len(p.Tree.Points) {
		return handle(&Faces{Node: 1, Polygons: []geom.Polygon{{Ring: p.Hull, Complete: true}}})
	}
	return handle(&Faces{Node: 1, Holed: []Holed{{Face: *geom.HullFace(p.Tree.Points, p.Hull)}}})
}

// Diamond hands over the whole hull, with the edges that pass the diamond test open.
func (p *Problem) Diamond(ctx context.Context, handle Handler) error {
	g, err := p.diamondGraph(ctx)
	if err != nil {
		return err
	}
	return handle(allFaces(g))
}

// Beta fixes the 1.17682-skeleton and hands over its faces, with every segment in them open.
func (p *Problem) Beta(ctx context.Context, handle Handler) error {
	// An edge of every optimal triangulation passes the diamond test, so only those need trying.
	g, err := p.diamondGraph(ctx)
	if err != nil {
		return err
	}
	err = p.Pool.Ranges(ctx, len(g.half), 1<<12, func(lo, hi int) error {
		for h := int32(lo); h < int32(hi); h++ {
			if g.state[h] == open && h < g.half[h].twin &&
				inBetaSkeleton(p.Tree, g.points[g.origin(h)], g.points[g.half[h].to]) {
				g.state[h] = fixed
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	face := &geom.Face{Points: p.Tree.Points}
	for h := range int32(len(g.half)) {
		if s := g.state[h]; s == fixed || s == open && g.state[g.half[h].twin] == fixed {
			face.Boundary = append(face.Boundary, geom.Edge{g.origin(h), g.half[h].to})
		}
	}
	if face.Open, err = face.Visible(ctx); err != nil {
		return err
	}
	if err := store.Check(2*int64(len(face.Open))*bytesPerHalfEdge, p.Memory); err != nil {
		return err
	}
	whole, err := facePatch(ctx, face, p.Pool)
	if err != nil {
		return err
	}
	g.load(whole, face.Points)
	return handle(allFaces(g))
}

func (p *Problem) diamondGraph(ctx context.Context) (*graph, error) {
	var whole patch
	if err := (&searcher{tree: p.Tree, pool: p.Pool, memory: p.Memory}).fill(ctx, &whole, 1); err != nil {
		return nil, err
	}
	whole.fixHull(p.Hull)
	g := new(graph)
	g.load(&whole, p.Tree.Points)
	return g, nil
}

func allFaces(g *graph) *Faces {
	faces := &Faces{Node: 1}
	new(tracer).trace(g, faces, nil)
	return faces
}

// Split applies the LMT rules to a face that lists its open edges, with an exact test of emptiness, and returns the
// faces that this leaves. They hold each triangulation by those edges that no flip makes lighter, or with heaviest
// heavier. It returns nil if it finds that there is none.
func Split(ctx context.Context, f *geom.Face, heaviest bool, pool *parallel.Pool) (*Faces, error) {
	fitting, err := f.Fitting(ctx)
	if err != nil {
		return nil, err
	}
	whole, err := facePatch(ctx, &geom.Face{Points: f.Points, Boundary: f.Boundary, Open: fitting}, pool)
	if err != nil {
		return nil, err
	}
	g := lmt{heaviest: heaviest}
	if g.exact, err = f.Index(ctx, pool); err != nil {
		return nil, err
	}
	g.load(whole, f.Points)
	g.begin()
	if err := g.prune(ctx, math.MaxInt); err != nil {
		return nil, err
	}
	// Once every edge has its triangles they cover the face, and an edge is spanned exactly if another crosses it.
	if covered, err := g.fix(ctx); err != nil || !covered {
		return nil, err
	}
	return allFaces(&g.graph), nil
}

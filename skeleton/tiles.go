package skeleton

import (
	"context"
	"errors"

	"github.com/mwtcg/mwtcg/internal/parallel"
)

// tilePoints is the most points in a tile. Smaller tiles have more seam, and larger ones outgrow the cache.
const tilePoints = 1 << 14

// LMT applies the diamond test and the LMT skeleton, and hands over the faces as they close.
//
// It works on the tree's nodes, tile by tile. A tile decides only edges with both ends in it, and takes every edge
// out of it to be possible. What it leaves undecided is joined with its neighbours' and worked on again, up to the
// root. So only the seams are ever held for long.
func (p *Problem) LMT(ctx context.Context, handle Handler) error {
	return p.tiledLMT(ctx, tilePoints, handle)
}

func (p *Problem) tiledLMT(ctx context.Context, tilePoints int, handle Handler) error {
	t := tiling{searcher: searcher{tree: p.Tree, pool: p.Pool}, hull: p.Hull, handle: handle, firstTile: 1}
	for len(p.Tree.Points) > t.firstTile*tilePoints && t.firstTile < p.Tree.Leaves() {
		t.firstTile *= 2
	}
	rest, err := t.solve(ctx, 1)
	if err == nil && len(rest.points) > 0 {
		return errors.New("skeleton: some edges belong to no face")
	}
	return err
}

type tiling struct {
	searcher
	hull      []int32
	handle    Handler
	firstTile int // the tiles are the nodes at the depth that begins with this one
	benches   parallel.Scratch[workbench]
}

// workbench is the memory for the work on one node.
type workbench struct {
	patch  patch
	lmt    lmt
	tracer tracer
	faces  Faces
}

// solve hands over the faces within a node, and returns the rest.
func (t *tiling) solve(ctx context.Context, node int) (*patch, error) {
	parts, err := t.solveParts(ctx, node)
	if err != nil {
		return nil, err
	}
	w := t.benches.Get()
	defer t.benches.Put(w)
	if parts == nil {
		if err := t.fill(ctx, &w.patch, node); err != nil {
			return nil, err
		}
		w.patch.fixHull(t.hull)
	} else {
		w.patch.reset(t.tree.Range(node))
		for _, part := range parts {
			w.patch.extend(part)
		}
	}
	w.lmt.load(&w.patch, t.tree.Points)
	if err := w.lmt.prune(ctx); err != nil {
		return nil, err
	}
	if _, err := w.lmt.fix(ctx); err != nil {
		return nil, err
	}
	w.faces.reset()
	w.tracer.trace(&w.lmt.graph, &w.faces)
	return w.lmt.remainder(t.tree.Range(node)), t.handle(&w.faces)
}

// solveParts solves the nodes some levels below a node, or returns nil for a tile. Skipping levels spares the seams
// that stay open from being loaded again and again.
func (t *tiling) solveParts(ctx context.Context, node int) ([]*patch, error) {
	if node >= t.firstTile {
		return nil, nil
	}
	count := 2
	for count < 8 && node*count < t.firstTile {
		count *= 2
	}
	parts := make([]*patch, count)
	return parts, t.pool.For(ctx, count, func(i int) (err error) {
		parts[i], err = t.solve(ctx, node*count+i)
		return err
	})
}

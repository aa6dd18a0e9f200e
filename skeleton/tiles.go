package skeleton

import (
	"cmp"
	"context"
	"errors"
	"math"

	"golang.org/x/sync/semaphore"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

const (
	// tilePoints is the most points in a tile. Smaller tiles have more seam, and larger ones outgrow the cache.
	tilePoints = 1 << 14
	// usualDegree is a little above the number of edges at a point that pass the diamond test, on uniform points.
	usualDegree = 26
)

// Memory returns the working memory in which one worker can apply LMT to so many points, if they are evenly spread.
func Memory(points int) int64 {
	// The seams that meet at the root are some hundred half-edges wide, and grow with the side of the set.
	tile, seams := usualDegree*int64(min(points, tilePoints)), 400*int64(math.Sqrt(float64(points)))
	return (bytesPerHalfEdge + bytesPerCell) * max(tile, seams)
}

// Tiles returns the first of the tiles, which is also their number: they are the nodes at one depth of the tree.
func (p *Problem) Tiles() int { return p.tiles(tilePoints) }

func (p *Problem) tiles(points int) int {
	tiles := 1
	for len(p.Tree.Points) > tiles*points && tiles < p.Tree.Leaves() {
		tiles *= 2
	}
	return tiles
}

// LMT applies the diamond test and the LMT skeleton, and hands over the faces as they close.
//
// It works on the tree's nodes, tile by tile. A tile decides only edges with both ends in it, and takes every edge
// out of it to be possible. What it leaves undecided is joined with its neighbours' and worked on again, up to the
// root. So only the seams are ever held for long.
func (p *Problem) LMT(ctx context.Context, handle Handler) error {
	return p.tiledLMT(ctx, p.Tiles(), handle)
}

func (p *Problem) tiledLMT(ctx context.Context, tiles int, handle Handler) error {
	t := tiling{
		searcher: searcher{tree: p.Tree, pool: p.Pool, memory: p.Memory},
		hull:     p.Hull, handle: handle, firstTile: tiles, checkpoints: newCheckpoints(p),
		room: semaphore.NewWeighted(p.Memory),
	}
	rest, err := t.solve(ctx, 1)
	if err == nil && len(rest.points) > 0 {
		return errors.New("skeleton: some edges belong to no face")
	}
	return err
}

type tiling struct {
	searcher
	hull        []int32
	handle      Handler
	firstTile   int
	checkpoints checkpoints

	room    *semaphore.Weighted // the bytes for the graphs that are being worked on
	patches parallel.Scratch[patch]
	benches parallel.Scratch[workbench]
}

// workbench is the memory for the work on one node.
type workbench struct {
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
	p := t.patches.Get()
	defer t.patches.Put(p)
	p.reset(t.tree.Range(node))
	for _, part := range parts {
		p.extend(part)
	}
	name := t.checkpoints.name(p)
	if faces, rest := t.checkpoints.load(name, node); faces != nil {
		return rest, t.handle(faces)
	}
	if node >= t.firstTile {
		if err := t.fill(ctx, p, node); err != nil {
			return nil, err
		}
		p.fixHull(t.hull)
	}

	w, release, err := t.lease(ctx, int64(len(p.to)), int64(len(p.points)))
	if err != nil {
		return nil, err
	}
	defer release()
	w.lmt.load(p, t.tree.Points)
	w.faces.reset(node)
	if err := t.reduce(ctx, w); err != nil {
		return nil, err
	}
	if err := t.refine(ctx, &w.faces); err != nil {
		return nil, err
	}
	rest := w.lmt.remainder(t.tree.Range(node))
	if err := t.checkpoints.save(name, &w.faces, rest); err != nil {
		return nil, err
	}
	return rest, t.handle(&w.faces)
}

// reduce applies the rules to the bench's graph, and moves the faces that close to its list.
func (t *tiling) reduce(ctx context.Context, w *workbench) error {
	g, searches := &w.lmt, math.MaxInt
	// In a dense graph, deleting all that can be deleted costs far more than dynamic programming over it. So the work
	// pauses now and then, to take out each face that has at most one hole.
	if g.begin(); g.dense() {
		searches = 0
	}
	oneHole := func(f *geom.Face) bool {
		annulus, _ := f.Annulus(ctx, t.pool) // without one the face only waits, and prune notices an ended context
		return annulus != nil
	}
	for ; ; searches += max(searches/3, len(g.half)/3) {
		if err := g.prune(ctx, searches); err != nil {
			return err
		}
		if _, err := g.fix(ctx); err != nil {
			return err
		}
		if g.waiting == 0 {
			w.tracer.trace(&g.graph, &w.faces, nil)
			return nil
		}
		w.tracer.trace(&g.graph, &w.faces, oneHole)
	}
}

// refine applies the rules again, with the exact test of emptiness, to the faces that still have holes. That often
// joins them up. It leaves out the largest, where it would take more memory than the lease and as long as solving.
func (t *tiling) refine(ctx context.Context, faces *Faces) error {
	const mostEdges = 20_000
	holed := faces.Holed
	faces.Holed = nil
	for _, f := range holed {
		if len(f.Open) > mostEdges {
			faces.Holed = append(faces.Holed, f)
			continue
		}
		parts, err := Split(ctx, &f.Face, false, t.pool)
		if parts == nil {
			return cmp.Or(err, errors.New("skeleton: a face has no triangulation"))
		}
		faces.adopt(parts, f.IDs)
	}
	return nil
}

// lease waits until there is room for a graph.
func (t *tiling) lease(ctx context.Context, halfEdges, points int64) (w *workbench, release func(), err error) {
	if err := t.check(halfEdges, points); err != nil {
		return nil, nil, err
	}
	need := min(graphMemory(halfEdges, points), t.memory)
	if err := t.room.Acquire(ctx, need); err != nil {
		return nil, nil, err
	}
	// A bench that is kept for reuse is not on lease, so it must be no more than its worker's part of the room.
	if need*int64(t.pool.Workers()) > t.memory {
		t.benches.Clear()
		t.parts.Clear()
		return new(workbench), func() { t.room.Release(need) }, nil
	}
	w = t.benches.Get()
	return w, func() {
		t.benches.Put(w)
		t.room.Release(need)
	}, nil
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
	err := t.pool.For(ctx, count, func(i int) (err error) {
		parts[i], err = t.solve(ctx, node*count+i)
		return err
	})
	return parts, err
}

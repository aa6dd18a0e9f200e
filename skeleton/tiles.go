package skeleton

import (
	"context"

	"github.com/mwtcg/mwtcg/skeleton/internal/near"
)

const (
	// tilePoints is the most points in a tile. Smaller tiles have more seam, and larger ones outgrow the cache.
	tilePoints = 1 << 14
	// halvedPoints is the most that are not worth two tiles.
	halvedPoints = 1 << 12
)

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
// It works on the tree's nodes, tile by tile, with the points whose edges all end nearby. A tile decides only edges
// with both ends among those, and takes every other to be possible. What it leaves undecided is joined with its
// neighbours' and worked on again, up to the root. So only the seams are ever held for long. What is left then, round
// the points that see far, is searched anew within its fixed edges.
func (p *Problem) LMT(ctx context.Context, handle Handler) error {
	return newWorks(p).lmt(ctx, handle)
}

func (w *works) lmt(ctx context.Context, handle Handler) error {
	t, err := w.wholeTiling(ctx, handle)
	if err != nil {
		return err
	}
	rest, err := t.solve(ctx, 1)
	if err != nil || len(rest.Points)+len(rest.Deferred) == 0 {
		return err
	}
	return w.solveResidual(ctx, rest.Face(w.Tree.Points, w.whole().Boundary), handle)
}

// wholeTiling returns the tiling of all the points, whose edges come from the search in a disc.
func (w *works) wholeTiling(ctx context.Context, handle Handler) (*tiling, error) {
	search, err := near.New(ctx, w.Tree, w.Hull, w.Walls, w.Pool)
	firstTile := w.tiles(w.tilePoints)
	t := &tiling{
		run: w, points: w.Tree.Points, span: w.Tree.Range, isTile: func(node int) bool { return node >= firstTile },
		fill: search.Fill, handle: handle.take, checkpoints: w.wholeCheckpoints(), sparseOnly: true,
	}
	// A lone tile would leave all workers but one idle. A folder of version 1 may hold it whole, though.
	if n := len(t.points); firstTile == 1 && n > halvedPoints && !t.checkpoints.hasWhole(n) {
		firstTile = 2
	}
	return t, err
}

package skeleton

import (
	"context"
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
	walls, err := w.newWallIndex(ctx)
	if err != nil {
		return err
	}
	near, firstTile := &searcher{tree: w.Tree, pool: w.Pool, base: w.base(), walls: walls}, w.tiles(w.tilePoints)
	t := tiling{
		works: w, points: w.Tree.Points, span: w.Tree.Range, isTile: func(node int) bool { return node >= firstTile },
		fill: near.fill, handle: handle, checkpoints: w.wholeCheckpoints(), sparseOnly: true,
	}
	// A lone tile would leave all workers but one idle. A folder of version 1 may hold it whole, though.
	if n := len(t.points); firstTile == 1 && n > halvedPoints && !t.checkpoints.hasWhole(n) {
		firstTile = 2
	}
	rest, err := t.solve(ctx, 1)
	if err != nil || len(rest.points)+len(rest.unseen) == 0 {
		return err
	}
	return w.solveCountry(ctx, rest.face(w.Tree.Points, w.whole().Boundary), handle)
}

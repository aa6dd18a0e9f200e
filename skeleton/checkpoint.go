package skeleton

import (
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/skeleton/internal/part"
	"github.com/mwtcg/mwtcg/skeleton/internal/patch"
	"github.com/mwtcg/mwtcg/skeleton/internal/residual"
	"github.com/mwtcg/mwtcg/store"
)

// The columns of a node's checkpoint: its faces, and then what it leaves undecided.
const (
	colTriangles = iota // three corners each
	colSizes            // the numbers of polygons and of holed faces, then the length of each of their lists in turn
	colIDs              // each polygon's ring, then each holed face's points
	colEdges            // each polygon's diagonals, then each holed face's boundary and open edges
	colPoints
	colEnds
	colTo
	colState
	colDeferred // not in version 1, whose tiles saw every edge
	numColumns
)

// checkpoints keeps the outcome of each node in a work folder, if there is one.
type checkpoints struct {
	folder *store.Folder
	points []geom.Point
	key    string // stands for the points and their order, and for a region's boundary
}

// regionPoints is the fewest points of a region that is worth files of its own.
const regionPoints = 500

func (w *works) wholeCheckpoints() checkpoints {
	return newCheckpoints(w.Checkpoints, &geom.Face{Points: w.Tree.Points, Boundary: w.Walls})
}

func (w *works) regionCheckpoints(s *residual.LocalFace) checkpoints {
	if len(s.Points) < min(regionPoints, len(w.Tree.Points)/2) {
		return checkpoints{}
	}
	return newCheckpoints(w.Checkpoints, &s.Face)
}

func newCheckpoints(folder *store.Folder, f *geom.Face) checkpoints {
	if folder == nil {
		return checkpoints{}
	}
	var key store.Key
	for _, point := range f.Points {
		key.Float(point.X)
		key.Float(point.Y)
	}
	for _, e := range f.Boundary {
		key.Ints(e[:])
	}
	return checkpoints{folder, f.Points, key.Name()[:16]}
}

// name names the checkpoint of a node after what its parts left, which is nothing for a tile.
func (c checkpoints) name(joined *patch.Patch) string {
	if c.folder == nil {
		return ""
	}
	var key store.Key
	for _, list := range [][]int32{{joined.Lo, joined.Hi}, joined.Points, joined.Ends, joined.To} {
		key.Ints(list)
	}
	for _, s := range joined.State {
		key.Int(int(s))
	}
	if len(joined.Deferred) > 0 {
		key.Ints(joined.Deferred)
	}
	return c.key + "-" + key.Name()
}

func (c checkpoints) save(name string, faces *part.Faces, rest *patch.Patch) error {
	if c.folder == nil {
		return nil
	}
	var b store.Block
	b.Reset(numColumns)
	col := b.Columns
	for _, t := range faces.Triangles {
		col[colTriangles] = append(col[colTriangles], t[:]...)
	}
	col[colSizes] = []int32{int32(len(faces.Polygons)), int32(len(faces.Holed))}
	add := func(ids []int32, lists ...[]geom.Edge) {
		col[colSizes], col[colIDs] = append(col[colSizes], int32(len(ids))), append(col[colIDs], ids...)
		for _, edges := range lists {
			col[colSizes] = append(col[colSizes], int32(len(edges)))
			for _, e := range edges {
				col[colEdges] = append(col[colEdges], e[:]...)
			}
		}
	}
	for _, p := range faces.Polygons {
		add(p.Ring, p.Diagonals)
	}
	for _, f := range faces.Holed {
		add(f.IDs, f.Boundary, f.Open)
	}
	col[colPoints], col[colEnds], col[colTo], col[colDeferred] = rest.Points, rest.Ends, rest.To, rest.Deferred
	for _, s := range rest.State {
		col[colState] = append(col[colState], int32(s))
	}
	return c.folder.Save("tile2-"+name, &b)
}

// hasWhole reports whether all n points were saved as one tile.
func (c checkpoints) hasWhole(n int) bool {
	whole := &patch.Patch{Hi: int32(n)}
	faces, _ := c.load(c.name(whole), 1, whole)
	return faces != nil
}

// load returns nil if the node has no sound checkpoint.
func (c checkpoints) load(name string, node int, joined *patch.Patch) (*part.Faces, *patch.Patch) {
	var b store.Block
	if c.folder == nil || !c.folder.Load("tile2-"+name, numColumns, &b) && !c.folder.Load("tile-"+name, colDeferred, &b) {
		return nil, nil
	}
	col := append(b.Columns, nil) //nolint:gocritic // version 1 has one column fewer
	take := func(column int, n int32) []int32 {
		taken := col[column][:n]
		col[column] = col[column][n:]
		return taken
	}
	size := func() int32 { return take(colSizes, 1)[0] }
	edges := func() []geom.Edge {
		list := make([]geom.Edge, size())
		for i := range list {
			list[i] = geom.Edge(take(colEdges, 2))
		}
		return list
	}
	faces := &part.Faces{Node: node}
	for len(col[colTriangles]) > 0 {
		faces.Triangles = append(faces.Triangles, geom.Triangle(take(colTriangles, 3)))
	}
	faces.Polygons, faces.Holed = make([]geom.Polygon, size()), make([]part.Holed, size())
	for i := range faces.Polygons {
		faces.Polygons[i] = geom.Polygon{Ring: take(colIDs, size()), Diagonals: edges()}
	}
	for i := range faces.Holed {
		f := &faces.Holed[i]
		for _, id := range take(colIDs, size()) {
			f.IDs, f.Points = append(f.IDs, id), append(f.Points, c.points[id])
		}
		f.Boundary, f.Open = edges(), edges()
	}
	rest := &patch.Patch{
		Lo: joined.Lo, Hi: joined.Hi, Points: col[colPoints], Ends: col[colEnds], To: col[colTo], Deferred: col[colDeferred],
	}
	for _, s := range col[colState] {
		rest.State = append(rest.State, patch.State(s))
	}
	return faces, rest
}

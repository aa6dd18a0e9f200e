package skeleton

import (
	"github.com/mwtcg/mwtcg/geom"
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
	numColumns
)

// checkpoints keeps the outcome of each node in a work folder, if there is one.
type checkpoints struct {
	folder *store.Folder
	tree   *geom.Tree
	prefix string // stands for the points and their order
}

func newCheckpoints(p *Problem) checkpoints {
	if p.Checkpoints == nil {
		return checkpoints{}
	}
	var key store.Key
	for _, point := range p.Tree.Points {
		key.Float(point.X)
		key.Float(point.Y)
	}
	return checkpoints{p.Checkpoints, p.Tree, "tile-" + key.Name()[:16] + "-"}
}

// name names the checkpoint of a node after what its parts left, which is nothing for a tile.
func (c checkpoints) name(joined *patch) string {
	if c.folder == nil {
		return ""
	}
	var key store.Key
	for _, list := range [][]int32{{joined.lo, joined.hi}, joined.points, joined.ends, joined.to} {
		key.Ints(list)
	}
	for _, s := range joined.state {
		key.Int(int(s))
	}
	return c.prefix + key.Name()
}

func (c checkpoints) save(name string, faces *Faces, rest *patch) error {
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
	col[colPoints], col[colEnds], col[colTo] = rest.points, rest.ends, rest.to
	for _, s := range rest.state {
		col[colState] = append(col[colState], int32(s))
	}
	return c.folder.Save(name, &b)
}

// load returns nil if the node has no sound checkpoint.
func (c checkpoints) load(name string, node int) (*Faces, *patch) {
	var b store.Block
	if c.folder == nil || !c.folder.Load(name, numColumns, &b) {
		return nil, nil
	}
	col := b.Columns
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
	faces := &Faces{Node: node}
	for len(col[colTriangles]) > 0 {
		faces.Triangles = append(faces.Triangles, geom.Triangle(take(colTriangles, 3)))
	}
	faces.Polygons, faces.Holed = make([]geom.Polygon, size()), make([]Holed, size())
	for i := range faces.Polygons {
		faces.Polygons[i] = geom.Polygon{Ring: take(colIDs, size()), Diagonals: edges()}
	}
	for i := range faces.Holed {
		f := &faces.Holed[i]
		for _, id := range take(colIDs, size()) {
			f.IDs, f.Points = append(f.IDs, id), append(f.Points, c.tree.Points[id])
		}
		f.Boundary, f.Open = edges(), edges()
	}
	lo, hi := c.tree.Range(node)
	rest := &patch{lo: int32(lo), hi: int32(hi), points: col[colPoints], ends: col[colEnds], to: col[colTo]}
	for _, s := range col[colState] {
		rest.state = append(rest.state, state(s))
	}
	return faces, rest
}

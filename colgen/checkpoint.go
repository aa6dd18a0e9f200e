package colgen

import (
	"fmt"
	"math"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/solve/memory"
	"github.com/mwtcg/mwtcg/pricing"
	"github.com/mwtcg/mwtcg/store"
)

// checkpointEdges is the fewest edges of a face that is worth files of its own.
const checkpointEdges = 500

// The columns of a face's checkpoint.
const (
	colBest    = iota // the corners of the best triangulation
	colColumns        // the corners of the root master's columns
	colBound          // the high and the low bits of the bound
	numColumns
)

// checkpoint keeps the progress on a face in the work folder. Its zero value keeps nothing.
type checkpoint struct {
	folder *store.Folder
	name   string
}

func pointsKey(points []Point) *store.Key {
	key := new(store.Key)
	for _, p := range points {
		key.Float(p.X)
		key.Float(p.Y)
	}
	return key
}

func newCheckpoint(folder *store.Folder, face *geom.Face, goal goal, wholeLP bool) checkpoint {
	if folder == nil || memory.Edges(face) < checkpointEdges {
		return checkpoint{}
	}
	key := pointsKey(face.Points)
	for _, edges := range [][]geom.Edge{face.Boundary, face.Open} {
		key.Int(len(edges))
		for _, e := range edges {
			key.Ints(e[:])
		}
	}
	key.Float(goal.sense())
	if wholeLP { // a bound from a search is no bound on the LP
		key.Int(1)
	}
	return checkpoint{folder, "face-" + key.Name()}
}

func (c checkpoint) save(best outcome, columns []geom.Triangle) error {
	if c.folder == nil {
		return nil
	}
	var b store.Block
	b.Reset(numColumns)
	for col, triangles := range [...][]geom.Triangle{colBest: best.triangles, colColumns: columns} {
		for _, t := range triangles {
			b.Columns[col] = append(b.Columns[col], t[:]...)
		}
	}
	bound := math.Float64bits(best.bound)
	b.Columns[colBound] = []int32{int32(bound >> 32), int32(bound)}
	return c.folder.Save(c.name, &b)
}

// load returns what was saved, but for the cost. Without a sound checkpoint nothing is known.
func (c checkpoint) load() (best outcome, columns []geom.Triangle) {
	var b store.Block
	if c.folder == nil || !c.folder.Load(c.name, numColumns, &b) {
		return nothingBelow(math.Inf(-1)), nil
	}
	triangles := func(corners []int32) (list []geom.Triangle) {
		for ; len(corners) >= 3; corners = corners[3:] {
			list = append(list, geom.Triangle(corners))
		}
		return list
	}
	bound := b.Columns[colBound]
	best.triangles = triangles(b.Columns[colBest])
	best.bound = math.Float64frombits(uint64(bound[0])<<32 | uint64(uint32(bound[1])))
	return best, triangles(b.Columns[colColumns])
}

// finish keeps the answer, and frees the disk of any candidates that the first release left there.
func (c checkpoint) finish(best outcome) error {
	if err := c.save(best, best.triangles); err != nil || c.folder == nil {
		return err
	}
	return c.folder.Remove(fmt.Sprintf("%s.%d.shards", c.name, pricing.Layout))
}

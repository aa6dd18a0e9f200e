package branch

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/colgen/internal/master"
	"github.com/mwtcg/mwtcg/colgen/internal/memory"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/pricing"
	"github.com/mwtcg/mwtcg/store"
)

// checkpointEdges is the fewest edges of a face that is worth files of its own.
const checkpointEdges = 500

// The columns of a face's checkpoint.
const (
	colBest    = iota // the corners of the best triangulation
	colColumns        // the corners of the master's columns
	colBound          // the high and the low bits of the bound
	numColumns
)

// The columns of a fork, which keeps what a node needs for branching beside its checkpoint.
const (
	forkVersionColumn = iota
	forkTarget        // the cost from which on a triangulation may need other edges than the open ones
	forkOpen          // the ends of the open edges
	forkUsed          // the ends of the edges that the LP uses
	forkValues        // their values
	forkColumns

	forkVersion = 1
)

// checkpoint keeps the progress on a face in the work folder. Its zero value keeps nothing.
//
// Each node of a branching tree is a face, and has one too. What it holds is true of the face whatever the cutoff, so
// a resumed search only has to go down the tree again, past the nodes that have ended.
type checkpoint struct {
	folder *store.Folder
	name   string
}

// PointsKey starts the name of what depends on some points.
func PointsKey(points []geom.Point) *store.Key {
	key := new(store.Key)
	for _, p := range points {
		key.Float(p.X)
		key.Float(p.Y)
	}
	return key
}

func faceKey(face *geom.Face) *store.Key {
	key := PointsKey(face.Points)
	for _, edges := range [][]geom.Edge{face.Boundary, face.Open} {
		key.Int(len(edges))
		for _, e := range edges {
			key.Ints(e[:])
		}
	}
	return key
}

func newCheckpoint(folder *store.Folder, face *geom.Face, goal Goal, wholeLP bool) checkpoint {
	if folder == nil || memory.Edges(face) < checkpointEdges {
		return checkpoint{}
	}
	key := faceKey(face)
	key.Float(goal.Sense())
	if wholeLP {
		key.Int(1)
	}
	return checkpoint{folder, "face-" + key.Name()}
}

// below returns the checkpoint of a part of one of the node's children.
func (c checkpoint) below(child int, part *geom.Face) checkpoint {
	if c.folder == nil {
		return checkpoint{}
	}
	key := faceKey(part)
	key.Ints([]rune(c.name))
	key.Int(child)
	return checkpoint{c.folder, "node-" + key.Name()}
}

func appendFloat(column []int32, v float64) []int32 {
	bits := math.Float64bits(v)
	return append(column, int32(bits>>32), int32(bits))
}

func floatAt(column []int32, i int) float64 {
	return math.Float64frombits(uint64(column[2*i])<<32 | uint64(uint32(column[2*i+1])))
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
	b.Columns[colBound] = appendFloat(nil, best.bound)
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
	best = nothingBelow(floatAt(b.Columns[colBound], 0))
	best.triangles = triangles(b.Columns[colBest])
	return best, triangles(b.Columns[colColumns])
}

func (c checkpoint) forkName() string { return c.name + ".fork" }

func (c checkpoint) saveFork(f *fork) error {
	if c.folder == nil {
		return nil
	}
	var b store.Block
	b.Reset(forkColumns)
	b.Columns[forkVersionColumn], b.Columns[forkTarget] = []int32{forkVersion}, appendFloat(nil, f.target)
	for _, e := range f.open {
		b.Columns[forkOpen] = append(b.Columns[forkOpen], e[:]...)
	}
	for _, e := range f.support {
		b.Columns[forkUsed] = append(b.Columns[forkUsed], e.Edge[:]...)
		b.Columns[forkValues] = appendFloat(b.Columns[forkValues], e.Value)
	}
	return c.folder.Save(c.forkName(), &b)
}

// loadFork returns nil unless there is a sound fork that serves for this target.
func (c checkpoint) loadFork(target float64) *fork {
	var b store.Block
	if c.folder == nil || !c.folder.Load(c.forkName(), forkColumns, &b) ||
		!slices.Equal(b.Columns[forkVersionColumn], []int32{forkVersion}) || floatAt(b.Columns[forkTarget], 0) < target {
		return nil
	}
	f := &fork{target: floatAt(b.Columns[forkTarget], 0)}
	for e := range slices.Chunk(b.Columns[forkOpen], 2) {
		f.open = append(f.open, geom.Edge(e))
	}
	for e := range slices.Chunk(b.Columns[forkUsed], 2) {
		value := floatAt(b.Columns[forkValues], len(f.support))
		f.support = append(f.support, master.UsedEdge{Edge: geom.Edge(e), Value: value})
	}
	return f
}

// finish keeps the answer, and removes what led to it: the fork, the nodes just below, and any candidates that the
// first release left.
func (c checkpoint) finish(best outcome, below []checkpoint) error {
	if err := c.save(best, nil); err != nil || c.folder == nil {
		return err
	}
	err := cmp.Or(c.folder.Remove(c.forkName()), c.folder.Remove(fmt.Sprintf("%s.%d.shards", c.name, pricing.Layout)))
	for _, node := range below {
		err = cmp.Or(err, c.folder.Remove(node.name), c.folder.Remove(node.forkName()))
	}
	return err
}

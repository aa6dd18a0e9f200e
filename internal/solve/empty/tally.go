package empty

import (
	"context"
	"math/bits"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// tally tells in three additions whether a triangle of a face's edges is empty.
//
// No side crosses the boundary. So a triangle that holds a point either holds a whole piece of the boundary, and with
// it the piece's marker, or has a boundary edge that enters it at a corner. Both are counted by numbers on the halves:
//
//   - A half that runs up counts the markers to its left, between the heights of its ends, and one that runs down
//     takes them off. What remains is those inside, and the covered corner if that is one.
//   - Round a point, a level rises by 1 on reaching a boundary edge and by 1 on leaving it. A half adds the level at
//     its head and takes off that at its tail, which leaves the rise across each corner. A boundary edge takes off the
//     2 that it causes itself, on each side that has the face.
//
// Nothing that is counted is negative, so the sum is zero exactly if the triangle is empty and in the face.
//
// The skeleton may leave an edge that does cross the boundary. That spoils only the answers for its own triangles,
// which are in no triangulation.
type tally struct {
	half   []int32
	corner []int32 // for the triangle that covers the point, where its level falls back to zero
}

func (g *Graph) count(ctx context.Context, face *geom.Face, pool *parallel.Pool) error {
	g.tally = tally{make([]int32, 2*g.Numbers()), make([]int32, len(g.Points))}
	var markers []int32
	for v, piece := range face.Pieces() {
		if int32(v) == piece {
			markers, g.tally.corner[v] = append(markers, piece), -1
		}
	}
	left, err := g.countNear(ctx, markers, pool)
	if err != nil {
		return err
	}
	g.countFar(markers, left)
	g.countLevels(face.Boundary)
	return ctx.Err()
}

// add adds to a half what it takes from the opposite one.
func (t *tally) add(h Half, n int32) {
	t.half[h] += n
	t.half[h^1] -= n
}

// countNear counts the markers in the box round the edges that run up from each point. It returns the left of each box.
func (g *Graph) countNear(ctx context.Context, markers []int32, pool *parallel.Pool) ([]float64, error) {
	points := make([]geom.Point, len(markers))
	for i, v := range markers {
		points[i] = g.Points[v]
	}
	tree, err := geom.NewTree(ctx, points, markers, pool)
	if err != nil {
		return nil, err
	}
	left := make([]float64, len(g.Points))
	return left, g.Each(ctx, pool, func(lo, hi int32) {
		var near []marker
		for a := lo; a < hi; a++ {
			box := geom.Box{Min: g.Points[a], Max: g.Points[a]}
			for _, b := range g.Ups(a) {
				p := g.Points[b]
				box.Min.X, box.Max.X, box.Max.Y = min(box.Min.X, p.X), max(box.Max.X, p.X), max(box.Max.Y, p.Y)
			}
			left[a], near = box.Min.X, g.gather(tree, 1, &box, g.Height[a], near[:0])
			for i, b := range g.Ups(a) {
				g.countBeside(Half(g.first[a]+int32(i))<<1, a, b, near)
			}
		}
	})
}

type marker struct {
	geom.Point
	height int32
}

// gather appends the markers of a node that are in a box and above a height.
func (g *Graph) gather(tree *geom.Tree, node int, box *geom.Box, height int32, found []marker) []marker {
	if b := &tree.Boxes[node]; b.Min.X > box.Max.X || b.Max.X < box.Min.X || b.Min.Y > box.Max.Y || b.Max.Y < box.Min.Y {
		return found
	}
	if node < tree.Leaves() {
		return g.gather(tree, 2*node+1, box, height, g.gather(tree, 2*node, box, height, found))
	}
	for i, hi := tree.Range(node); i < hi; i++ {
		if p := tree.Points[i]; p.X >= box.Min.X && p.X <= box.Max.X && p.Y <= box.Max.Y && g.Height[tree.IDs[i]] > height {
			found = append(found, marker{p, g.Height[tree.IDs[i]]})
		}
	}
	return found
}

func (g *Graph) countBeside(h Half, a, b int32, near []marker) {
	pa, pb, top, lefts := g.Points[a], g.Points[b], g.Height[b], 0
	for _, m := range near {
		if m.height >= top {
			continue
		}
		side := geom.Orient(pa, pb, m.Point)
		if lefts += (side + 1) >> 1; side == 0 { // on the edge, and so in the triangles on both sides
			g.tally.half[h]++
			g.tally.half[h|1]++
		}
	}
	g.tally.add(h, int32(lefts))
}

// countFar counts the markers further left than the boxes, in one sweep upwards.
func (g *Graph) countFar(markers []int32, left []float64) {
	xs := make([]float64, len(markers))
	for i, v := range markers {
		xs[i] = g.Points[v].X
	}
	slices.Sort(xs)
	// For each point, the rank in xs of its box's left, and later how many markers below the point lie before that.
	type start struct{ rank, below int32 }
	starts, own := make([]start, len(g.Points)), make([]int32, len(g.Points))
	for v, x := range left {
		rank, _ := slices.BinarySearch(xs, x)
		starts[v].rank, own[v] = int32(rank), -1
	}
	ties := make([]int32, len(xs))
	for _, v := range markers {
		rank, _ := slices.BinarySearch(xs, g.Points[v].X)
		own[v] = int32(rank) + ties[rank]
		ties[rank]++
	}
	passed := newRanks(len(xs))
	for _, b := range g.ByHeight {
		for place := g.Start[b] + int32(len(g.Ups(b))); place < g.Start[b+1]; place++ {
			if h, s := g.halves[place], starts[g.To[place]]; h != None {
				g.tally.add(h^1, passed.before(s.rank)-s.below)
			}
		}
		if starts[b].below = passed.before(starts[b].rank); own[b] >= 0 {
			passed.add(own[b])
		}
	}
}

// ranks is a set of small numbers: bits, under a Fenwick tree of their words.
type ranks struct {
	words []uint64
	sums  []int32
}

func newRanks(n int) ranks { return ranks{make([]uint64, n/64+1), make([]int32, n/64+1)} }

func (r ranks) add(rank int32) {
	r.words[rank>>6] |= 1 << (rank & 63)
	for i := int(rank>>6) + 1; i < len(r.sums); i += i & -i {
		r.sums[i]++
	}
}

func (r ranks) before(rank int32) int32 {
	n := int32(bits.OnesCount64(r.words[rank>>6] & (1<<(rank&63) - 1)))
	for i := rank >> 6; i > 0; i &= i - 1 {
		n += r.sums[i]
	}
	return n
}

func (g *Graph) countLevels(boundary []geom.Edge) {
	fixed, touched := make([]bool, g.Numbers()), make([]bool, len(g.Points))
	for _, e := range boundary {
		if h := g.Half(e[0], e[1]); h != None {
			g.tally.half[h] -= 2
			fixed[h.Edge()], touched[e[0]], touched[e[1]] = true, true, true
		}
	}
	for a := range g.Points {
		if !touched[a] {
			continue
		}
		level := int32(0)
		for _, h := range g.halves[g.Start[a]:g.Start[a+1]] {
			if h == None {
				continue
			}
			step := int32(0)
			if fixed[h.Edge()] {
				step = 1
			}
			g.tally.add(h^1, level+step)
			level += 2 * step
		}
		g.tally.corner[a] += level
	}
}

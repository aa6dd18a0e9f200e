package geom

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

const leafSize = 12

// Box is a closed rectangle.
type Box struct{ Min, Max Point }

// Dist2 returns the squared distance between two boxes. Rounding included, it exceeds [Dist2] for no pair of their
// points.
func (b Box) Dist2(c Box) float64 {
	dx, dy := separation(b.Min.X-c.Max.X, c.Min.X-b.Max.X), separation(b.Min.Y-c.Max.Y, c.Min.Y-b.Max.Y)
	return Dist2(Point{dx, dy}, Point{})
}

func separation(u, v float64) float64 {
	if u > 0 {
		return u
	}
	if v > 0 {
		return v
	}
	return 0
}

// Bounds returns the smallest box around one or more points.
func Bounds(points []Point) Box {
	b := Box{points[0], points[0]}
	for _, p := range points[1:] {
		if p.X < b.Min.X {
			b.Min.X = p.X
		}
		if p.X > b.Max.X {
			b.Max.X = p.X
		}
		if p.Y < b.Min.Y {
			b.Min.Y = p.Y
		}
		if p.Y > b.Max.Y {
			b.Max.Y = p.Y
		}
	}
	return b
}

// Tree is a k-d tree. It splits at medians, so clusters do not deepen it. The root is node 1, the children of node k
// are 2k and 2k+1, and each node holds a range of Points. The convex hulls of two siblings do not touch.
type Tree struct {
	Points []Point // in tree order, which keeps neighbours close in memory
	IDs    []int32 // the label of each point
	Boxes  []Box   // the tight box of each node
}

// NewTree builds a tree over one or more points, reordering them and their labels in place.
func NewTree(ctx context.Context, points []Point, ids []int32, pool *parallel.Pool) (*Tree, error) {
	leaves := 1 << bits.Len(uint((len(points)-1)/leafSize))
	t := &Tree{Points: points, IDs: ids, Boxes: make([]Box, 2*leaves)}
	err := t.build(ctx, 1, pool)
	return t, err
}

// Leaves returns the number of leaves, which is also the first leaf's node.
func (t *Tree) Leaves() int { return len(t.Boxes) / 2 }

// Range returns the points of a node, from lo up to but not including hi.
func (t *Tree) Range(node int) (lo, hi int) {
	depth := bits.Len(uint(node)) - 1
	k, n := int64(node-1<<depth), int64(len(t.Points))
	return int(k * n >> depth), int((k + 1) * n >> depth)
}

func (t *Tree) build(ctx context.Context, node int, pool *parallel.Pool) error {
	if lo, hi := t.Range(node); hi-lo < 1<<13 {
		t.buildSerially(node)
		return nil
	}
	t.divide(node)
	return pool.For(ctx, 2, func(i int) error { return t.build(ctx, 2*node+i, pool) })
}

func (t *Tree) buildSerially(node int) {
	if t.divide(node); node < t.Leaves() {
		t.buildSerially(2 * node)
		t.buildSerially(2*node + 1)
	}
}

// divide finds a node's box and, unless it is a leaf, parts its points across the longer side.
func (t *Tree) divide(node int) {
	lo, hi := t.Range(node)
	box := Bounds(t.Points[lo:hi])
	t.Boxes[node] = box
	if node < t.Leaves() {
		_, mid := t.Range(2 * node)
		selectRank(t.Points[lo:hi], t.IDs[lo:hi], mid-lo, box.Max.Y-box.Min.Y > box.Max.X-box.Min.X)
	}
}

// selectRank moves the k points with the least x, or y, to the front. The other coordinate breaks ties.
func selectRank(points []Point, ids []int32, k int, byY bool) {
	key := func(p Point) float64 {
		if byY {
			return p.Y
		}
		return p.X
	}
	random := uint64(len(points))
	pick := func() float64 {
		random = random*6364136223846793005 + 1442695040888963407
		return key(points[(random>>32)*uint64(len(points))>>32])
	}
	// front moves the points below the pivot, or also those at it, to the front. It has no branch to mispredict.
	front := func(pivot float64, inclusive bool) int {
		n := 0
		for i, p := range points {
			id, v := ids[i], key(p)
			points[i], ids[i] = points[n], ids[n]
			points[n], ids[n] = p, id
			step := 0
			if v < pivot {
				step = 1
			}
			if inclusive && v == pivot {
				step = 1
			}
			n += step
		}
		return n
	}
	for k > 0 && k < len(points) {
		a, b, c := pick(), pick(), pick()
		pivot := max(min(a, b), min(max(a, b), c))
		n := front(pivot, false)
		if n == 0 {
			if n = front(pivot, true); k < n {
				if byY = !byY; !slices.ContainsFunc(points[1:n], func(p Point) bool { return p != points[0] }) {
					return
				}
			}
		}
		if k <= n {
			points, ids = points[:n], ids[:n]
		} else {
			points, ids, k = points[n:], ids[n:], k-n
		}
	}
}

// Nearest fills dist2 with the squared distances from p to the nearest other points, ascending.
func (t *Tree) Nearest(p Point, dist2 []float64) {
	for i := range dist2 {
		dist2[i] = math.Inf(1)
	}
	t.nearest(1, p, dist2)
}

func (t *Tree) nearest(node int, p Point, dist2 []float64) {
	last := len(dist2) - 1
	if node >= t.Leaves() {
		lo, hi := t.Range(node)
		for _, q := range t.Points[lo:hi] {
			if d := Dist2(p, q); d < dist2[last] && q != p {
				i := last
				for ; i > 0 && dist2[i-1] > d; i-- {
					dist2[i] = dist2[i-1]
				}
				dist2[i] = d
			}
		}
		return
	}
	child := 2 * node
	near, far := t.Boxes[child].Dist2(Box{p, p}), t.Boxes[child+1].Dist2(Box{p, p})
	if far < near {
		child, near, far = child+1, far, near
	}
	if near < dist2[last] {
		t.nearest(child, p, dist2)
	}
	if far < dist2[last] {
		t.nearest(child^1, p, dist2)
	}
}

// Empty reports whether the closed counter-clockwise triangle abc holds no point but its corners.
func (t *Tree) Empty(a, b, c Point) bool {
	corners := [4]Point{a, b, c, a}
	box := Bounds(corners[:3])
	var stack [64]int
	stack[0] = 1
	for n := 1; n > 0; {
		n--
		node := stack[n]
		nb := &t.Boxes[node]
		if !nb.meets(&box) {
			continue
		}
		// The sides are worth testing only against a box that is small beside the triangle.
		if nb.Max.X-nb.Min.X+nb.Max.Y-nb.Min.Y < box.Max.X-box.Min.X+box.Max.Y-box.Min.Y &&
			(nb.rightOf(a, b) || nb.rightOf(b, c) || nb.rightOf(c, a)) {
			continue
		}
		if node < t.Leaves() {
			stack[n], stack[n+1] = 2*node, 2*node+1
			n += 2
			continue
		}
		lo, hi := t.Range(node)
		for _, p := range t.Points[lo:hi] {
			if box.meets(&Box{p, p}) && p != a && p != b && p != c &&
				Orient(a, b, p) >= 0 && Orient(b, c, p) >= 0 && Orient(c, a, p) >= 0 {
				return false
			}
		}
	}
	return true
}

func (b *Box) meets(c *Box) bool {
	return b.Min.X <= c.Max.X && c.Min.X <= b.Max.X && b.Min.Y <= c.Max.Y && c.Min.Y <= b.Max.Y
}

// rightOf reports whether the whole box lies strictly to the right of the line from p to q.
func (b *Box) rightOf(p, q Point) bool {
	leftmost := b.Min
	if q.Y < p.Y {
		leftmost.X = b.Max.X
	}
	if q.X > p.X {
		leftmost.Y = b.Max.Y
	}
	return Orient(p, q, leftmost) < 0
}

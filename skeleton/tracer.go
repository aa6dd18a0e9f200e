package skeleton

import (
	"math/bits"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// corner is the wedge at a vertex from one wall counter-clockwise to the next, or all round a vertex that has none.
type corner struct {
	vertex int32
	wall   int32 // its first half-edge
	end    int32 // the next corner's, which may be the same
	ahead  int32 // the next corner of its ring, or none
	parent int32 // towards the corner that stands for its face
	member int32 // the next corner of its face, or none
	place  int32 // in its ring, or none until that is traced
	leaks  bool  // it has an edge out of the patch; for the one that stands for a face, any of them has
}

// tracer cuts the faces out of a graph. Open edges always lead to a face's holes, since a triangulation is connected.
type tracer struct {
	*graph
	corners []corner
	first   []int32 // each vertex's first corner
	only    []int32 // for each vertex, a corner that all its open edges are known to share a face with, or none
	members []int32
	local   []int32
}

// trace moves to faces each face that lies wholly within the patch. If the work on the graph is to go on, ready
// says which faces with one hole to take; those with more stay.
func (t *tracer) trace(g *graph, faces *Faces, ready func(*geom.Face) bool) {
	t.graph, t.local = g, parallel.Resize(t.local, int(g.inner))
	t.listCorners()
	for c := range int32(len(t.corners)) {
		t.follow(c)
	}
	t.findOnly()
	for c := range int32(len(t.corners)) {
		t.connect(c)
	}
	for c := int32(len(t.corners)) - 1; c >= 0; c-- {
		if root := t.root(c); root != c {
			face, k := &t.corners[root], &t.corners[c]
			k.member, face.member, face.leaks = face.member, c, face.leaks || k.leaks
		}
	}
	for c := range int32(len(t.corners)) {
		if k := &t.corners[c]; k.parent == c && !k.leaks && t.take(c, faces, ready) {
			for _, c := range t.members {
				t.retire(&t.corners[c])
			}
		}
	}
}

func (t *tracer) listCorners() {
	corners := parallel.Resize(t.corners, int(t.inner)+countWalls(t.state))[:0]
	t.first = parallel.Resize(t.first, int(t.inner)+1)
	for v := range t.inner {
		first, states := len(corners), t.state[t.start[v]:t.start[v+1]]
		add := func(h int32) {
			corners = append(corners, corner{v, h, h, none, int32(len(corners)), none, none, false})
		}
		for i := 0; i < len(states); i += 8 {
			for walls := wallBits(states[i:]); walls != 0; walls &= walls - 1 {
				add(t.start[v] + int32(i+bits.TrailingZeros64(walls)/8))
			}
		}
		if len(corners) == first {
			if i := slices.Index(states, open); i >= 0 {
				add(t.start[v] + int32(i))
			}
		}
		for c := first; c < len(corners); c++ {
			corners[c].end = corners[first+(c+1-first)%(len(corners)-first)].wall
		}
		t.first[v] = int32(first)
	}
	t.corners, t.first[t.inner] = corners, int32(len(corners))
}

// inside returns the half-edges strictly within a corner, as two ranges.
func (t *tracer) inside(k *corner) [2][2]int32 {
	switch lo, hi := t.start[k.vertex], t.start[k.vertex+1]; {
	case k.end > k.wall:
		return [2][2]int32{{k.wall + 1, k.end}}
	case t.state[k.wall] == open:
		return [2][2]int32{{lo, hi}}
	default:
		return [2][2]int32{{k.wall + 1, hi}, {lo, k.end}}
	}
}

// behind returns the corner that the other half of an edge lies in, or ends.
func (t *tracer) behind(h int32) int32 {
	lo, hi, twin := t.first[t.to[h]], t.first[t.to[h]+1], t.twin[h]
	c := lo
	for n := hi - lo; n > 1; n -= n / 2 {
		c += n / 2 & -int32(flag(t.corners[c+n/2].wall < twin))
	}
	if t.corners[c].wall >= twin {
		return hi - 1
	}
	return c
}

// follow joins a corner with the next of its ring.
func (t *tracer) follow(c int32) {
	k := &t.corners[c]
	if k.leaks = t.state[k.wall] == finished || t.twin[k.wall] == none || t.twin[k.end] == none; t.state[k.wall] == fixed && t.twin[k.wall] != none {
		k.ahead = t.behind(k.wall)
		t.unite(c, k.ahead)
	}
}

// findOnly spares most edges the search for the corner at their far end.
func (t *tracer) findOnly() {
	t.only = parallel.Resize(t.only, int(t.inner))
	for v := range t.inner {
		only := int32(none)
		for c := t.first[v]; c < t.first[v+1]; c++ {
			if t.state[t.corners[c].wall] == finished {
				continue
			} else if only != none && only != t.root(c) {
				only = none
				break
			}
			only = t.root(c)
		}
		t.only[v] = only
	}
}

// connect joins a corner with those that its open edges lead to.
func (t *tracer) connect(c int32) {
	k := &t.corners[c]
	if t.state[k.wall] == finished {
		return
	}
	root := t.root(c)
	for _, span := range t.inside(k) {
		states := t.state[span[0]:span[1]]
		for i, b := range t.to[span[0]:span[1]] {
			switch {
			case b < k.vertex || states[i] != open:
			case b >= t.inner:
				k.leaks = true
			case t.only[b] == root:
			case t.only[b] == none:
				root = t.unite(root, t.behind(span[0]+int32(i)))
			default:
				root = t.unite(root, t.only[b])
				t.only[b] = root
			}
		}
	}
}

func (t *tracer) root(c int32) int32 {
	for corners := t.corners; corners[c].parent != c; c = corners[c].parent {
		corners[c].parent = corners[corners[c].parent].parent
	}
	return c
}

// unite lets the earliest corner stand for a face.
func (t *tracer) unite(c, d int32) (root int32) {
	c, d = t.root(c), t.root(d)
	t.corners[max(c, d)].parent = min(c, d)
	return min(c, d)
}

// take adds the face that a corner stands for to faces, unless it has to wait.
func (t *tracer) take(root int32, faces *Faces, ready func(*geom.Face) bool) bool {
	t.members = t.members[:0]
	rings := 0
	for c := root; c != none; c = t.corners[c].member {
		t.members, rings = append(t.members, c), rings+int(flag(t.corners[c].place == none))
		for d, place := c, int32(0); d != none && t.corners[d].place == none; d, place = t.corners[d].ahead, place+1 {
			t.corners[d].place = place
		}
	}
	switch {
	case rings == 1 && len(t.members) == 3:
		var triangle geom.Triangle
		for _, c := range t.members {
			triangle[t.corners[c].place] = t.ids[t.corners[c].vertex]
		}
		faces.Triangles = append(faces.Triangles, triangle)
	case rings == 1:
		t.polygon(faces)
	case rings > 2 && ready != nil:
		return false
	default:
		f := t.outline()
		if ready != nil && !ready(&f.Face) {
			return false
		}
		f.Open = t.openEdges()
		faces.Holed = append(faces.Holed, f)
	}
	return true
}

func (t *tracer) polygon(faces *Faces) {
	ring, diagonals := carve(&faces.rings, len(t.members)), carve(&faces.diagonals, t.countOpen())[:0]
	for i, c := int32(0), t.members[0]; int(i) < len(ring); i, c = i+1, t.corners[c].ahead {
		ring[i] = t.ids[t.corners[c].vertex]
		for _, span := range t.inside(&t.corners[c]) {
			for h := span[0]; h < span[1]; h++ {
				if t.state[h] != open {
					continue
				}
				if j := t.corners[t.behind(h)].place; i < j {
					diagonals = append(diagonals, geom.Edge{i, j})
				}
			}
		}
	}
	faces.Polygons = append(faces.Polygons, geom.Polygon{Ring: ring, Diagonals: diagonals})
}

// carve returns n items from the end of a slab, or from a new one.
func carve[T any](slab *[]T, n int) []T {
	if n > len(*slab) {
		*slab = make([]T, max(n, 1<<10))
	}
	items := (*slab)[:n:n]
	*slab = (*slab)[n:]
	return items
}

func (t *tracer) countOpen() (edges int) {
	for _, c := range t.members {
		for _, span := range t.inside(&t.corners[c]) {
			for _, s := range t.state[span[0]:span[1]] {
				edges += int(flag(s == open))
			}
		}
	}
	return edges / 2
}

// outline returns the face without its open edges, with its points in the order of the whole.
func (t *tracer) outline() (f Holed) {
	for _, c := range t.members {
		if v := t.corners[c].vertex; len(f.IDs) == 0 || f.IDs[len(f.IDs)-1] != t.ids[v] {
			t.local[v] = int32(len(f.IDs))
			f.IDs, f.Points = append(f.IDs, t.ids[v]), append(f.Points, t.points[v])
		}
	}
	for _, c := range t.members {
		if k := &t.corners[c]; t.state[k.wall] == fixed {
			f.Boundary = append(f.Boundary, geom.Edge{t.local[k.vertex], t.local[t.to[k.wall]]})
		}
	}
	return f
}

// openEdges lists those of the face by half-edge, the order that names its checkpoint.
func (t *tracer) openEdges() []geom.Edge {
	var spans [][2]int32
	for _, c := range t.members {
		inside := t.inside(&t.corners[c])
		spans = append(spans, inside[:]...)
	}
	slices.SortFunc(spans, arrays.CompareEdges)
	edges := make([]geom.Edge, 0, t.countOpen())
	for _, span := range spans {
		for h := span[0]; h < span[1]; h++ {
			if t.state[h] == open && h < t.twin[h] {
				edges = append(edges, geom.Edge{t.local[t.origin(h)], t.local[t.to[h]]})
			}
		}
	}
	return edges
}

// retire marks a corner as handed over.
func (t *tracer) retire(k *corner) {
	wall := t.state[k.wall]
	for _, span := range t.inside(k) {
		for h := span[0]; h < span[1]; h++ {
			t.state[h] = deleted
		}
	}
	if wall == fixed {
		t.state[k.wall] = finished
	}
}

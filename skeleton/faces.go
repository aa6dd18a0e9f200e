package skeleton

import (
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// Faces are independent parts of the problem: an optimal triangulation of each gives one of the whole. Their indices
// refer to the points of the whole.
type Faces struct {
	Node int // of the tree; their points are all under it

	Triangles []geom.Triangle // the faces that are triangles already
	Polygons  []geom.Polygon  // the others with nothing inside
	Holed     []Holed         // the rest

	rings     []int32 // the memory of the polygons
	diagonals []geom.Edge
}

// Holed is a face with points or fixed edges inside. Its own indices refer to its own points.
type Holed struct {
	geom.Face
	IDs []int32 // the index in the whole of each point, or nil if the face has them all
}

// Whole returns the index in the whole of one of the face's points.
func (f *Holed) Whole(v int32) int32 {
	if f.IDs == nil {
		return v
	}
	return f.IDs[v]
}

func (f *Faces) reset(node int) {
	*f = Faces{node, f.Triangles[:0], f.Polygons[:0], nil, f.rings[:0], f.diagonals[:0]}
}

// adopt takes over the parts of a face whose points have these indices.
func (f *Faces) adopt(parts *Faces, ids []int32) {
	relabel := func(list []int32) {
		for i, v := range list {
			list[i] = ids[v]
		}
	}
	for i := range parts.Triangles {
		relabel(parts.Triangles[i][:])
	}
	for _, p := range parts.Polygons {
		relabel(p.Ring)
	}
	for _, h := range parts.Holed {
		relabel(h.IDs)
	}
	f.Triangles, f.Polygons = append(f.Triangles, parts.Triangles...), append(f.Polygons, parts.Polygons...)
	f.Holed = append(f.Holed, parts.Holed...)
}

// The two ways round a point.
const (
	ccw = 0
	cw  = 1
)

// tracer cuts the faces out of a graph.
type tracer struct {
	*graph
	// around gives each half-edge's neighbours at its origin that are not deleted, by ccw and cw.
	around [][2]int32
	own    [][2]int32 // for around, while the graph's spare memory is in use
	// mark is 0 for a wedge that has not been reached. For one in a polygon's ring it is 1 more than its position.
	mark   []int32
	wedges []int32
	local  []int32
}

// trace moves to faces each face that lies wholly within the patch. If the work on the graph is to go on, ready
// says which faces with one hole to take; those with more stay.
func (t *tracer) trace(g *graph, faces *Faces, ready func(*geom.Face) bool) {
	if t.graph, t.around = g, g.spare; ready != nil {
		t.own = parallel.Resize(t.own, len(g.half))
		t.around = t.own
	}
	for v := range g.inner {
		t.link(v)
	}
	t.mark, t.local = parallel.Resize(t.mark, len(g.half)), parallel.Resize(t.local, int(g.inner))
	clear(t.mark)
	clear(t.local)
	for h := range int32(len(g.half)) {
		if g.state[h] != fixed || t.mark[h] != 0 || !t.flood(h) {
			continue
		}
		switch {
		case len(t.wedges) == 3:
			w := t.wedges
			faces.Triangles = append(faces.Triangles,
				geom.Triangle{g.ids[g.half[w[0]].to], g.ids[g.half[w[1]].to], g.ids[g.half[w[2]].to]})
		case !t.polygon(h, faces):
			if ready != nil && !t.oneMoreRing() {
				continue
			}
			f := t.holed()
			if ready != nil && !ready(&f.Face) {
				continue
			}
			faces.Holed = append(faces.Holed, f)
		}
		for _, w := range t.wedges {
			if g.state[w] == fixed {
				g.state[w] = finished
			} else {
				g.state[w] = deleted
			}
		}
	}
}

func (t *tracer) link(v int32) {
	live := parallel.Resize(t.wedges, int(t.start[v+1]-t.start[v]))
	n := 0
	for h := t.start[v]; h < t.start[v+1]; h++ {
		live[n] = h
		n += int(flag(t.state[h] != deleted))
	}
	if t.wedges = live; n == 0 {
		return
	}
	last := live[n-1]
	for _, h := range live[:n] {
		t.around[last][ccw], t.around[h][cw], last = h, last, h
	}
}

// flood collects the wedges of the face on the left of h, and reports whether all its edges are within the patch.
// Open edges always lead to a face's holes, since a triangulation is connected.
func (t *tracer) flood(h int32) (closed bool) {
	closed = true
	t.wedges, t.mark[h] = append(t.wedges[:0], h), none
	reach := func(w int32) {
		if t.mark[w] == 0 {
			t.wedges, t.mark[w] = append(t.wedges, w), none
		}
	}
	for i := 0; i < len(t.wedges); i++ { //nolint:intrange // the queue grows
		w := t.wedges[i]
		e := &t.half[w]
		if e.twin == none {
			closed = false
		} else {
			reach(t.around[e.twin][cw])
		}
		if t.state[w] == open {
			reach(t.around[w][cw])
		}
		// Going backwards too finds the whole face even where an edge out of the patch breaks its boundary.
		beside := t.around[w][ccw]
		if back := t.half[beside].twin; back == none {
			closed = false
		} else {
			reach(back)
		}
		if t.state[beside] == open {
			reach(beside)
		}
	}
	return closed
}

// polygon adds the flooded face to the polygons, if the boundary through its fixed half-edge h meets all its wedges.
func (t *tracer) polygon(h int32, faces *Faces) bool {
	firstCorner, firstDiagonal := len(faces.rings), len(faces.diagonals)
	if t.ring(h, func(v int32) { faces.rings = append(faces.rings, t.ids[v]) }) < len(t.wedges) {
		faces.rings = faces.rings[:firstCorner]
		return false
	}
	for w, left := h, len(faces.rings)-firstCorner; left > 0; w, left = t.following(w), left-1 {
		for k := t.around[w][ccw]; t.state[k] == open; k = t.around[k][ccw] {
			if i, j := t.mark[k]-1, t.mark[t.half[k].twin]-1; i < j {
				faces.diagonals = append(faces.diagonals, geom.Edge{i, j})
			}
		}
	}
	faces.Polygons = append(faces.Polygons,
		geom.Polygon{Ring: faces.rings[firstCorner:], Diagonals: faces.diagonals[firstDiagonal:]})
	return true
}

// oneMoreRing reports whether all the wedges that polygon did not meet belong to one other ring, or to one point.
func (t *tracer) oneMoreRing() bool {
	unmet := func(w int32) bool { return t.mark[w] == none }
	if i := slices.IndexFunc(t.wedges, func(w int32) bool { return unmet(w) && t.state[w] == fixed }); i >= 0 {
		t.ring(t.wedges[i], func(int32) {})
	} else {
		for k := t.wedges[slices.IndexFunc(t.wedges, unmet)]; unmet(k); k = t.around[k][ccw] {
			t.mark[k] = 1
		}
	}
	return !slices.ContainsFunc(t.wedges, unmet)
}

// ring follows the boundary from the fixed half-edge h, calls visit with each corner, and marks the wedges that it
// meets. It returns their number.
func (t *tracer) ring(h int32, visit func(v int32)) (met int) {
	for w, position := h, int32(1); t.mark[w] == none; w, position = t.following(w), position+1 {
		visit(t.origin(w))
		for k := w; k == w && t.mark[k] == none || t.state[k] == open; k = t.around[k][ccw] {
			t.mark[k] = position
			met++
		}
	}
	return met
}

// following returns the half-edge after h along the boundary of its face.
func (t *tracer) following(h int32) int32 {
	h = t.around[t.half[h].twin][cw]
	for t.state[h] == open {
		h = t.around[h][cw]
	}
	return h
}

// holed returns the flooded face, with its points in the order of the whole.
func (t *tracer) holed() Holed {
	slices.Sort(t.wedges)
	var f Holed
	for _, w := range t.wedges {
		if v := t.origin(w); len(f.IDs) == 0 || f.IDs[len(f.IDs)-1] != t.ids[v] {
			t.local[v] = int32(len(f.IDs))
			f.IDs, f.Points = append(f.IDs, t.ids[v]), append(f.Points, t.points[v])
		}
	}
	for _, w := range t.wedges {
		e := geom.Edge{t.local[t.origin(w)], t.local[t.half[w].to]}
		if t.state[w] == fixed {
			f.Boundary = append(f.Boundary, e)
		} else if e[0] < e[1] {
			f.Open = append(f.Open, e)
		}
	}
	return f
}

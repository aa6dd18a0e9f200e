package polish

import (
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/halfedge"
	"github.com/mwtcg/mwtcg/internal/plane/mesh"
)

// Part is some triangles of a triangulation, as a complete face with its own points.
type Part struct {
	geom.Face
	IDs       []int32 // the index in the whole of each point
	Triangles []geom.Triangle
	// Rest has the other triangles, by the indices of the whole.
	Rest []geom.Triangle
}

// Uneven returns the part of a triangulation that is worth polishing: round the points whose edges differ much in
// length. Among evenly spread points the greedy triangulation has only small faults, which the LP mends at less cost.
// It returns nil if that part is much of the whole.
func Uneven(face *geom.Face, triangles []geom.Triangle) *Part {
	m, n := mesh.New(face, triangles), len(face.Points)
	near := arrays.NewBitset(n)
	for a := range int32(n) {
		if isUneven(m, a) {
			for _, h := range m.Leaving(a) {
				near.Add(a)
				near.Add(m.To(h))
				near.Add(m.Apex(h))
			}
		}
	}
	taken := func(t geom.Triangle) bool { return near.Has(t[0]) && near.Has(t[1]) && near.Has(t[2]) }
	p, place := &Part{Face: geom.Face{Complete: true}, IDs: slices.Collect(near.All)}, make([]int32, n)
	if len(p.IDs) > n/3 {
		return nil
	}
	for i, v := range p.IDs {
		p.Points, place[v] = append(p.Points, face.Points[v]), int32(i)
	}
	for i, t := range triangles {
		if !taken(t) {
			p.Rest = append(p.Rest, t)
			continue
		}
		p.Triangles = append(p.Triangles, geom.Triangle{place[t[0]], place[t[1]], place[t[2]]})
		for k, a := range t {
			if twin := m.Twin[3*i+k]; twin == halfedge.None || !taken(triangles[twin/3]) {
				p.Boundary = append(p.Boundary, geom.Edge{place[a], place[t[(k+1)%3]]})
			}
		}
	}
	return p
}

// isUneven compares a point's longest edge with its second shortest, which one close pair does not shorten.
func isUneven(m *mesh.Mesh, a int32) bool {
	const ratio = 6
	shortest, second, longest := math.Inf(1), math.Inf(1), 0.0
	add := func(b int32) {
		length := geom.Dist(m.Points[a], m.Points[b])
		shortest, second, longest = min(shortest, length), min(second, max(shortest, length)), max(longest, length)
	}
	for _, h := range m.Leaving(a) {
		if add(m.To(h)); m.CCW(h) == halfedge.None {
			add(m.Apex(h))
		}
	}
	return longest > ratio*second
}

package verify

import (
	"cmp"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
)

// Sites holds the distinct points of a list, each by its first row.
type Sites struct {
	Points []geom.Point
	// Order lists the sites by x, then y.
	Order []int32
	// Rank gives each row the position of its site in Order.
	Rank []int32
	// Hull lists the sites on the hull, counter-clockwise, those along its sides included. If they are Flat, that is
	// all on one line, it is Order.
	Hull []int32
	Flat bool
}

// NewSites sorts finite points, which it does not change.
func NewSites(points []geom.Point) *Sites {
	s := &Sites{Points: points, Order: make([]int32, len(points)), Rank: make([]int32, len(points))}
	for i := range s.Order {
		s.Order[i] = int32(i)
	}
	slices.SortFunc(s.Order, func(i, j int32) int {
		if p, q := points[i].X, points[j].X; p != q {
			return cmp.Compare(p, q)
		}
		return cmp.Or(cmp.Compare(points[i].Y, points[j].Y), cmp.Compare(i, j))
	})
	n := 0
	for _, v := range s.Order {
		if n == 0 || points[v] != points[s.Order[n-1]] {
			s.Order[n] = v
			n++
		}
		s.Rank[v] = int32(n - 1)
	}
	s.Order = s.Order[:n]
	s.Flat = !slices.ContainsFunc(s.Order, func(v int32) bool { return s.turn(s.Order[0], s.Order[n-1], v) != 0 })
	if s.Hull = s.Order; !s.Flat {
		s.Hull = append(s.chain(slices.All(s.Order)), s.chain(slices.Backward(s.Order))...)
	}
	return s
}

// chain returns one half of the hull, less its last point.
func (s *Sites) chain(order func(func(int, int32) bool)) (chain []int32) {
	for _, v := range order {
		for n := len(chain); n > 1 && s.turn(chain[n-2], chain[n-1], v) < 0; n-- {
			chain = chain[:n-1]
		}
		chain = append(chain, v)
	}
	return chain[:len(chain)-1]
}

func (s *Sites) turn(a, b, c int32) int { return geom.Orient(s.Points[a], s.Points[b], s.Points[c]) }

// Outline returns the hull's edges, with the inside on their left, or the path through flat sites.
func (s *Sites) Outline() (edges []geom.Edge) {
	for i, a := range s.Hull {
		if i+1 < len(s.Hull) || !s.Flat {
			edges = append(edges, geom.Edge{a, s.Hull[(i+1)%len(s.Hull)]})
		}
	}
	return edges
}

// NumTriangles returns the number of triangles in every triangulation.
func (s *Sites) NumTriangles() int {
	if s.Flat {
		return 0
	}
	return 2*len(s.Order) - len(s.Hull) - 2
}

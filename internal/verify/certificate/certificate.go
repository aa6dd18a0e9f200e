// Package certificate reads, writes and checks proofs about the triangle LP. It uses no LP engine, and shares only
// geom with the solver.
//
// Let s be 1, or -1 if maximising. A certificate gives each directed segment ab a dual y(ab) = -y(ba), and so the share
// s|ab|/2 + y(ab). The reduced cost of a triangle is the sum of the shares of its counter-clockwise sides. In any
// solution of the LP the duals of inner edges cancel, and the values total m, the number of triangles in a
// triangulation. So any duals at all prove
//
//	s * weight >= m * min(0, least reduced cost) + sum over the hull's edges of (s|ab|/2 - y(ab))
//
// A feasible solution bounds the LP's value from the other side, and a triangulation bounds the optimum.
package certificate

import (
	"math"

	"github.com/mwtcg/mwtcg/geom"
)

// Certificate is the content of a file. Its indices refer to its own Points.
type Certificate struct {
	// Points are finite and distinct.
	Points   []geom.Point
	Maximize bool
	// Bound is the stated bound on the LP's value, and so on every triangulation's weight.
	Bound float64
	// Triangles is the best triangulation known.
	Triangles []geom.Triangle
	// Solution is the support of an optimum of the LP. Its values need only be close.
	Solution []Fraction

	duals [][]float64 // y(ab) is duals[b][a] for a < b, or NaN
}

// Fraction is a triangle with its value in the LP.
type Fraction struct {
	Triangle geom.Triangle
	Value    float64
}

// New returns a certificate that has no duals yet.
func New(points []geom.Point) *Certificate {
	c := &Certificate{Points: points, duals: make([][]float64, len(points))}
	for b := range c.duals {
		c.duals[b] = make([]float64, b)
		for a := range b {
			c.duals[b][a] = math.NaN()
		}
	}
	return c
}

// SetDual sets y(ab), and with it y(ba).
func (c *Certificate) SetDual(a, b int32, y float64) {
	if a > b {
		a, b, y = b, a, -y
	}
	c.duals[b][a] = y
}

func (c *Certificate) dual(a, b int32) float64 {
	if a > b {
		return -c.duals[a][b]
	}
	return c.duals[b][a]
}

// sign is the s of the package comment.
func (c *Certificate) sign() float64 {
	if c.Maximize {
		return -1
	}
	return 1
}

func sides(t geom.Triangle) [3]geom.Edge {
	return [3]geom.Edge{{t[0], t[1]}, {t[1], t[2]}, {t[2], t[0]}}
}

// Package halfedge is a triangulation as flat arrays, with no coordinates.
package halfedge

import "github.com/mwtcg/mwtcg/internal/base/arrays"

// None is no half-edge.
const None = -1

// Mesh holds half-edges: 3t to 3t+2 run counter-clockwise round triangle t.
type Mesh struct {
	From []int32
	Twin []int32 // None along a boundary
}

// Next returns the half-edge after h in its triangle.
func Next(h int32) int32 { return h + 1 - 3*int32(arrays.Flag(uint32(h)%3 == 2)) }

// Prev returns the one before.
func Prev(h int32) int32 { return h - 1 + 3*int32(arrays.Flag(uint32(h)%3 == 0)) }

// To returns the head of h.
func (m *Mesh) To(h int32) int32 { return m.From[Next(h)] }

// Apex returns the corner that faces h.
func (m *Mesh) Apex(h int32) int32 { return m.From[Prev(h)] }

// CCW returns the next half-edge round the tail of h, or None behind the boundary.
func (m *Mesh) CCW(h int32) int32 { return m.Twin[Prev(h)] }

// Len returns the number of triangles.
func (m *Mesh) Len() int { return len(m.From) / 3 }

// Triangle returns the i-th.
func (m *Mesh) Triangle(i int32) [3]int32 { return [3]int32(m.From[3*i:]) }

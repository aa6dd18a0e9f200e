package input

import (
	"fmt"
	"iter"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
)

// builder collects what a parser finds.
type builder struct {
	points column[geom.Point]
	z      column[float64]
	notes  []string
	limit  int
}

func newBuilder(limit int) *builder {
	return &builder{points: column[geom.Point]{limit: limit}, z: column[float64]{limit: limit}, limit: limit}
}

// expect sizes the first allocation. A wrong guess costs one copy.
func (b *builder) expect(rows int) {
	b.points.first = min(rows, b.limit)
	b.z.first = b.points.first
}

// add takes the two or three coordinates of a point.
func (b *builder) add(line int, coords []float64) *Error {
	if err := checkRoom(line, b.points.len); err != nil {
		return err
	}
	b.points.push(geom.Point{X: coords[0], Y: coords[1]})
	if len(coords) > 2 {
		b.z.push(coords[2])
	}
	return nil
}

// checkRoom refuses a row that follows as many as the solver takes.
func checkRoom(line, rows int) *Error {
	if rows >= mostPoints {
		return errorAt(line, "more than %d points", mostPoints)
	}
	return nil
}

func (b *builder) note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(b.notes, text) {
		b.notes = append(b.notes, text)
	}
}

func (b *builder) noteZ() {
	if b.z.len > 0 {
		b.note("the points have a z, which plays no part in the triangulation")
	}
}

func (b *builder) set() *Set {
	return &Set{Points: b.points.slice(), Z: b.z.slice(), Notes: b.notes}
}

// column is a list that grows in chunks. Unlike append, it copies each value at most once. Past its limit it
// lets go of the values, and only counts.
type column[T any] struct {
	full  [][]T
	last  []T
	len   int
	limit int
	first int // capacity of the first chunk, or 0
}

func (c *column[T]) push(v T) {
	if c.len >= c.limit {
		c.full, c.last = nil, nil
		c.len++
		return
	}
	if len(c.last) == cap(c.last) {
		c.grow()
	}
	c.last = append(c.last, v)
	c.len++
}

func (c *column[T]) grow() {
	const smallest, largest = 1 << 6, 1 << 16
	size := max(c.first, smallest)
	if c.len > 0 {
		c.full = append(c.full, c.last)
		size = min(c.len, largest)
	}
	c.last = make([]T, 0, size)
}

// all yields the place of each value, in order.
func (c *column[T]) all() iter.Seq[*T] {
	return func(yield func(*T) bool) {
		for _, chunk := range append(c.full, c.last) {
			for i := range chunk {
				if !yield(&chunk[i]) {
					return
				}
			}
		}
	}
}

// slice returns the values, or nil if there are none.
func (c *column[T]) slice() []T {
	if len(c.full) == 0 && c.len >= cap(c.last)-cap(c.last)/8 {
		return c.last
	}
	return slices.Concat(append(c.full, c.last)...)
}

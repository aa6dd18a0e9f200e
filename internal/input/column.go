package input

import (
	"iter"
	"slices"
)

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

// Package sparse holds the containers that the LP engines share.
package sparse

import (
	"slices"

	"github.com/mwtcg/mwtcg/internal/lp"
)

// Lists is a matrix stored by row or by column: growable lists of entries in one pool. Its zero value is empty.
type Lists struct {
	spans []span
	pool  []lp.Entry
}

type span struct{ start, end, limit int32 }

// Reset makes n empty lists and keeps the memory.
func (l *Lists) Reset(n int) {
	l.spans = Zeroed(l.spans, n)
	l.pool = l.pool[:0]
}

// Extend adds a list, made of those of the entries that are not zero.
func (l *Lists) Extend(entries []lp.Entry) {
	start := int32(len(l.pool))
	for _, e := range entries {
		if e.Value != 0 {
			l.pool = append(l.pool, e)
		}
	}
	l.spans = append(l.spans, span{start, int32(len(l.pool)), int32(len(l.pool))})
}

// Len is the number of lists.
func (l *Lists) Len() int { return len(l.spans) }

// At returns list i. Its entries may be changed in place until the next Append or Set.
func (l *Lists) At(i int32) []lp.Entry {
	s := &l.spans[i]
	return l.pool[s.start:s.end]
}

// Set replaces list i with a copy of entries.
func (l *Lists) Set(i int32, entries []lp.Entry) {
	start := int32(len(l.pool))
	l.pool = append(l.pool, entries...)
	l.spans[i] = span{start, int32(len(l.pool)), int32(len(l.pool))}
}

// Append adds an entry to list i.
func (l *Lists) Append(i, index int32, value float64) {
	s := &l.spans[i]
	if s.end == s.limit {
		l.move(s)
	}
	l.pool[s.end] = lp.Entry{Index: index, Value: value}
	s.end++
}

// move gives a full list twice the room at the end of the pool.
func (l *Lists) move(s *span) {
	start, size := int32(len(l.pool)), s.end-s.start
	room := 2*size + 2
	l.pool = slices.Grow(l.pool, int(room))[:start+room]
	copy(l.pool[start:], l.pool[s.start:s.end])
	*s = span{start, start + size, start + room}
}

// Remove takes the entry with the given index, which must exist, out of list i and returns its value.
func (l *Lists) Remove(i, index int32) float64 {
	list := l.At(i)
	k := 0
	for list[k].Index != index {
		k++
	}
	value := list[k].Value
	list[k] = list[len(list)-1]
	l.spans[i].end--
	return value
}

// Clear empties list i.
func (l *Lists) Clear(i int32) { l.spans[i].end = l.spans[i].start }

// Transpose makes l the transpose of from, whose indices are below n.
func (l *Lists) Transpose(from *Lists, n int) {
	l.Reset(n)
	for i := range int32(from.Len()) {
		for _, e := range from.At(i) {
			l.spans[e.Index].limit++
		}
	}
	var total int32
	for i, s := range l.spans {
		l.spans[i] = span{total, total, total + s.limit}
		total += s.limit
	}
	l.pool = slices.Grow(l.pool, int(total))[:total]
	for i := range int32(from.Len()) {
		for _, e := range from.At(i) {
			s := &l.spans[e.Index]
			l.pool[s.end] = lp.Entry{Index: i, Value: e.Value}
			s.end++
		}
	}
}

// Zeroed returns n zeros, in the memory of s if that is enough.
func Zeroed[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// Filled is Zeroed with another value.
func Filled[T any](s []T, n int, value T) []T {
	s = slices.Grow(s[:0], n)[:n]
	for i := range s {
		s[i] = value
	}
	return s
}

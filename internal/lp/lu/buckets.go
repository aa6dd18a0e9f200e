package lu

import "github.com/mwtcg/mwtcg/internal/lp/sparse"

// buckets keeps rows or columns in doubly linked lists by size. Those of size 0 are in no list.
type buckets struct {
	first                []int32 // by size
	next, previous, size []int32 // by item
}

func (b *buckets) reset(n int) {
	b.first = sparse.Filled(b.first, n+1, -1)
	b.next = sparse.Zeroed(b.next, n)
	b.previous = sparse.Zeroed(b.previous, n)
	b.size = sparse.Zeroed(b.size, n)
}

func (b *buckets) put(item int32, size int) {
	if old := b.size[item]; old > 0 {
		next, previous := b.next[item], b.previous[item]
		if previous >= 0 {
			b.next[previous] = next
		} else {
			b.first[old] = next
		}
		if next >= 0 {
			b.previous[next] = previous
		}
	}
	b.size[item] = int32(size)
	if size > 0 {
		next := b.first[size]
		b.first[size], b.next[item], b.previous[item] = item, next, -1
		if next >= 0 {
			b.previous[next] = item
		}
	}
}

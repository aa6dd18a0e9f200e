package arrays

// Heap yields values in ascending order of their keys. It serves inner loops, where container/heap would allocate.
// The zero value is empty.
type Heap[T any] struct{ items []item[T] }

type item[T any] struct {
	key   float64
	value T
}

// Len returns the number of values.
func (h *Heap[T]) Len() int { return len(h.items) }

// Least returns the least key. The heap must not be empty.
func (h *Heap[T]) Least() float64 { return h.items[0].key }

// Push adds a value.
func (h *Heap[T]) Push(key float64, value T) {
	h.items = append(h.items, item[T]{})
	h.raise(len(h.items)-1, item[T]{key, value})
}

// Pop removes the value with the least key. The heap must not be empty.
func (h *Heap[T]) Pop() (float64, T) {
	n := len(h.items) - 1
	top, last := h.items[0], h.items[n]
	if h.items = h.items[:n]; n == 0 {
		return top.key, top.value
	}
	// The last item belongs near the bottom, so the hole sinks all the way before it is filled.
	hole := 0
	for child := 1; child < n; child = 2*hole + 1 {
		if child+1 < n && h.items[child+1].key < h.items[child].key {
			child++
		}
		h.items[hole], hole = h.items[child], child
	}
	h.raise(hole, last)
	return top.key, top.value
}

func (h *Heap[T]) raise(hole int, it item[T]) {
	for hole > 0 && it.key < h.items[(hole-1)/2].key {
		h.items[hole], hole = h.items[(hole-1)/2], (hole-1)/2
	}
	h.items[hole] = it
}

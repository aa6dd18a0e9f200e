package parallel

import "sync"

// Scratch hands out reusable working memory. Unlike a sync.Pool it never holds more than were in use at once, and
// keeps them through garbage collections. The zero value is ready.
type Scratch[T any] struct {
	mu   sync.Mutex
	free []*T
}

// Get returns a value that was put back, or a zero one.
func (s *Scratch[T]) Get() *T {
	s.mu.Lock()
	defer s.mu.Unlock()
	n := len(s.free)
	if n == 0 {
		return new(T)
	}
	t := s.free[n-1]
	s.free = s.free[:n-1]
	return t
}

// Put gives t back for reuse.
func (s *Scratch[T]) Put(t *T) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.free = append(s.free, t)
}

// Clear drops the values that were put back.
func (s *Scratch[T]) Clear() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.free = nil
}

// Resize returns a slice of length n with unspecified contents, in the memory of s if that is large enough.
func Resize[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return make([]T, n, n+min(n, cap(s))/8)
}

package arrays

import "math/bits"

// Bitset is a set of small numbers.
type Bitset []uint64

// NewBitset returns an empty set for the numbers below n.
func NewBitset(n int) Bitset { return make(Bitset, (n+63)/64) }

// Add puts i in the set.
func (s Bitset) Add(i int32) { s[i>>6] |= 1 << (i & 63) }

// Remove takes i out.
func (s Bitset) Remove(i int32) { s[i>>6] &^= 1 << (i & 63) }

// Has reports whether i is in the set.
func (s Bitset) Has(i int32) bool { return s[i>>6]>>(i&63)&1 != 0 }

// Intersect keeps the members that are also in t.
func (s Bitset) Intersect(t Bitset) {
	for i := range s {
		s[i] &= t[i]
	}
}

// Unite adds the members of t.
func (s Bitset) Unite(t Bitset) {
	for i := range s {
		s[i] |= t[i]
	}
}

// All yields the members in ascending order.
func (s Bitset) All(yield func(int32) bool) { s.Within(s)(yield) }

// Within yields in order the members that are also in t. The loop may remove the current one from either.
func (s Bitset) Within(t Bitset) func(yield func(int32) bool) {
	return func(yield func(int32) bool) {
		for i, word := range s {
			for word &= t[i]; word != 0; word &= word - 1 {
				if !yield(int32(i<<6 + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

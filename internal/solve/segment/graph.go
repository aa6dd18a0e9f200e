package segment

import (
	"context"
	"math/bits"

	"github.com/mwtcg/mwtcg/geom"
)

// bitset is a set of segments.
type bitset []uint64

func newBitset(size int) bitset { return make(bitset, (size+63)/64) }

func (b bitset) has(j int32) bool { return b[j>>6]>>(j&63)&1 != 0 }

func (b bitset) add(j int32) { b[j>>6] |= 1 << (j & 63) }

func (b bitset) remove(j int32) { b[j>>6] &^= 1 << (j & 63) }

func (b bitset) intersect(c bitset) {
	for i := range b {
		b[i] &= c[i]
	}
}

func (b bitset) unite(c bitset) {
	for i := range b {
		b[i] |= c[i]
	}
}

// all yields the members in order.
func (b bitset) all(yield func(int32) bool) { b.within(b)(yield) }

// within yields in order the members that are also in c. The loop may remove the current one from either.
func (b bitset) within(c bitset) func(yield func(int32) bool) {
	return func(yield func(int32) bool) {
		for i, word := range b {
			for word &= c[i]; word != 0; word &= word - 1 {
				if !yield(int32(i<<6 + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// graph holds, for each segment, those that cross it.
type graph []bitset

// crossings needs segments that pass over no point. Two of those never overlap, so only proper crossings conflict.
func crossings(ctx context.Context, points []geom.Point, segments []geom.Edge) (graph, error) {
	g := make(graph, len(segments))
	for j := range g {
		g[j] = newBitset(len(segments))
	}
	// Each predicate is computed once: which points lie left, and which right, of each segment.
	sides := make([]int8, len(points))
	straddles := func(e geom.Edge) bool { return sides[e[0]]*sides[e[1]] < 0 }
	for j, e := range segments {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for v, p := range points {
			if sides[v] = 0; int32(v) != e[0] && int32(v) != e[1] {
				sides[v] = int8(geom.Orient(points[e[0]], points[e[1]], p))
			}
		}
		for i, other := range segments {
			if straddles(other) {
				g[j].add(int32(i))
			}
		}
	}
	// Two segments cross if each has its ends on both sides of the other.
	for j := range g {
		for i := range g[j].all {
			if !g[i].has(int32(j)) {
				g[j].remove(i)
			}
		}
	}
	return g, nil
}

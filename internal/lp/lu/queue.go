package lu

import (
	"math/bits"

	"github.com/mwtcg/mwtcg/internal/lp/sparse"
)

// queue is a set of keys that is drained in ascending order, while larger keys still arrive. It orders a sparse solve.
// Unlike a depth-first search of the pattern, it stops where values cancel, as they mostly do in a matrix of ±1.
type queue struct {
	words   []uint64 // a bit for each key
	summary []uint64 // a bit for each word that pop has yet to visit
	at      int      // the word being drained
	mirror  int32    // key ^ mirror reverses the order of the keys
}

func (q *queue) reset(keys int) {
	size := max(1<<bits.Len(uint(keys)), 64*64)
	q.words = sparse.Zeroed(q.words, size/64)
	q.summary = sparse.Zeroed(q.summary, size/64/64)
	q.at, q.mirror = 0, int32(size-1)
}

func (q *queue) push(key int32) {
	q.words[key>>6] |= 1 << (key & 63)
	q.summary[key>>12] |= 1 << (key >> 6 & 63)
}

// pop removes the least key. It returns -1 when there is none, and the queue is then ready for any keys.
func (q *queue) pop() int32 {
	for q.words[q.at] == 0 {
		s := q.at >> 6
		for q.summary[s] == 0 {
			if s++; s == len(q.summary) {
				q.at = 0
				return -1
			}
		}
		q.at = s<<6 | bits.TrailingZeros64(q.summary[s])
		q.summary[s] &= q.summary[s] - 1
	}
	word := q.words[q.at]
	q.words[q.at] = word & (word - 1)
	return int32(q.at<<6 | bits.TrailingZeros64(word))
}

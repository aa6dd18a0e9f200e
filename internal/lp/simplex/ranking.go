package simplex

import "github.com/mwtcg/mwtcg/internal/lp/sparse"

const fanOut = 16

// ranking finds the item with the highest score, in time proportional to the scores changed since it last did.
type ranking struct {
	levels []level // the items' scores, then the maxima of each fanOut of them, and so on up to one
}

type level struct {
	score []float64
	stale []bool
	queue []int32 // where stale
}

// reset makes n items of score 0.
func (r *ranking) reset(n int) {
	depth := 0
	for ; n > 1 || depth < 2; depth++ {
		n = (max(n, 1) + fanOut - 1) / fanOut
		r.resetLevel(depth, n*fanOut)
	}
	r.resetLevel(depth, 1)
	r.levels = r.levels[:depth+1]
}

func (r *ranking) resetLevel(depth, size int) {
	if depth == len(r.levels) {
		r.levels = append(r.levels, level{})
	}
	l := &r.levels[depth]
	l.score, l.stale, l.queue = sparse.Zeroed(l.score, size), sparse.Zeroed(l.stale, size), l.queue[:0]
}

func (r *ranking) set(item int32, score float64) {
	if p := &r.levels[0].score[item]; *p != score {
		*p = score
		r.levels[1].touch(item / fanOut)
	}
}

func (l *level) touch(i int32) {
	if !l.stale[i] {
		l.stale[i] = true
		l.queue = append(l.queue, i)
	}
}

// best returns the first item with the highest score, or -1 if no score is positive.
func (r *ranking) best() int32 {
	top := len(r.levels) - 1
	for depth := 1; depth <= top; depth++ {
		l, below := &r.levels[depth], r.levels[depth-1].score
		for _, i := range l.queue {
			highest := 0.0
			for _, s := range below[i*fanOut : (i+1)*fanOut] {
				if s > highest {
					highest = s
				}
			}
			if highest != l.score[i] && depth < top {
				r.levels[depth+1].touch(i / fanOut)
			}
			l.score[i], l.stale[i] = highest, false
		}
		l.queue = l.queue[:0]
	}
	highest := r.levels[top].score[0]
	if highest == 0 {
		return -1
	}
	var i int32
	for depth := top - 1; depth >= 0; depth-- {
		for i *= fanOut; r.levels[depth].score[i] != highest; {
			i++
		}
	}
	return i
}

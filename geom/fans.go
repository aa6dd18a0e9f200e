package geom

import (
	"context"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/geom/internal/minplus"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// PseudoAngle grows with the angle from the positive x axis to the vector (dx, dy), a full turn being 2^32. It is not
// proportional to the angle, and rounding may move it by one.
func PseudoAngle(dx, dy float64) uint32 {
	t := dx / (math.Abs(dx) + math.Abs(dy))
	// Adding zero turns a negative zero positive.
	turn := 2 - math.Copysign(1+t, dy+0)
	return uint32(min(int64(turn*(1<<30)), math.MaxUint32))
}

// Fans lists the edges around each point of a face, counter-clockwise from the positive x axis. A half-edge is an
// index into To.
type Fans struct {
	Points []Point
	Start  []int32 // the half-edges from point a are Start[a] to Start[a+1]-1
	To     []int32
}

// ErrTooManyEdges reports a face whose half-edges cannot be numbered in 31 bits.
var ErrTooManyEdges = minplus.ErrTooManyEdges

// Fans sorts the boundary and the open edges around each point. Of several in one direction it keeps the shortest.
func (f *Face) Fans(ctx context.Context, pool *parallel.Pool) (*Fans, error) {
	n := len(f.Points)
	total := 2 * int64(len(f.Boundary)+len(f.Open))
	if f.Complete {
		total = int64(n) * int64(n-1)
	}
	if total > math.MaxInt32 {
		return nil, ErrTooManyEdges
	}
	fans := &Fans{Points: f.Points, Start: make([]int32, n+1), To: make([]int32, total)}
	if f.Complete {
		fans.joinAll()
	} else {
		fans.join(f.Boundary, f.Open)
	}
	kept := make([]int32, n)
	err := pool.Ranges(ctx, n, 64, func(lo, hi int) error {
		var keys []uint64
		for a := lo; a < hi; a++ {
			keys = fans.sorted(int32(a), keys[:0])
			for i, key := range keys {
				fans.To[int(fans.Start[a])+i] = int32(key)
			}
			kept[a] = int32(len(keys))
		}
		return nil
	})
	end := int32(0)
	for a, k := range kept {
		copy(fans.To[end:end+k], fans.To[fans.Start[a]:])
		fans.Start[a] = end
		end += k
	}
	fans.Start[n], fans.To = end, fans.To[:end]
	return fans, err
}

func (f *Fans) joinAll() {
	h := int32(0)
	for a := range f.Points {
		for b := range f.Points {
			if a != b {
				f.To[h] = int32(b)
				h++
			}
		}
		f.Start[a+1] = h
	}
}

func (f *Fans) join(lists ...[]Edge) {
	for _, edges := range lists {
		for _, e := range edges {
			f.Start[e[0]]++
			f.Start[e[1]]++
		}
	}
	for a := range f.Points {
		f.Start[a+1] += f.Start[a]
	}
	for _, edges := range lists {
		for _, e := range edges {
			for i, a := range e {
				f.Start[a]--
				f.To[f.Start[a]] = e[1-i]
			}
		}
	}
}

func (f *Fans) sorted(a int32, keys []uint64) []uint64 {
	p := f.Points[a]
	for _, b := range f.To[f.Start[a]:f.Start[a+1]] {
		keys = append(keys, uint64(PseudoAngle(f.Points[b].X-p.X, f.Points[b].Y-p.Y))<<32|uint64(b))
	}
	slices.Sort(keys)
	return SettleFan(p, f.Points, keys)
}

// SettleFan takes sorted keys, each a pseudo-angle from a above the index of a point, and makes their order exact. Of
// several points in one direction it keeps the nearest.
func SettleFan(a Point, points []Point, keys []uint64) []uint64 {
	n := 0
	for i := 0; i < len(keys); {
		j := i + 1
		for j < len(keys) && keys[j]>>32-keys[j-1]>>32 <= 2 {
			j++
		}
		if j == i+1 {
			keys[n] = keys[i]
			n++
		} else {
			n += copy(keys[n:], settleRun(a, points, keys[i:j]))
		}
		i = j
	}
	return keys[:n]
}

// settleRun sorts keys whose pseudo-angles are too close to tell apart.
func settleRun(a Point, points []Point, run []uint64) []uint64 {
	// On a lattice they mostly lie on one ray, which takes one exact test each.
	nearest, rest := run[0], run[1:]
	for ; len(rest) > 0 && Orient(a, points[uint32(nearest)], points[uint32(rest[0])]) == 0; rest = rest[1:] {
		if Nearer(a, points[uint32(rest[0])], points[uint32(nearest)]) {
			nearest = rest[0]
		}
	}
	run = run[len(run)-len(rest)-1:]
	if run[0] = nearest; len(rest) == 0 {
		return run
	}
	slices.SortFunc(run, func(k, l uint64) int {
		p, q := points[uint32(k)], points[uint32(l)]
		if turn := Orient(a, q, p); turn != 0 || p == q {
			return turn
		}
		if Nearer(a, p, q) {
			return -1
		}
		return 1
	})
	return slices.CompactFunc(run, func(k, l uint64) bool { return Orient(a, points[uint32(k)], points[uint32(l)]) == 0 })
}

// Find returns the half-edge from a to b, or -1.
func (f *Fans) Find(a, b int32) int32 {
	p, q := f.Points[a], f.Points[b]
	lower := pointsDown(p, q)
	lo, hi := f.Start[a], f.Start[a+1]
	for hi-lo > 16 {
		mid := int32(uint32(lo+hi) >> 1)
		if f.To[mid] == b {
			return mid
		}
		r := f.Points[f.To[mid]]
		ahead := lower
		if pointsDown(p, r) == lower {
			ahead = Orient(p, r, q) > 0
		}
		if ahead {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	if i := slices.Index(f.To[lo:hi], b); i >= 0 {
		return lo + int32(i)
	}
	return -1
}

// pointsDown reports whether the direction from p to q is in the second half of the turn.
func pointsDown(p, q Point) bool { return q.Y < p.Y || q.Y == p.Y && q.X < p.X }

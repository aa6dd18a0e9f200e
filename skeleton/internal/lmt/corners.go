package lmt

import (
	"context"
	"slices"
	"sync"

	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// corner is the wedge at a vertex from one fixed edge counter-clockwise to the next, or all round a vertex that has
// none.
type corner struct {
	vertex int32
	begin  int32 // its first half-edge
	end    int32 // the next corner's, which may be the same
	ahead  int32 // the next corner of its ring, or none
	member int32 // the next corner of its face, or none
	place  int32 // in its ring, or none until that is traced
	leaks  bool  // it has an edge out of the patch; for the one that stands for a face, any of them has
}

// group links the corners of each face, from the one that stands for it.
func (t *tracer) group(ctx context.Context) error {
	t.listCorners()
	for c := range int32(len(t.corners)) {
		t.follow(c)
	}
	t.findRings()
	var mu sync.Mutex
	var links [][2]int32
	err := t.pool.Ranges(ctx, len(t.corners), 1<<11, func(lo, hi int) error {
		found := t.links(int32(lo), int32(hi))
		mu.Lock()
		defer mu.Unlock()
		links = append(links, found...)
		return nil
	})
	for _, link := range links {
		t.sets.Unite(link[0], link[1])
	}
	for c := int32(len(t.corners)) - 1; c >= 0; c-- {
		if root := t.sets.Root(c); root != c {
			face, k := &t.corners[root], &t.corners[c]
			k.member, face.member, face.leaks = face.member, c, face.leaks || k.leaks
		}
	}
	return err
}

func (t *tracer) listCorners() {
	corners := parallel.Resize(t.corners, int(t.inner)+countFixed(t.state))[:0]
	t.sets = parallel.Resize(t.sets, cap(corners))[:0]
	t.first = parallel.Resize(t.first, int(t.inner)+1)
	for v := range t.inner {
		first, states := len(corners), t.state[t.start[v]:t.start[v+1]]
		add := func(h int32) {
			corners = append(corners, corner{v, h, h, none, none, none, false})
			t.sets.Add()
		}
		for h := range t.fixedAt(v) {
			add(h)
		}
		if len(corners) == first {
			if i := slices.Index(states, open); i >= 0 {
				add(t.start[v] + int32(i))
			}
		}
		for c := first; c < len(corners); c++ {
			corners[c].end = corners[first+(c+1-first)%(len(corners)-first)].begin
		}
		t.first[v] = int32(first)
	}
	t.corners, t.first[t.inner] = corners, int32(len(corners))
}

// inside returns the half-edges strictly within a corner, as two ranges.
func (t *tracer) inside(k *corner) [2][2]int32 {
	switch lo, hi := t.start[k.vertex], t.start[k.vertex+1]; {
	case k.end > k.begin:
		return [2][2]int32{{k.begin + 1, k.end}}
	case t.state[k.begin] == open:
		return [2][2]int32{{lo, hi}}
	default:
		return [2][2]int32{{k.begin + 1, hi}, {lo, k.end}}
	}
}

// behind returns the corner that the other half of an edge lies in, or ends.
func (t *tracer) behind(h int32) int32 {
	lo, hi, twin := t.first[t.to[h]], t.first[t.to[h]+1], t.twin[h]
	c := lo
	for n := hi - lo; n > 1; n -= n / 2 {
		c += n / 2 & -int32(flag(t.corners[c+n/2].begin < twin))
	}
	if t.corners[c].begin >= twin {
		return hi - 1
	}
	return c
}

// follow joins a corner with the next of its ring.
func (t *tracer) follow(c int32) {
	k := &t.corners[c]
	k.leaks = t.state[k.begin] == finished || t.twin[k.begin] == none || t.twin[k.end] == none
	if t.state[k.begin] == fixed && t.twin[k.begin] != none {
		k.ahead = t.behind(k.begin)
		t.sets.Unite(c, k.ahead)
	}
}

// findRings points each corner straight at the one that stands for its ring.
func (t *tracer) findRings() {
	t.only = parallel.Resize(t.only, int(t.inner))
	for v := range t.inner {
		only, rings := int32(none), 0
		for c := t.first[v]; c < t.first[v+1]; c++ {
			if t.sets[c] = t.sets.Root(c); t.state[t.corners[c].begin] != finished && t.sets[c] != only {
				only, rings = t.sets[c], rings+1
			}
		}
		if t.only[v] = only; rings > 1 {
			t.only[v] = none
		}
	}
}

// links returns the pairs of rings that the open edges of some corners join, with few repeats, and notes their leaks.
func (t *tracer) links(lo, hi int32) (links [][2]int32) {
	var recent [256][2]int32
	for c := lo; c < hi; c++ {
		k := &t.corners[c]
		if t.state[k.begin] == finished {
			continue
		}
		for _, span := range t.inside(k) {
			states := t.state[span[0]:span[1]]
			for i, b := range t.to[span[0]:span[1]] {
				if b < k.vertex || states[i] != open {
					continue
				} else if b >= t.inner {
					k.leaks = true
					continue
				}
				link := [2]int32{t.sets[c], t.only[b]}
				if link[1] == none {
					link[1] = t.sets[t.behind(span[0]+int32(i))]
				}
				if slot := &recent[uint8(link[1])]; link[0] != link[1] && *slot != link {
					*slot, links = link, append(links, link)
				}
			}
		}
	}
	return links
}

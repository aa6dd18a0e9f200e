package skeleton

import (
	"context"
	"math/bits"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// state is what is known of a half-edge.
type state uint8

const (
	open     state = iota // may be in an optimal triangulation
	fixed                 // is in every one, and the face on its left is still to be solved
	finished              // is in every one, and has the outside or a face already handed over on its left
	_
	deleted // is in none; it has a bit of its own
)

// wall reports whether the edge is fixed, so that no triangle spans it.
func (s state) wall() bool { return s&(fixed|finished) != 0 }

// wallBits has a bit in each of its bytes that stands for a wall, among up to eight states. It reads eight.
func wallBits(states []state) uint64 {
	s := states[:8]
	word := uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
	return word & (0x0101010101010101 * uint64(fixed|finished)) & (1<<(8*len(states)) - 1)
}

func countWalls(states []state) (walls int) {
	for i := 0; i < len(states); i += 8 {
		walls += bits.OnesCount64(wallBits(states[i:]))
	}
	return walls
}

// patch is what remains to be decided among the points lo to hi-1: the edges at each, counter-clockwise. They may
// lead out of that range. An edge within it that only one of its ends lists is deleted.
type patch struct {
	lo, hi int32
	points []int32 // ascending; a point with nothing left to decide is absent
	ends   []int32 // where the half-edges of each point end
	to     []int32
	state  []state
	// unseen lists, ascending, the points whose edges are not known. They count as lying outside the range.
	unseen []int32
	// partial says that every absent point is unseen.
	partial bool
	// forgotten says that only the fixed half-edges are left, for want of memory.
	forgotten bool
}

func (p *patch) bytes() int64 {
	return 4*int64(cap(p.to)+cap(p.points)+cap(p.ends)) + int64(cap(p.state))
}

// endPoint gives the point the half-edges added since the last one.
func (p *patch) endPoint(id int32) {
	p.points, p.ends = append(p.points, id), append(p.ends, int32(len(p.to)))
}

// extend appends the patch of the next range.
func (p *patch) extend(q *patch) {
	for _, end := range q.ends {
		p.ends = append(p.ends, end+int32(len(p.to)))
	}
	p.points, p.to, p.state = append(p.points, q.points...), append(p.to, q.to...), append(p.state, q.state...)
	p.unseen, p.forgotten = append(p.unseen, q.unseen...), p.forgotten || q.forgotten
}

// forget keeps only what face needs.
func (p *patch) forget() {
	kept := patch{lo: p.lo, hi: p.hi, unseen: p.unseen, forgotten: true}
	for i, id := range p.points {
		for h, end := p.halfEdges(i); h < end; h++ {
			if p.state[h] == fixed {
				kept.to, kept.state = append(kept.to, p.to[h]), append(kept.state, fixed)
			}
		}
		kept.endPoint(id)
	}
	*p = kept
}

// halfEdges returns the range of the half-edges of the i-th point.
func (p *patch) halfEdges(i int) (lo, hi int32) {
	if i > 0 {
		lo = p.ends[i-1]
	}
	return lo, p.ends[i]
}

// facePatch returns the patch that holds all of a face.
func facePatch(ctx context.Context, f *geom.Face, pool *parallel.Pool) (*patch, error) {
	fans, err := f.Fans(ctx, pool)
	if err != nil {
		return nil, err
	}
	p := &patch{hi: int32(len(f.Points)), ends: fans.Start[1:], to: fans.To, state: make([]state, len(fans.To))}
	for a := range p.hi {
		p.points = append(p.points, a)
	}
	for _, e := range f.Boundary {
		p.state[fans.Find(e[1], e[0])] = finished
	}
	for _, e := range f.Boundary {
		p.state[fans.Find(e[0], e[1])] = fixed
	}
	return p, nil
}

// face returns the part within some walls that a patch of all the points leaves unsolved, without its open edges.
func (p *patch) face(points []geom.Point, walls []geom.Edge) *Holed {
	f := &Holed{IDs: slices.Concat(p.points, p.unseen)}
	slices.Sort(f.IDs)
	for _, id := range f.IDs {
		f.Points = append(f.Points, points[id])
	}
	add := func(a, b int32) {
		i, _ := slices.BinarySearch(f.IDs, a)
		j, _ := slices.BinarySearch(f.IDs, b)
		f.Boundary = append(f.Boundary, geom.Edge{int32(i), int32(j)})
	}
	for i, a := range p.points {
		for h, end := p.halfEdges(i); h < end; h++ {
			if p.state[h] == fixed {
				add(a, p.to[h])
			}
		}
	}
	for _, e := range walls {
		if _, unseen := slices.BinarySearch(p.unseen, e[0]); unseen {
			add(e[0], e[1])
		}
	}
	return f
}

package skeleton

import (
	"context"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/store"
)

// baseAngle is the base angle of the diamond test.
type baseAngle struct{ tan, cot float64 }

// tanWalled is tan(π/6) = 0.57735026..., rounded down as tanBase is. The test holds for that angle with required edges,
// if none lies between the edge and its blockers. The proof is in docs/regions.md.
const tanWalled = 0.5773502

var plainBase, walledBase = baseAngle{tanBase, 1 / tanBase}, baseAngle{tanWalled, 1 / tanWalled}

func (p *Problem) base() baseAngle {
	if p.Walls != nil {
		return walledBase
	}
	return plainBase
}

// walledSearch runs the diamond search of the tiles where there are required edges. A point behind one blocks nothing,
// so it looks through a mesh of the whole region.
type walledSearch struct {
	*mesh
	pool     *parallel.Pool
	out      []int32 // by point, the first half-edge of one of its corners
	others   map[int32][]int32
	searches parallel.Scratch[fanSearch]
}

// newWalledSearch reserves the memory that it holds, until it is released.
func (w *works) newWalledSearch(ctx context.Context) (s *walledSearch, release func(), err error) {
	n := int64(len(w.Tree.Points))
	if err := store.Check(WalledMemory(len(w.Tree.Points)), w.Memory); err != nil {
		return nil, nil, err
	}
	w.reserve(bytesPerWalledPoint * n)
	s = &walledSearch{pool: w.Pool, out: slices.Repeat([]int32{none}, int(n)), others: map[int32][]int32{}}
	if s.mesh, err = newMesh(ctx, w.whole(), w.base()); err != nil {
		return nil, nil, err
	}
	for h, v := range s.from {
		switch known := s.out[v]; {
		case known == none || s.twin[known] != none:
			s.out[v] = int32(h)
		case s.twin[h] == none:
			s.others[v] = append(s.others[v], int32(h))
		}
	}
	return s, func() {
		*s = walledSearch{}
		w.unreserve(bytesPerWalledPoint * n)
	}, nil
}

// fill is like that of a searcher. A point that sees very many stays unseen.
func (s *walledSearch) fill(ctx context.Context, p *patch, _, lo, hi int) error {
	const pointsPerTask = 1 << 9
	parts := make([]patch, (hi-lo+pointsPerTask-1)/pointsPerTask)
	err := s.pool.Ranges(ctx, hi-lo, pointsPerTask, func(first, end int) error {
		f, part := s.searches.Get(), &parts[first/pointsPerTask]
		defer s.searches.Put(f)
		part.to, part.state = make([]int32, 0, usualDegree*(end-first)), make([]state, 0, usualDegree*(end-first))
		for v := lo + first; v < lo+end; v++ {
			s.add(f, int32(v), part)
		}
		return nil
	})
	size := 0
	for i := range parts {
		size += len(parts[i].to)
	}
	*p = patch{lo: int32(lo), hi: int32(hi), to: make([]int32, 0, size), state: make([]state, 0, size)}
	for i := range parts {
		p.extend(&parts[i])
	}
	return err
}

func (s *walledSearch) add(f *fanSearch, v int32, p *patch) {
	const mostMet, mostEdges = 200, 96
	corners := []int32{s.out[v]}
	if s.twin[corners[0]] == none {
		corners = append(corners, s.others[v]...)
		slices.SortFunc(corners, s.compareCorners)
	}
	f.mesh, f.fan, f.enough = s.mesh, f.fan[:0], mostMet
	for _, corner := range corners {
		met := f.look(corner, nil)
		if len(met) >= mostMet {
			p.unseen = append(p.unseen, v)
			return
		}
		f.fan = s.extend(f.fan, corner, met, func(h int32) int32 { return s.from[h] })
	}
	ends := f.unblocked(f.sorted(), s.base)
	if len(ends) > mostEdges {
		p.unseen = append(p.unseen, v)
		return
	}
	for _, q := range ends {
		known := open
		if q.wall {
			if known = finished; slices.ContainsFunc(corners, func(h int32) bool { return s.to(h) == q.id }) {
				known = fixed
			}
		}
		p.to, p.state = append(p.to, q.id), append(p.state, known)
	}
	p.endPoint(v)
}

// whole returns all that is to be triangulated.
func (p *Problem) whole() *geom.Face {
	if p.Walls == nil {
		return geom.HullFace(p.Tree.Points, p.Hull)
	}
	return &geom.Face{Points: p.Tree.Points, Boundary: p.Walls}
}

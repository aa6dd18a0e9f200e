package pricing

import (
	"context"
	"math"
	"runtime"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/store"
)

// Shards list the edges from short to long, and each triangle once, under its last edge: its owner. So a pass over
// them meets a triangle's other sides before it. These are the columns of a shard.
const (
	colHalf = iota // for each edge, its half from the lesser point
	colTwin        // its other half
	colEnd         // for its left and then its right, where the triangles of that side end
	colAtA         // for each triangle, the steps counter-clockwise round a from ab to the apex
	colAtB         // the steps clockwise round b from ba to the apex
	numColumns
)

// Layout names the arrangement of the shards. Stored ones serve only a pricer with the same.
const Layout = 1

// shardEdges returns how many edges go in a shard. It is fewer where they have many triangles, as in convex position,
// so that the memory for a wave of shards stays small.
func (p *Pricer) shardEdges() int {
	const samples, mostEdges, mostTriangles = 64, 2048, 1 << 14
	triangles := 0
	for k := range int64(samples) {
		h := int32((k*0x9e3779b1 + 1) % int64(len(p.To)))
		p.triangles(p.edgeOf(h), func(int32) bool { return true }, func(_, _ int32) { triangles++ })
	}
	// An edge has two sides, and owns a third of the triangles on them.
	edges := mostEdges
	for edges > 4 && edges*triangles*2/3/samples > mostTriangles {
		edges /= 2
	}
	return edges
}

func (p *Pricer) edgeOf(h int32) edge {
	after, _ := slices.BinarySearch(p.Start, h+1)
	return edge{h, p.Find(p.To[h], int32(after-1))}
}

// class ranks edges by length, to about one part in 500. Within a class they go by half-edge, which keeps a pass
// local in memory and the shards small.
func class(p, q geom.Point) int32 { return int32(math.Float64bits(geom.Dist2(p, q)) >> 44) }

// order returns the half from the lesser point of each edge, by class.
func (p *Pricer) order() []int32 {
	each := func(visit func(h, class int32)) {
		for a, pa := range p.Points {
			for h := p.Start[a]; h < p.Start[a+1]; h++ {
				if b := p.To[h]; int32(a) < b {
					visit(h, class(pa, p.Points[b]))
				}
			}
		}
	}
	least, most := int32(math.MaxInt32), int32(0)
	each(func(_, c int32) { least, most = min(least, c), max(most, c) })
	start := make([]int32, most-least+2)
	each(func(_, c int32) { start[c-least+1]++ })
	for c := range len(start) - 1 {
		start[c+1] += start[c]
	}
	order := make([]int32, start[len(start)-1])
	each(func(h, c int32) {
		order[start[c-least]] = h
		start[c-least]++
	})
	return order
}

// wave is how many shards are unpacked at once.
func (p *Pricer) wave() int { return 4 * p.Pool.Workers() }

// enumerate makes the shards that are missing.
func (p *Pricer) enumerate(ctx context.Context) error {
	done := p.Shards.Len() * p.edgesPerShard
	if done >= p.Edges() {
		return nil
	}
	packed := make([][]byte, p.wave())
	for wave := range slices.Chunk(p.order()[done:], p.wave()*p.edgesPerShard) {
		err := p.Pool.Ranges(ctx, len(wave), p.edgesPerShard, func(lo, hi int) error {
			block := p.blocks.Get()
			defer p.blocks.Put(block)
			p.fill(block, wave[lo:hi])
			packed[lo/p.edgesPerShard] = p.Shards.Pack(block)
			return nil
		})
		for i := 0; err == nil && i*p.edgesPerShard < len(wave); i++ {
			err = p.Shards.Append(packed[i])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *Pricer) fill(block *store.Block, halves []int32) {
	block.Reset(numColumns)
	columns := block.Columns
	for _, h := range halves {
		e := p.edgeOf(h)
		columns[colHalf], columns[colTwin] = append(columns[colHalf], e.h), append(columns[colTwin], e.twin)
		rank := class(p.Points[p.To[e.h]], p.Points[p.To[e.twin]])
		earlier := func(u, v int32) bool {
			c := class(p.Points[u], p.Points[v])
			return c < rank || c == rank && p.Find(min(u, v), max(u, v)) < h
		}
		for _, side := range [...]edge{e, e.reversed()} {
			a, b := p.To[side.twin], p.To[side.h]
			p.triangles(side, func(c int32) bool { return earlier(a, c) && earlier(b, c) }, func(ac, bc int32) {
				columns[colAtA] = append(columns[colAtA], p.steps(a, side.h, ac))
				columns[colAtB] = append(columns[colAtB], p.steps(b, bc, side.twin))
			})
			columns[colEnd] = append(columns[colEnd], int32(len(columns[colAtA])))
		}
	}
}

// steps returns how far counter-clockwise round a it is from one half-edge to another.
func (p *Pricer) steps(a, from, to int32) int32 {
	if to < from {
		return to - from + p.Start[a+1] - p.Start[a]
	}
	return to - from
}

// side is one side of an edge ab in a shard, with the triangles that it owns on its left.
type side struct {
	edge
	a, b     int32
	atA, atB []int32
}

// sides returns the number of sides in a block: two for each edge, left first.
func sides(block *store.Block) int { return len(block.Columns[colEnd]) }

func (p *Pricer) side(block *store.Block, i int, s *side) {
	c := block.Columns
	if s.edge = (edge{c[colHalf][i/2], c[colTwin][i/2]}); i%2 == 1 {
		s.edge = s.reversed()
	}
	lo, hi := int32(0), c[colEnd][i]
	if i > 0 {
		lo = c[colEnd][i-1]
	}
	s.a, s.b, s.atA, s.atB = p.To[s.twin], p.To[s.h], c[colAtA][lo:hi], c[colAtB][lo:hi]
}

// legs returns the half-edges from a and from b to the apex of a side's k-th triangle.
func (p *Pricer) legs(s *side, k int) (ac, bc int32) {
	return p.turn(s.a, s.h, s.atA[k]), p.turn(s.b, s.twin, -s.atB[k])
}

// legShares returns r(bc) + r(ca).
func (p *Pricer) legShares(a, ac, bc int32) int64 {
	return p.share[bc] + p.Units.Length(a, p.To[ac]) - p.share[ac]
}

// warm loads what a pass will need of each edge in a block. Here the cache misses overlap, and in the pass they would
// come one after the other.
func (p *Pricer) warm(block *store.Block) {
	var sum int64
	for _, halves := range block.Columns[colHalf : colTwin+1] {
		for _, h := range halves {
			sum += int64(p.To[h]) + p.share[h]
		}
	}
	runtime.KeepAlive(sum)
}

// stream calls visit on the shards from lo to hi-1, in parallel.
func (p *Pricer) stream(ctx context.Context, lo, hi int, visit func(shard int, block *store.Block)) error {
	return p.Pool.For(ctx, hi-lo, func(i int) error {
		block := p.blocks.Get()
		defer p.blocks.Put(block)
		if err := p.Shards.Read(lo+i, block); err != nil {
			return err
		}
		p.warm(block)
		visit(lo+i, block)
		return nil
	})
}

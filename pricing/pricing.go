// Package pricing finds the empty triangles that would improve a master, and proves bounds.
//
// The dual of the triangle LP is read as shares. Each edge ab splits its length between its two sides,
// r(ab) + r(ba) = |ab|, and a share may be negative. The reduced cost of the counter-clockwise triangle abc is
// r(ab) + r(bc) + r(ca). Summed over any triangulation of a face, reduced costs give the length of its inner edges
// plus the shares of its boundary. So any shares at all prove a bound, once the least reduced cost is known.
//
// Lengths are rounded down to whole units and shares are integers, so that this proof has no rounding error.
//
// A master gives shares only for its own edges. The others get theirs shortest first, each so that the best
// triangles on its two sides are equal, and those that are still negative are swept again and again by the same rule.
package pricing

import (
	"context"
	"errors"
	"iter"
	"math"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/store"
)

// MaxShare bounds the size of a share, so that sums over a triangle cannot overflow.
const MaxShare = 1 << 59

const (
	// noTriangle stands for the least of no sums, and is above any sum of two shares.
	noTriangle = 5 * MaxShare
	// unset is a share that is not known yet. Its sum with any other is at least noTriangle, and does not overflow.
	unset = 7 * MaxShare
)

// Units turns costs into integers. The cost of an edge is its length, or less than zero by that if maximising.
type Units struct {
	points []geom.Point
	scale  float64 // units in a cost of 1
	sense  float64 // 1, or -1 if maximising
	down   int64   // turns truncation into rounding down
}

// NewUnits returns units for a face, in which the given cost is between 2^56 and 2^57 in size. That must be near the
// optimum or beyond it. A negative one means maximising.
func NewUnits(face *geom.Face, cost float64) Units {
	_, exponent := math.Frexp(cost)
	u := Units{points: face.Points, scale: math.Ldexp(1, min(57-exponent, 1023)), sense: 1}
	if cost < 0 {
		u.sense, u.down = -1, 1
	}
	return u
}

// Of returns the size of a cost in whole units.
func (u *Units) Of(cost float64) int64 { return int64(min(math.Abs(cost)*u.scale, MaxShare)) }

// Length returns the cost of the edge ab, rounded down.
func (u *Units) Length(a, b int32) int64 {
	return int64(geom.Dist(u.points[a], u.points[b])*(u.scale*u.sense)) - u.down
}

// Share is the share of an edge's length that goes to the triangle on its left.
type Share struct {
	Edge  geom.Edge
	Value int64
}

// Prices is the outcome of a round of pricing.
type Prices struct {
	// Columns are triangles of negative reduced cost, the most negative first.
	Columns []geom.Triangle
	// Bound is a proven lower bound on the [geom.Face.Cost] of each triangulation by the face's edges, negated if
	// maximising.
	Bound float64
}

// Config is what a pricer needs beside its face.
type Config struct {
	Units Units
	// Triangles is the number of triangles in a triangulation of the face.
	Triangles int
	// Tolerance is how far below zero a reduced cost must be to count as negative.
	Tolerance int64
	// Shards is empty, or holds the first shards that an earlier pricer made for the same face. The pricer closes it.
	Shards *store.List
	// SweepMemory limits the bytes that the sweeps keep at hand. It may change between rounds.
	SweepMemory int64
	Pool        *parallel.Pool
}

// Pricer prices the empty triangles of one face. Its results do not depend on the number of workers.
type Pricer struct {
	Config
	face *geom.Face
	enumerator

	edgesPerShard int
	blocks        parallel.Scratch[store.Block]

	share  []int64 // by half-edge
	pinned bitset  // the half-edges whose shares the master gave
	hot    hotEdges
	proof  proof
}

// Memory returns the bytes that a pricer needs for a face with so many points and edges, beside its shards and sweeps.
func Memory(points, edges int64) int64 {
	// A half-edge has a far end, a share, three bits and, for a time, a level.
	return 26*edges + 64*points
}

// New returns a pricer, which must be closed even if there is an error.
func New(ctx context.Context, face *geom.Face, config Config) (*Pricer, error) {
	p := &Pricer{Config: config, face: face}
	err := p.init(ctx, face, config.Pool)
	if err == nil {
		p.edgesPerShard = p.shardEdges()
	}
	return p, err
}

// Close frees the shards, and all else but the shares.
func (p *Pricer) Close() error {
	p.hot = hotEdges{}
	p.blocks.Clear()
	return p.Shards.Close()
}

// Forget frees the shares of the last round, which the next does not need, and what its sweeps kept at hand.
func (p *Pricer) Forget() { p.share, p.hot = nil, hotEdges{} }

// Edges returns the number of edges that the face allows.
func (p *Pricer) Edges() int { return len(p.To) / 2 }

// Candidates returns the number of empty triangles, which is known after the first round.
func (p *Pricer) Candidates() int64 { return p.proof.candidates }

// Allows reports whether e is an open edge of the face, or on its boundary.
func (p *Pricer) Allows(e geom.Edge) bool { return p.Find(e[0], e[1]) >= 0 }

// Share returns the share that the last round gave an allowed edge.
func (p *Pricer) Share(e geom.Edge) int64 { return p.share[p.Find(e[0], e[1])] }

// Duals yields each edge with its share in the last round, less half its cost.
func (p *Pricer) Duals() iter.Seq2[geom.Edge, float64] {
	return func(yield func(geom.Edge, float64) bool) {
		for a := range int32(len(p.Points)) {
			for h := p.Start[a]; h < p.Start[a+1]; h++ {
				if b := p.To[h]; a < b && !yield(geom.Edge{a, b}, float64(p.share[h]-p.Units.Length(a, b)/2)/p.Units.scale) {
					return
				}
			}
		}
	}
}

// Price completes the master's shares, which must cover the boundary, and prices every candidate with them. It
// returns at most limit columns, and none only if no candidate is negative.
func (p *Pricer) Price(ctx context.Context, master []Share, limit int) (Prices, error) {
	prices, err := p.price(ctx, master, limit)
	if !errors.Is(err, store.ErrDamaged) {
		return prices, err
	}
	if err := p.Shards.Repair(); err != nil {
		return Prices{}, err
	}
	p.Forget() // makes room for the order of the edges
	return p.price(ctx, master, limit)
}

func (p *Pricer) price(ctx context.Context, master []Share, limit int) (Prices, error) {
	if err := p.enumerate(ctx); err != nil {
		return Prices{}, err
	}
	p.pin(master)
	columns, err := p.complete(ctx)
	if err != nil {
		return Prices{}, err
	}
	more, err := p.confirm(ctx, limit)
	if err != nil {
		return Prices{}, err
	}
	return Prices{Columns: best(append(columns, more...), limit), Bound: p.bound()}, nil
}

func (p *Pricer) pin(master []Share) {
	if p.share == nil {
		p.share, p.pinned = make([]int64, len(p.To)), newBitset(len(p.To))
	}
	for h := range p.share {
		p.share[h] = unset
	}
	clear(p.pinned)
	for _, s := range master {
		if a, b := s.Edge[0], s.Edge[1]; p.Allows(s.Edge) {
			e := edge{p.Find(a, b), p.Find(b, a)}
			p.setShare(e, p.Units.Length(a, b), s.Value)
			p.pinned.add(e.h)
			p.pinned.add(e.twin)
		}
	}
}

// setShare is the only writer of shares, so the two of an edge always add up to its length.
func (p *Pricer) setShare(e edge, length, left int64) {
	left = max(-MaxShare, min(MaxShare, left))
	p.share[e.h], p.share[e.twin] = left, length-left
}

// balance shares out an edge, given the least sums of the other two sides of a triangle on its left and on its right.
func (p *Pricer) balance(e edge, length, left, right int64) {
	switch {
	case left == noTriangle && right == noTriangle:
		p.setShare(e, length, length/2)
	case right == noTriangle:
		p.setShare(e, length, max(length, -length)/2-left)
	case left == noTriangle:
		p.setShare(e, length, length-max(length, -length)/2+right)
	default:
		p.setShare(e, length, (length+right-left)/2)
	}
}

type bitset []uint64

func newBitset(n int) bitset      { return make(bitset, (n+63)/64) }
func (s bitset) add(i int32)      { s[i>>6] |= 1 << (i & 63) }
func (s bitset) remove(i int32)   { s[i>>6] &^= 1 << (i & 63) }
func (s bitset) has(i int32) bool { return s[i>>6]>>(i&63)&1 != 0 }

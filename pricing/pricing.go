// Package pricing finds the empty triangles that would improve a master, and proves bounds.
//
// The dual of the triangle LP is read as shares. Each edge ab splits its length between its two sides,
// r(ab) + r(ba) = |ab|, and a share may be negative. The reduced cost of the counter-clockwise triangle abc is
// r(ab) + r(bc) + r(ca). Summed over any triangulation of a face, reduced costs give the length of its inner edges
// plus the shares of its boundary. So any shares at all prove a bound, once the least reduced cost is known.
//
// A point may also have a credit, which comes off the reduced cost of a triangle that covers it: one that has it for
// a corner and holds the spot just to its right. Every triangulation covers the same points, once each, so credits
// prove nothing that shares cannot. But with them, a change in one place moves no dual in another.
//
// Lengths are rounded down to whole units and duals are integers, so that this proof has no rounding error.
//
// A master gives shares only for its own edges. The others start from a guess, and the edges of negative triangles are
// then swept again and again, each so that the best triangles on its two sides become equal.
package pricing

import (
	"context"
	"math"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/solve/empty"
	"github.com/mwtcg/mwtcg/store"
)

// MaxShare bounds the size of a share and of a credit, so that sums over a triangle cannot overflow.
const MaxShare = 1 << 59

// Layout names the arrangement of the shards in which the first release kept its candidates. A pricer now keeps none.
const Layout = 1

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
	// Shards may be nil. The pricer closes it, and has no other use for it.
	Shards *store.List
	// SweepMemory limits the bytes that the sweeps keep at hand. It may change between rounds.
	SweepMemory int64
	Pool        *parallel.Pool
}

// Pricer prices the empty triangles of one face. Its results do not depend on the number of workers.
type Pricer struct {
	Config
	*geom.Fans
	face    *geom.Face
	graph   *empty.Graph
	workers parallel.Scratch[worker]

	share   []int64 // by edge, of the half that runs up
	credit  []int64 // by point
	covered bitset  // the points that may have a credit
	first   bitset  // the edges of the triangulation that it began with
	pinned  bitset  // the edges whose shares the master gave

	queue  queue
	stuck  []int32 // the pinned edges that had a negative triangle in the last sweeps
	raised []int32 // the points whose credits have risen since the last round
	lists  lists
	sums   [2][]int64 // scratch for the two sides of an edge
	proof  proof
	// effort counts the triangles that the sweeps have looked at since the last pass over all of them.
	effort int64
}

// worker is the working memory of one goroutine.
type worker struct {
	empty.Lister
	star star
}

// edgeBytes covers an edge's share, a few bits and, for a time, two levels.
const edgeBytes = 11

// Memory returns the bytes that a pricer needs for a face with so many points and edges, beside its sweeps.
func Memory(points, edges int64) int64 {
	return empty.Memory(points, edges, false) + edgeBytes*edges + 8*points
}

// CompleteMemory is like [Memory] for a complete face, which needs less for each edge.
func CompleteMemory(points, edges int64) int64 {
	return empty.Memory(points, edges, true) + edgeBytes*edges - edges/2 + 8*points
}

// New returns a pricer, which must be closed even if there is an error.
func New(ctx context.Context, face *geom.Face, config Config) (p *Pricer, err error) {
	p = &Pricer{Config: config, face: face}
	if p.graph, err = empty.New(ctx, face, config.Pool); err != nil {
		return p, err
	}
	edges, points := p.graph.Numbers(), len(face.Points)
	p.Fans, p.credit, p.covered = p.graph.Fans, make([]int64, points), newBitset(points)
	p.pinned, p.queue = newBitset(edges), queue{holds: newBitset(edges), met: newBitset(edges)}
	return p, nil
}

// Close frees all but the duals.
func (p *Pricer) Close() error {
	p.Forget()
	p.workers.Clear()
	if p.Shards == nil {
		return nil
	}
	return p.Shards.Close()
}

// Forget frees what the sweeps of the last round kept at hand.
func (p *Pricer) Forget() { p.lists = lists{} }

// Edges returns the number of edges that the face allows.
func (p *Pricer) Edges() int { return len(p.To) / 2 }

// Candidates returns the number of empty triangles, which is known after the first round.
func (p *Pricer) Candidates() int64 { return p.proof.candidates }

// Allows reports whether e is an open edge of the face, or on its boundary.
func (p *Pricer) Allows(e geom.Edge) bool { return p.graph.Half(e[0], e[1]) != empty.None }

// Share returns the share that the last round gave an allowed edge.
func (p *Pricer) Share(e geom.Edge) int64 {
	h := p.graph.Half(e[0], e[1])
	if h.Down() == 1 {
		return p.Units.Length(e[0], e[1]) - p.share[h.Edge()]
	}
	return p.share[h.Edge()]
}

// Covered returns the point whose credit a triangle gets, or -1.
func (p *Pricer) Covered(t geom.Triangle) int32 { return p.graph.Covered(t) }

// HasCredit reports whether the triangulation given to [Pricer.Begin] covers a point.
func (p *Pricer) HasCredit(point int32) bool { return p.covered.has(point) }

// Credit returns the credit of a point.
func (p *Pricer) Credit(point int32) int64 { return p.credit[point] }

// SetCredit changes the credit of a point that has one.
func (p *Pricer) SetCredit(point int32, credit int64) {
	if credit = clamp(credit); !p.covered.has(point) || credit == p.credit[point] {
		return
	}
	if credit-p.credit[point] > p.Tolerance/4 {
		p.raised = append(p.raised, point)
	}
	p.credit[point], p.proof.current = credit, false
	p.Forget() // the lists hold the credits
}

// Price completes the master's shares, which must cover the boundary unless [Pricer.Begin] has, and prices every
// candidate with them. It returns at most limit columns, and none only if no candidate is negative.
func (p *Pricer) Price(ctx context.Context, master []Share, limit int) (Prices, error) {
	return p.round(ctx, master, limit, true)
}

// Probe is like [Pricer.Price], but if the sweeps find columns at much less cost than pricing every candidate, it
// returns those. Then the bound is from other duals than the last, or minus infinity, and [Pricer.Proved] is false.
func (p *Pricer) Probe(ctx context.Context, master []Share, limit int) (Prices, error) {
	return p.round(ctx, master, limit, false)
}

// Proved reports whether every candidate has been priced with the present duals.
func (p *Pricer) Proved() bool { return p.proof.current }

func (p *Pricer) round(ctx context.Context, master []Share, limit int, prove bool) (Prices, error) {
	// The sweeps may miss a triangle that a credit has made negative. A pass brings it to light.
	const passes = 3
	prices := Prices{Bound: math.Inf(-1)}
	if p.share == nil {
		if err := p.guess(ctx, newGuide(p, nil)); err != nil {
			return Prices{}, err
		}
	}
	p.pin(master)
	p.enqueueRaised()
	for _, e := range p.stuck {
		p.enqueue(e)
	}
	if p.proof.candidates == 0 {
		if _, err := p.confirm(ctx, 0); err != nil {
			return Prices{}, err
		}
		if prices.Bound = p.bound(); p.proof.least >= -p.Tolerance {
			return prices, nil
		}
	}
	for pass := 1; ; pass++ {
		columns, err := p.sweep(ctx, limit)
		if err != nil {
			return Prices{}, err
		}
		if len(columns) > 0 && !prove && p.effort < 2*p.proof.candidates {
			prices.Columns, p.proof.current = best(columns, limit), false
			return prices, nil
		}
		more, err := p.confirm(ctx, limit)
		if err != nil {
			return Prices{}, err
		}
		if len(columns) > 0 || len(p.queue.edges) == 0 || pass == passes {
			return Prices{Columns: best(append(columns, more...), limit), Bound: p.bound()}, nil
		}
	}
}

// pin takes the master's shares, and queues the edges that this moves.
func (p *Pricer) pin(master []Share) {
	clear(p.pinned)
	copy(p.pinned, p.first)
	for _, s := range master {
		h := p.graph.Half(s.Edge[0], s.Edge[1])
		if h == empty.None {
			continue
		}
		e, share := h.Edge(), clamp(s.Value)
		if h.Down() == 1 {
			share = p.Units.Length(s.Edge[0], s.Edge[1]) - share
		}
		if p.pinned.add(e); share != p.share[e] {
			// So little cannot matter to the sweeps, and an LP engine's rounding moves many shares by as much.
			if max(share-p.share[e], p.share[e]-share) > p.Tolerance/4 {
				p.enqueue(e)
			}
			p.share[e], p.proof.current = share, false
		}
	}
}

func clamp(dual int64) int64 { return max(-MaxShare, min(MaxShare, dual)) }

package skeleton

import (
	"context"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

const (
	// A batch of vertices is reviewed against one state of the graph, so the outcome does not depend on the workers.
	batchHalfEdges = 1 << 15
	taskHalfEdges  = 1 << 11
)

// lmt deletes and fixes the edges of a graph. An edge of an optimal triangulation has an empty triangle on each side,
// and is not longer than the other diagonal if the two make a convex quadrilateral. Such a pair is its witness, and
// an edge with none is deleted. An edge that no triangle spans is fixed.
type lmt struct {
	graph
	pool *parallel.Pool
	// heaviest turns the rule on lengths round.
	heaviest bool
	// exact, if set, indexes the points. Without it a triangle passes as empty unless it holds a neighbour of both
	// ends of its base, which is safe and much faster.
	exact *geom.Tree
	// cheap, if set, says which edges to review. The others are left for later.
	cheap *cheapEdges

	// Vertices are reviewed in order, round and round, which keeps the work local.
	status  []status
	cursor  int32
	waiting int

	batch     []int32
	tasks     []task
	reviewers parallel.Scratch[reviewer]
}

type status uint8

const (
	idle status = iota
	queued
	inBatch
)

// task is some vertices of a batch, with what a worker found out about their edges.
type task struct {
	vertices []int32
	findings []finding
}

// finding is a half-edge with the guards of its two halves.
type finding struct {
	h      int32
	guards [2]twain
	lost   bool // it has no witness
}

// begin queues every vertex of a graph that has just been loaded.
func (g *lmt) begin(ctx context.Context) error {
	g.status, g.cursor, g.cheap = parallel.Resize(g.status, int(g.inner)), 0, nil
	g.wakeAll()
	return g.measure(ctx, g.pool)
}

func (g *lmt) dense() bool { return !sparse(int64(len(g.to)), int64(g.inner)) }

func (g *lmt) wakeAll() {
	for v := range g.status {
		g.status[v] = queued
	}
	g.waiting = len(g.status)
}

func (g *lmt) wake(v int32) {
	g.waiting += int(flag(g.status[v] == idle))
	g.status[v] = queued
}

// cheapEdges are the shortest, and those with an end of far lower degree than most.
type cheapEdges struct {
	dist2  float64
	degree int32
}

func (g *lmt) findCheap() *cheapEdges {
	lengths, degrees := []float64{0}, []int32{0}
	for h := 0; h < len(g.to); h += 1 + len(g.to)>>10 {
		if g.twin[h] != none {
			a, b := g.origin(int32(h)), g.to[h]
			lengths, degrees = append(lengths, geom.Dist2(g.points[a], g.points[b])), append(degrees, g.lesserDegree(a, b))
		}
	}
	slices.Sort(lengths)
	slices.Sort(degrees)
	return &cheapEdges{lengths[len(lengths)/64], degrees[len(degrees)/2] / 3}
}

func (g *lmt) lesserDegree(a, b int32) int32 {
	return min(g.start[a+1]-g.start[a], g.start[b+1]-g.start[b])
}

func (g *lmt) postponed(a, b int32) bool {
	return g.cheap != nil && geom.Dist2(g.points[a], g.points[b]) > g.cheap.dist2 && g.lesserDegree(a, b) > g.cheap.degree
}

// prune deletes edges until each that is left has a witness or leads out of the patch, or until there have been so
// many searches for witnesses.
func (g *lmt) prune(ctx context.Context, searches int) error {
	for g.waiting > 0 && searches > 0 {
		g.batch = g.batch[:0]
		for size := int32(0); g.waiting > 0 && size < batchHalfEdges; g.cursor++ {
			if g.cursor == g.inner {
				g.cursor = 0
			}
			if a := g.cursor; g.status[a] == queued {
				g.batch, g.status[a], g.waiting = append(g.batch, a), inBatch, g.waiting-1
				size += g.start[a+1] - g.start[a]
			}
		}
		if err := g.share(ctx, g.batch, (*reviewer).review); err != nil {
			return err
		}
		for _, a := range g.batch {
			g.status[a] = idle
		}
		for _, t := range g.tasks {
			searches -= len(t.findings)
			for _, f := range t.findings {
				twin := g.twin[f.h]
				if g.guards[f.h], g.guards[twin] = f.guards[0], f.guards[1]; f.lost {
					g.state[f.h], g.state[twin] = deleted, deleted
					g.wake(g.to[twin])
					g.wake(g.to[f.h])
				}
			}
		}
	}
	return nil
}

// share has the workers examine some vertices, and leaves their findings in g.tasks.
func (g *lmt) share(ctx context.Context, vertices []int32, examine func(*reviewer, int32, []finding) []finding) error {
	for g.tasks = g.tasks[:0]; len(vertices) > 0; {
		n := 0
		for size := int32(0); n < len(vertices) && size < taskHalfEdges; n++ {
			size += g.start[vertices[n]+1] - g.start[vertices[n]]
		}
		g.tasks = slices.Grow(g.tasks, 1)[:len(g.tasks)+1]
		g.tasks[len(g.tasks)-1].vertices, vertices = vertices[:n], vertices[n:]
	}
	return g.pool.For(ctx, len(g.tasks), func(i int) error {
		r := g.reviewers.Get()
		defer g.reviewers.Put(r)
		r.attach(g)
		findings := g.tasks[i].findings[:0]
		for _, a := range g.tasks[i].vertices {
			findings = examine(r, a, findings)
			r.unstamp()
		}
		g.tasks[i].findings = findings
		return nil
	})
}

// review renews the witnesses of the edges at a. Each end guards its own legs, so the ends of a deleted edge are all
// that need waking.
func (r *reviewer) review(a int32, findings []finding) []finding {
	g, first, warmth := r.lmt, len(findings), int32(0)
	for h := g.start[a]; h < g.start[a+1]; h++ {
		if g.state[h] != open || g.guarded(h) {
			continue
		}
		b, twin := g.to[h], g.twin[h]
		if twin == none || b < a && g.status[b] == inBatch && !g.guarded(twin) || g.postponed(a, b) {
			continue
		}
		findings = append(findings, finding{h: h})
	}
	// Here the cache misses of the walks overlap, and in the walks they would come one after the other.
	for _, f := range findings[first:] {
		twin := g.twin[f.h]
		warmth += int32(g.arcs[twin]) + g.to[max(0, twin-8)] + g.to[min(twin+8, int32(len(g.to)-1))] + int32(g.state[twin])
	}
	r.warmth = warmth
	for i := first; i < len(findings); i++ {
		f := &findings[i]
		r.stamp(a)
		left, right := r.findWitness(f.h)
		if f.lost = left == nil; !f.lost {
			f.guards = [2]twain{newGuard(f.h, left.ac, right.ac), newGuard(g.twin[f.h], left.bc, right.bc)}
		}
	}
	return findings
}

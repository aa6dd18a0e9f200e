package skeleton

import (
	"context"
	"math"
	"runtime"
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
	// stage is the last in which an edge may be due to be reviewed now.
	stage int32
	// shared says that workers share the graph, so that what they find must wait for the end of a batch.
	shared bool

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
	g.status, g.cursor, g.shared = parallel.Resize(g.status, int(g.inner)), 0, g.dense()
	g.stage = cheapStage + int32(flag(!g.shared))
	g.wakeAll()
	return g.measure(ctx, g.pool, g.findCheap())
}

func (g *lmt) dense() bool { return !sparse(int64(len(g.to)), int64(g.inner)) }

func (g *lmt) wakeAll() {
	for v := range g.status {
		g.status[v] = queued
	}
	g.waiting = len(g.status)
}

func (g *lmt) wake(v int32) {
	fresh := flag(g.status[v] == idle)
	g.waiting, g.status[v] = g.waiting+int(fresh), g.status[v]+status(fresh)
}

// settled reports whether each edge that is left has a witness or leads out of the patch.
func (g *lmt) settled() bool { return g.waiting == 0 && g.stage == lastStage }

// prune deletes edges until the graph is settled, until there have been so many searches for witnesses, or until the
// cheap edges are done.
func (g *lmt) prune(ctx context.Context, searches int) error {
	for searches > 0 && !g.settled() {
		// Each later stage gets one round, in which the edges of the earlier ones catch up.
		if g.waiting == 0 || g.cursor == g.inner && g.stage > cheapStage && g.stage < lastStage {
			g.stage, g.cursor = g.stage+1, 0
			g.wakeAll()
		}
		g.batch, g.cursor = g.batch[:0], g.cursor%max(1, g.inner)
		for size := int32(0); g.cursor < g.inner && size < batchHalfEdges; g.cursor++ {
			if a := g.cursor; g.status[a] == queued {
				g.batch, g.status[a], g.waiting = append(g.batch, a), inBatch, g.waiting-1
				size += g.start[a+1] - g.start[a]
			}
		}
		if err := g.share(ctx, g.batch, (*reviewer).review); err != nil {
			return err
		}
		for i := 0; i < len(g.batch) && g.shared; i++ {
			g.status[g.batch[i]] = idle
		}
		for _, t := range g.tasks {
			searches -= len(t.findings)
			for i := range t.findings {
				g.apply(&t.findings[i])
			}
		}
		if g.shared && g.waiting == 0 && g.stage == cheapStage {
			break
		}
	}
	return nil
}

// settle prunes to the end.
func (g *lmt) settle(ctx context.Context) (err error) {
	for err == nil && !g.settled() {
		err = g.prune(ctx, math.MaxInt)
	}
	return err
}

// apply acts on a finding. Each end of an edge guards its own legs, so the ends of a deleted edge are all that need
// waking.
func (g *lmt) apply(f *finding) {
	twin := g.twin[f.h]
	if g.guards[f.h], g.guards[twin] = f.guards[0], f.guards[1]; f.lost {
		g.state[f.h], g.state[twin] = deleted, deleted
		g.wake(g.to[twin])
		g.wake(g.to[f.h])
	}
}

// share has the workers examine some vertices, and leaves their findings in g.tasks.
func (g *lmt) share(ctx context.Context, vertices []int32, examine func(*reviewer, int32, []finding) []finding) error {
	for g.tasks = g.tasks[:0]; len(vertices) > 0; {
		n := 0
		for size := int32(0); n < len(vertices) && (size < taskHalfEdges || !g.shared); n++ {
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
		}
		g.tasks[i].findings = findings
		return nil
	})
}

// review renews the witnesses of the edges at a that are due.
func (r *reviewer) review(a int32, findings []finding) []finding {
	g, first := r.lmt, len(findings)
	if !g.shared {
		g.status[a] = idle
	}
	due := r.listDue(a)
	if g.shared {
		due = slices.DeleteFunc(due, func(h int32) bool {
			return g.to[h] < a && g.status[g.to[h]] == inBatch && g.due(g.twin[h]) // the other end sees to it
		})
		r.warm(due)
	}
	for _, h := range due {
		r.stamp(a)
		findings = append(findings, finding{h: h})
		f := &findings[len(findings)-1]
		left, right := r.findWitness(h)
		if f.lost = left == nil; !f.lost {
			f.guards = [2]twain{newGuard(h, left.ac, right.ac), newGuard(g.twin[h], right.bc, left.bc)}
		}
		if !g.shared {
			g.apply(f)
			findings = findings[:first]
		}
	}
	return findings
}

// warm loads what the walks will need. Here the cache misses overlap, and there they would come one after the other.
func (r *reviewer) warm(halves []int32) {
	var sum int32
	for _, h := range halves {
		twin := r.twin[h]
		sum += int32(r.arcs[twin]) + r.to[max(0, twin-8)] + r.to[min(twin+8, int32(len(r.to)-1))] + int32(r.state[twin])
	}
	runtime.KeepAlive(sum)
}

package skeleton

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

const (
	// A batch of vertices is reviewed against one state of the graph, so the outcome does not depend on the workers.
	batchHalfEdges = 1 << 18
	taskHalfEdges  = 1 << 12
)

// lmt deletes and fixes the edges of a graph. An edge of an optimal triangulation has an empty triangle on each side,
// and is not longer than the other diagonal if the two make a convex quadrilateral. Such a pair is its witness, and
// an edge with none is deleted. An edge that no triangle spans is fixed.
type lmt struct {
	graph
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
	queued  []atomic.Bool
	cursor  int32
	waiting atomic.Int32

	batch     []int32
	tasks     []task
	reviewers parallel.Scratch[reviewer]
}

// task is some vertices of a batch, with what a worker found out about their edges.
type task struct {
	vertices []int32
	findings []finding
	passed   []int32 // the half-edges that are due, but for their other ends to search
}

// finding is a half-edge with the guards of its two halves.
type finding struct {
	h      int32
	guards [2]twain
	lost   bool // it has no witness
}

// begin loads a patch.
func (g *lmt) begin(ctx context.Context, p *patch, points []geom.Point, pool *parallel.Pool) error {
	if err := g.load(ctx, p, points, pool); err != nil {
		return err
	}
	g.queued, g.cursor, g.shared = parallel.Resize(g.queued, int(g.inner)), 0, g.dense()
	g.stage = bridgeStage
	clear(g.queued)
	g.waiting.Store(0)
	return g.measure(ctx)
}

func (g *lmt) dense() bool { return !sparse(int64(len(g.to)), int64(g.inner)) }

func (g *lmt) wakeAll() {
	for v := range g.queued {
		g.queued[v].Store(true)
	}
	g.waiting.Store(g.inner)
}

func (g *lmt) wake(v int32) {
	if !g.queued[v].Load() && !g.queued[v].Swap(true) {
		g.waiting.Add(1)
	}
}

func (g *lmt) idle() bool { return g.waiting.Load() == 0 }

// settled reports whether each edge that is left has a witness or leads out of the patch.
func (g *lmt) settled() bool { return g.idle() && g.stage == lastStage }

// prune deletes edges until there have been so many searches for witnesses, or the graph is settled. Before the first
// stage it reviews only what is due already, if anything is.
func (g *lmt) prune(ctx context.Context, searches int) error {
	for searches > 0 && !g.settled() {
		// Each later stage gets one round, in which the edges of the earlier ones catch up.
		if g.idle() || g.cursor == g.inner && g.stage > bridgeStage && g.stage < lastStage {
			g.stage, g.cursor = g.stage+1, 0
			g.wakeAll()
		}
		g.batch, g.cursor = g.batch[:0], g.cursor%max(1, g.inner)
		for size := 0; g.cursor < g.inner && size < min(batchHalfEdges, max(len(g.to)/16, 4*taskHalfEdges)); g.cursor++ {
			if a := g.cursor; g.queued[a].Load() {
				g.batch, size = append(g.batch, a), size+int(g.degree(a))
			}
		}
		g.waiting.Add(-int32(len(g.batch)))
		if err := g.share(ctx, g.batch, (*reviewer).review); err != nil {
			return err
		}
		if !g.shared {
			continue
		}
		if err := cmp.Or(g.pool.For(ctx, len(g.tasks), g.applyAll), g.pool.For(ctx, len(g.tasks), g.pass)); err != nil {
			return err
		}
		for _, t := range g.tasks {
			searches -= len(t.findings)
		}
		if g.idle() && g.stage == bridgeStage {
			break
		}
	}
	return nil
}

// applyAll acts on a task's findings. No two of a batch are about one edge, so their order does not matter.
func (g *lmt) applyAll(i int) error {
	for k := range g.tasks[i].findings {
		g.apply(&g.tasks[i].findings[k])
	}
	return nil
}

// pass tells their owners of the edges that a task found due, and that still are.
func (g *lmt) pass(i int) error {
	for _, h := range g.tasks[i].passed {
		if g.state[h] == open && g.due(h) {
			g.guards[g.twin[h]] = 0
			g.wake(g.to[h])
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
func (g *lmt) share(ctx context.Context, vertices []int32, examine func(*reviewer, int32, *task)) error {
	for g.tasks = g.tasks[:0]; len(vertices) > 0; {
		n := 0
		for size := int32(0); n < len(vertices) && (size < taskHalfEdges || !g.shared); n++ {
			size += g.degree(vertices[n])
		}
		g.tasks = slices.Grow(g.tasks, 1)[:len(g.tasks)+1]
		g.tasks[len(g.tasks)-1].vertices, vertices = vertices[:n], vertices[n:]
	}
	return g.pool.For(ctx, len(g.tasks), func(i int) error {
		r := g.reviewers.Get()
		defer g.reviewers.Put(r)
		r.attach(g)
		t := task{vertices: g.tasks[i].vertices, findings: g.tasks[i].findings[:0], passed: g.tasks[i].passed[:0]}
		for _, a := range t.vertices {
			examine(r, a, &t)
		}
		g.tasks[i] = t
		return nil
	})
}

// review renews the witnesses of the edges at a that are due.
func (r *reviewer) review(a int32, t *task) {
	due := r.listDue(a)
	if r.queued[a].Store(false); !r.shared {
		for _, h := range due {
			f := r.search(a, h)
			r.apply(&f)
			r.marks[r.to[h]] += uint32(flag(f.lost))
		}
		return
	}
	own, warmth := due[:0], int32(0)
	for _, h := range due { // here the cache misses overlap, and later they would come one after the other
		warmth += r.to[h] + r.twin[h] + int32(r.arcs[h])
	}
	runtime.KeepAlive(warmth)
	for _, h := range due {
		if r.owns(a, r.to[h]) {
			own = append(own, h)
		} else {
			t.passed = append(t.passed, h)
		}
	}
	const ahead = 3
	for i := -ahead; i < len(own); i++ {
		if i+ahead < len(own) {
			prefetch(&r.graph, r.twin[own[i+ahead]])
		}
		if i >= 0 {
			t.findings = append(t.findings, r.search(a, own[i]))
		}
	}
}

// owns reports whether a is the end that searches for an edge in a shared graph. A search walks round the other end, so
// that is the one with fewer edges.
func (g *graph) owns(a, b int32) bool {
	return int64(g.degree(a))<<1|int64(flag(a < b)) > int64(g.degree(b))<<1
}

func (r *reviewer) search(a, h int32) finding {
	r.stamp(a)
	left, right := r.findWitness(h)
	if left == none {
		return finding{h: h, lost: true}
	}
	return finding{h, [2]twain{newGuard(h, r.leg(left), r.leg(right)), newGuard(r.twin[h], right, left)}, false}
}

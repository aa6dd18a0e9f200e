package colgen

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/solve/faces"
	"github.com/mwtcg/mwtcg/internal/solve/memory"
	"github.com/mwtcg/mwtcg/pricing"
	"github.com/mwtcg/mwtcg/store"
)

// closingGap ends a search, early enough that the roundings of adding up its parts cannot break the proven gap.
const closingGap = faces.ProvenGap / 2

// outcome is what is known of a face: the best triangulation found, if any, and a bound on those by its edges.
type outcome struct {
	triangles []geom.Triangle
	cost      float64 // infinite if there are no triangles
	bound     float64
}

// closes reports whether a bound leaves no room for anything worth having below a cost.
func closes(bound, cost float64) bool {
	return bound >= cost || !math.IsInf(cost, 0) && bound >= cost-closingGap*math.Abs(cost)
}

// tools is all that column generation may use.
type tools struct {
	goal
	engine  lp.Engine
	budget  *memory.Budget
	pool    *parallel.Pool
	space   *store.Space
	wholeLP bool // the LP's own value is asked for, so no candidate may be dropped
}

// relaxation is column generation on one face.
type relaxation struct {
	tools
	outcome
	face       *geom.Face
	cutoff     float64
	checkpoint checkpoint
	onRound    func(*relaxation)

	config pricing.Config
	pricer *pricing.Pricer
	master *master
	// dropped bounds the triangulations that use a candidate which the pricer no longer has.
	dropped float64
}

// start makes the pricer, and a master of the greedy triangulation. The relaxation must be closed in any case.
func (r *relaxation) start(ctx context.Context, seeds []geom.Triangle) error {
	if err := r.budget.Start(r.face); err != nil {
		return err
	}
	greedy, err := r.greedy(ctx, r.face, nil)
	if err != nil {
		return err
	}
	cost := r.costOf(r.face, greedy)
	if cost < r.cost {
		r.triangles, r.cost = greedy, cost
	}
	r.dropped = math.Inf(1)
	size := cost
	if box := geom.Bounds(r.face.Points); cost < 0 {
		size = -1.5 * float64(len(greedy)) * geom.Dist(box.Min, box.Max)
	}
	r.config = pricing.Config{Units: pricing.NewUnits(r.face, size), Triangles: len(greedy), Pool: r.pool}
	// All the triangles together may then hide less than half the closing gap.
	r.config.Tolerance = r.config.Units.Of(cost * closingGap / 2.5 / float64(len(greedy)))
	if r.config.Shards, err = r.checkpoint.shards(r.space); err != nil {
		return err
	}
	if r.pricer, err = pricing.New(ctx, r.face, r.config); err != nil {
		return err
	}
	if r.master, err = newMaster(ctx, r.engine, r.pricer, greedy, cost); err != nil {
		return err
	}
	seeds = slices.DeleteFunc(seeds, func(t geom.Triangle) bool { return !r.master.allows(t) })
	_, err = r.master.add(seeds, r.master.evenShare)
	return err
}

func (r *relaxation) close() error {
	if r.master != nil {
		r.master.model.Close()
	}
	if r.pricer == nil {
		return nil
	}
	return r.pricer.Close()
}

// target is the cost below which a triangulation is of use.
func (r *relaxation) target() float64 { return min(r.cost, r.cutoff) }

// run adds columns until the LP is solved, or its bound closes on the target.
func (r *relaxation) run(ctx context.Context) (err error) {
	for recentred := false; ; {
		if r.pricer.SweepMemory, err = r.budget.Sweeps(r.pricer, len(r.master.rows)+len(r.master.columns)); err != nil {
			return err
		}
		shares, err := r.master.solve(ctx)
		if err != nil {
			return err
		}
		r.offer(r.master.triangulation())
		prices, err := r.pricer.Price(ctx, shares, max(200, r.config.Triangles))
		if err != nil {
			return err
		}
		r.bound = max(r.bound, min(prices.Bound, r.dropped))
		r.onRound(r)
		if closes(r.bound, r.target()) {
			return nil
		}
		changed, err := r.master.add(prices.Columns, r.pricer.Share)
		switch {
		case changed && err == nil:
			recentred, err = false, r.grown(ctx)
		case err != nil:
		case len(prices.Columns) > 0 && !recentred: // the master's own columns are negative, by the engine's rounding
			changed, recentred, err = true, true, r.master.recentre(shares)
		default:
			changed, err = r.master.penalise()
		}
		if !changed || err != nil {
			return err
		}
	}
}

// grown follows the arrival of columns.
func (r *relaxation) grown(ctx context.Context) error {
	if err := r.checkpoint.save(r.outcome, r.master.columns); err != nil {
		return err
	}
	return r.narrow(ctx)
}

// narrow drops for good the candidates that the gap rules out, once that is nearly all of many. The LP over the rest
// still has every triangulation that matters, but its value may be higher.
func (r *relaxation) narrow(ctx context.Context) error {
	const many, nearlyAll = 1 << 18, 12
	if r.wholeLP || r.pricer.Candidates() < many ||
		r.pricer.Promising(r.target()) > r.pricer.Edges()/nearlyAll {
		return nil
	}
	open, err := r.pricer.Useful(ctx, r.target())
	if err := cmp.Or(err, r.pricer.Close()); err != nil {
		return err
	}
	r.dropped, r.config.Shards = r.target(), r.space.NewList()
	r.pricer, err = pricing.New(ctx, &geom.Face{Points: r.face.Points, Boundary: r.face.Boundary, Open: open}, r.config)
	r.master.pricer = r.pricer
	return err
}

// offer keeps a triangulation if it is the best so far.
func (r *relaxation) offer(triangles []geom.Triangle) {
	if len(triangles) != r.config.Triangles {
		return
	}
	if cost := r.costOf(r.face, triangles); cost < r.cost {
		r.triangles, r.cost = triangles, cost
	}
}

// round offers the triangulation that takes the LP's edges first, in order of their values.
func (r *relaxation) round(ctx context.Context, support []usedEdge) error {
	preferred := make([]geom.Edge, len(support))
	for i, e := range support {
		preferred[i] = e.edge
	}
	triangles, err := r.greedy(ctx, r.face, preferred)
	r.offer(triangles)
	return err
}

package branch

import (
	"context"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/colgen/internal/faces"
	"github.com/mwtcg/mwtcg/colgen/internal/master"
	"github.com/mwtcg/mwtcg/colgen/internal/polish"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/lp/blocks"
	"github.com/mwtcg/mwtcg/internal/plane/mesh"
	"github.com/mwtcg/mwtcg/pricing"
)

// closingGap ends a search, early enough that the roundings of adding up its parts cannot break the proven gap.
const closingGap = faces.ProvenGap / 2

// blockRows is the size of an engine's model, where a master falls apart. A pivot in a larger one costs more.
const blockRows = 2000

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

// relaxation is column generation on one face.
type relaxation struct {
	Tools
	outcome
	face       *geom.Face
	cutoff     float64
	seeds      []geom.Triangle // empty triangles that did well in an earlier master
	checkpoint checkpoint
	onRound    func(*relaxation)

	pricer    *pricing.Pricer
	master    *master.Master
	lastBound float64 // of the last round
}

// start makes the pricer, and a master of a first triangulation. The relaxation must be closed in any case.
func (r *relaxation) start(ctx context.Context) error {
	if err := r.Budget.Start(r.face); err != nil {
		return err
	}
	if r.triangles == nil {
		if err := r.first(ctx); err != nil {
			return err
		}
	}
	triangles, first := len(r.triangles), mesh.New(r.face, r.triangles)
	config := pricing.Config{Units: r.units(), Triangles: triangles, Shards: r.Space.NewList(), Pool: r.Pool}
	// All the triangles together may then hide less than half the closing gap.
	config.Tolerance = config.Units.Of(r.cost * closingGap / 2.5 / float64(triangles))
	var err error
	if r.pricer, err = pricing.Start(ctx, r.face, first, config); err != nil {
		return err
	}
	if r.master, err = master.New(blocks.New(r.Engine, blockRows, r.Pool), r.pricer, r.face, first, r.cost); err != nil {
		return err
	}
	r.master.Add(slices.DeleteFunc(r.seeds, func(t geom.Triangle) bool { return !r.master.Allows(t) }))
	return nil
}

// units are as fine as the size of the duals allows. In a large face each of those is far below the whole cost, and
// the roundings of its many lengths add up.
func (r *relaxation) units() pricing.Units {
	box := geom.Bounds(r.face.Points)
	diameter := geom.Dist(box.Min, box.Max)
	if r.Goal {
		return pricing.NewUnits(r.face, -1.5*float64(len(r.triangles))*diameter)
	}
	return pricing.NewUnits(r.face, min(r.cost, max(r.cost/16, 64*diameter)))
}

// first finds the greedy triangulation, and polishes it where it is likely to be far from the optimum.
func (r *relaxation) first(ctx context.Context) error {
	greedy, err := r.Goal.greedy(ctx, r.face, nil)
	if err != nil {
		return err
	}
	r.triangles, r.cost = greedy, r.Goal.costOf(r.face, greedy)
	if polish.Worthwhile(r.face) {
		r.triangles, err = r.polish(ctx, greedy)
		r.cost = r.Goal.costOf(r.face, r.triangles)
	}
	return err
}

// polish returns a triangulation that is no worse, even with an error.
func (r *relaxation) polish(ctx context.Context, triangles []geom.Triangle) ([]geom.Triangle, error) {
	part, t := &polish.Part{Face: *r.face, Triangles: triangles}, r.Tools
	if r.face.Complete && !bool(r.Goal) {
		if uneven := polish.Uneven(r.face, triangles); uneven != nil {
			part, t.Constrained = uneven, true
		}
	}
	if len(part.Triangles) == 0 {
		return triangles, nil
	}
	face, err := t.listed(ctx, &part.Face)
	if err != nil {
		return triangles, err
	}
	better, err := polish.Improve(ctx, face, part.Triangles, bool(r.Goal), r.Budget.Left)
	arrays.Relabel(better, part.IDs)
	return append(part.Rest, better...), err
}

// useful returns the open edges that may be in an optimum that costs less than a cutoff.
func (r *relaxation) useful(ctx context.Context, cutoff float64) ([]geom.Edge, error) {
	r.pricer.Forget()
	face, err := r.listed(ctx, r.face)
	if err != nil {
		return nil, err
	}
	return r.pricer.UsefulIn(ctx, face, cutoff)
}

func (r *relaxation) close() error {
	if r.master != nil {
		r.master.Close()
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
	for recentred, changed := false, true; changed && err == nil; {
		var shares []pricing.Share
		if shares, err = r.solveMaster(ctx); err != nil {
			return err
		}
		var columns []geom.Triangle
		if columns, err = r.price(ctx, shares); err != nil || r.closed() {
			return err
		}
		switch changed = r.master.Add(columns); {
		case changed:
			recentred, err = false, r.checkpoint.save(r.outcome, r.master.Columns)
		case len(columns) > 0 && !recentred: // the master's own columns are negative, by the engine's rounding
			changed, recentred, err = true, true, r.master.Recentre()
		default:
			changed, err = r.master.Penalise()
		}
	}
	return err
}

func (r *relaxation) solveMaster(ctx context.Context) (shares []pricing.Share, err error) {
	if r.pricer.SweepMemory, err = r.Budget.Sweeps(r.pricer, r.master.Extent()); err != nil {
		return nil, err
	}
	if shares, err = r.master.Solve(ctx); err == nil && shares != nil {
		r.offer(r.master.Triangulation())
	}
	return shares, err
}

// price returns negative triangles. Unless one of them is new to the master, it has priced every candidate.
func (r *relaxation) price(ctx context.Context, shares []pricing.Share) ([]geom.Triangle, error) {
	limit := max(200, r.pricer.Triangles)
	prices, err := r.pricer.Probe(ctx, shares, limit)
	if err == nil && !r.pricer.Proved() && !slices.ContainsFunc(prices.Columns, r.master.Lacks) {
		prices, err = r.pricer.Price(ctx, shares, limit)
	}
	if err != nil {
		return nil, err
	}
	r.bound, r.lastBound = max(r.bound, prices.Bound), prices.Bound
	r.onRound(r)
	return prices.Columns, nil
}

// closed reports whether the bound closes on the target. For the LP itself, the present duals must prove that.
func (r *relaxation) closed() bool {
	if r.WholeLP {
		return r.pricer.Proved() && closes(r.lastBound, r.target())
	}
	return closes(r.bound, r.target())
}

// offer keeps a triangulation if it is the best so far.
func (r *relaxation) offer(triangles []geom.Triangle) {
	if len(triangles) != r.pricer.Triangles {
		return
	}
	if cost := r.Goal.costOf(r.face, triangles); cost < r.cost {
		r.triangles, r.cost = triangles, cost
	}
}

// round offers the triangulation that takes the LP's edges first, in order of their values.
func (r *relaxation) round(ctx context.Context, support []master.UsedEdge) error {
	preferred := make([]geom.Edge, len(support))
	for i, e := range support {
		preferred[i] = e.Edge
	}
	triangles, err := r.Goal.greedy(ctx, r.face, preferred)
	r.offer(triangles)
	return err
}

package colgen

import (
	"context"
	"errors"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/pricing"
)

// outcome is what is known of a face: the best triangulation found, if any, and a bound on those by its edges.
type outcome struct {
	triangles []geom.Triangle
	cost      float64 // infinite if there are no triangles
	bound     float64
}

// closes reports whether a bound leaves no room for anything worth having below a cost.
func closes(bound, cost float64) bool { return bound >= cost*(1-closingGap) }

// relaxation is column generation on one face.
type relaxation struct {
	outcome
	face   *geom.Face
	pricer *pricing.Pricer
	master *master
	rounds int
}

// newRelaxation starts from the greedy triangulation. The result must be closed.
func (s *solver) newRelaxation(ctx context.Context, face *geom.Face) (*relaxation, error) {
	greedy, err := face.Greedy(ctx, nil)
	if err != nil {
		return nil, err
	}
	r := &relaxation{face: face, outcome: outcome{triangles: greedy, cost: face.Cost(greedy)}}
	units := pricing.NewUnits(face, r.cost)
	r.pricer, err = pricing.New(ctx, face, pricing.Config{
		Units: units, Triangles: len(greedy), Space: s.space, Pool: s.pool,
		// All the triangles together may then hide less than half the closing gap.
		Tolerance: units.Of(r.cost * closingGap / 2.5 / float64(len(greedy))),
	})
	if err != nil {
		return nil, err
	}
	if r.master, err = newMaster(s.engine, r.pricer, greedy, r.cost); err != nil {
		return nil, errors.Join(err, r.pricer.Close())
	}
	return r, nil
}

func (r *relaxation) close() error {
	r.master.model.Close()
	return r.pricer.Close()
}

// run adds columns until the LP is solved, or its bound closes on the cutoff or on the best triangulation. The seeds
// are empty triangles that did well in an earlier master.
func (r *relaxation) run(ctx context.Context, cutoff float64, seeds []geom.Triangle) error {
	for recentred := false; ; seeds = nil {
		shares, err := r.master.solve(ctx)
		if err != nil {
			return err
		}
		r.offer(r.master.triangulation())
		prices, err := r.pricer.Price(ctx, shares, max(200, r.pricer.Triangles))
		if err != nil {
			return err
		}
		r.rounds++
		if r.bound = max(r.bound, prices.Bound); closes(r.bound, min(r.cost, cutoff)) {
			return nil
		}
		changed, err := r.master.add(append(prices.Columns, r.allowed(seeds)...))
		switch {
		case changed || err != nil:
			recentred = false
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

func (r *relaxation) allowed(triangles []geom.Triangle) []geom.Triangle {
	return slices.DeleteFunc(triangles, func(t geom.Triangle) bool { return !r.master.allows(t) })
}

// offer keeps a triangulation if it is the best so far.
func (r *relaxation) offer(triangles []geom.Triangle) {
	if len(triangles) != r.pricer.Triangles {
		return
	}
	if cost := r.face.Cost(triangles); cost < r.cost {
		r.triangles, r.cost = triangles, cost
	}
}

// round offers the triangulation that takes the LP's edges first, in order of their values.
func (r *relaxation) round(ctx context.Context, support []usedEdge) error {
	preferred := make([]geom.Edge, len(support))
	for i, e := range support {
		preferred[i] = e.edge
	}
	triangles, err := r.face.Greedy(ctx, preferred)
	r.offer(triangles)
	return err
}

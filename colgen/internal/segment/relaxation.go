package segment

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/colgen/internal/faces"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/lp"
)

const (
	// penalty is the cost of the artificial column, and costCap the most that an engine is told of a segment's, as
	// multiples of the incumbent's. Neither enters a proof.
	penalty = 4
	costCap = 1 << 10
	// maxIdle is for how many solves a row outlives its last use.
	maxIdle = 8
)

// relaxation is the LP of a face. Its last column is artificial: it makes up any lack in (II) and (V), so the LP is
// never infeasible, and a node without a triangulation shows as a high bound.
type relaxation struct {
	face     *face
	engine   lp.Engine
	monotone bool
	strict   bool // there is no artificial column

	rows    []*row // the first is the edge count
	entries int
	model   lp.Model // nil until a solve needs it
	loaded  int      // the rows that the model has
	values  []value  // the fixings that it has
	shift   float64  // the monotone form's d
}

func (r *relaxation) add(rows []*row) {
	for _, added := range rows {
		r.rows, r.entries = append(r.rows, added), r.entries+len(added.segments)+entriesPerRow
	}
}

// close frees the model. The rows stay, and a later solve starts cold from them.
func (r *relaxation) close() {
	if r.model != nil {
		r.model.Close()
	}
	r.model, r.loaded = nil, 0
}

// purge forgets the rows that have been idle for longer than given, and the entries of segments that are not live.
func (r *relaxation) purge(live arrays.Bitset, idle int) {
	r.close()
	rows := slices.DeleteFunc(r.rows, func(old *row) bool { return old.kind != edgeCount && old.idle > idle })
	for _, kept := range rows {
		kept.segments = slices.DeleteFunc(kept.segments, func(j int32) bool { return !live.Has(j) })
	}
	r.rows, r.entries = nil, 0
	r.add(rows)
}

// solve returns an optimum within the fixings, which must not take two segments that cross, and what its duals prove.
func (r *relaxation) solve(ctx context.Context, values []value) ([]float64, proof, error) {
	if err := r.load(values); err != nil {
		return nil, proof{}, err
	}
	solution, err := r.model.Solve(ctx)
	if err != nil {
		return nil, proof{}, err
	}
	if solution.Status != lp.Optimal {
		return nil, proof{}, fmt.Errorf("%w: the engine found no optimum of a feasible LP", faces.ErrInternal)
	}
	for i, y := range solution.Dual {
		if r.rows[i].idle++; math.Abs(y) > lp.Tolerance {
			r.rows[i].idle = 0
		}
	}
	// To take d from every cost is to take it from the dual of the edge count.
	solution.Dual[0] += r.shift
	return solution.Primal[:len(values)], prove(r.face.cost, r.rows, solution.Dual, values), nil
}

// load brings the model up to date.
func (r *relaxation) load(values []value) error {
	if r.model == nil {
		if err := r.open(); err != nil {
			return err
		}
	}
	var columns []int32
	var lower, upper []float64
	for j, v := range values {
		if v != r.values[j] {
			lo, hi := v.bounds()
			columns, lower, upper = append(columns, int32(j)), append(lower, lo), append(upper, hi)
		}
	}
	copy(r.values, values)
	if err := r.model.SetBounds(columns, lower, upper); err != nil {
		return err
	}
	rows := make([]lp.Row, len(r.rows)-r.loaded)
	for i := range rows {
		rows[i] = r.engineRow(r.rows[r.loaded+i])
	}
	r.loaded = len(r.rows)
	return r.model.AddRows(rows)
}

func (r *relaxation) open() (err error) {
	if r.model, err = r.engine(); err != nil {
		return err
	}
	f := r.face
	size := max(math.Abs(f.upper), math.Abs(f.lower))
	if r.monotone {
		r.shift = min(slices.Max(f.cost), size) + 1
	}
	columns := make([]lp.Column, len(f.cost)+1)
	for j, c := range f.cost {
		columns[j] = lp.Column{Cost: min(c, costCap*size) - r.shift, Upper: 1}
	}
	if !r.strict && !r.monotone {
		columns[len(f.cost)] = lp.Column{Cost: penalty * size, Upper: float64(f.need)}
	}
	r.values = make([]value, len(f.cost))
	return r.model.AddColumns(columns)
}

func (r *relaxation) engineRow(from *row) lp.Row {
	to := lp.Row{Lower: float64(from.limit), Upper: float64(from.limit)}
	to.Entries = make([]lp.Entry, 0, len(from.segments)+1)
	for _, j := range from.segments {
		to.Entries = append(to.Entries, lp.Entry{Index: j, Value: 1})
	}
	if from.kind.atMost() || r.monotone {
		to.Lower = math.Inf(-1)
		return to
	}
	if from.kind == localMaximality {
		to.Upper = math.Inf(1)
	}
	to.Entries = append(to.Entries, lp.Entry{Index: int32(len(r.values)), Value: 1})
	return to
}

package candidates

import (
	"context"
	"sync/atomic"

	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/pricing/internal/duals"
)

// Worker is given the number of a task, and what does that task with a search of the worker's own.
type Worker func(task int, run func(*Search) error) error

// Run widens the allowances, and shares out the searches that this calls for; with all, those for every triangle that
// may be negative. The tasks do not depend on the number of workers.
func Run(ctx context.Context, d *duals.Duals, all bool, pool *parallel.Pool, work Worker) error {
	centres, halves := d.Widen(all)
	halvesAt, around := assign(d, halves, all), len(centres)
	for a := range int32(len(d.Points)) {
		if len(halvesAt(a)) > 0 {
			centres = append(centres, a)
		}
	}
	var begun atomic.Int64
	size, scope := min(256, max(8, len(centres)/64)), parallel.From(ctx)
	return pool.Ranges(ctx, len(centres), size, func(lo, hi int) error {
		if len(d.Points) >= ReportedPoints {
			scope.Report("listing triangles", len(d.Points), float64(begun.Add(int64(size))-int64(size))/float64(len(centres)))
		}
		return work(lo, func(s *Search) error {
			s.Duals, s.All = d, all
			for i := lo; i < hi && ctx.Err() == nil; i++ {
				if a := centres[i]; i < around {
					s.around(a)
				} else {
					s.beside(a, halvesAt(a))
				}
			}
			return ctx.Err()
		})
	})
}

// ReportedPoints is the fewest points in a face whose passes take long enough to report their progress.
const ReportedPoints = 200

// assign gives each half to one of its ends. Long edges mostly have one where many meet, and one rim there serves all.
func assign(d *duals.Duals, halves []duals.Half, all bool) (at func(int32) []int32) {
	load := make([]float32, len(d.Points))
	for _, h := range halves {
		a, b := d.Ends(h)
		reach := float32(d.ReachBeside(h, all, 0))
		load[a], load[b] = load[a]+reach, load[b]+reach
	}
	return arrays.Group(int32(len(d.Points)), func(add func(a, h int32)) {
		for _, h := range halves {
			a, b := d.Ends(h)
			if load[b] > load[a] {
				a = b
			}
			add(a, int32(h))
		}
	})
}

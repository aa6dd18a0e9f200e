package skeleton

import (
	"cmp"
	"context"
	"errors"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// workbench is the memory for the work on one patch.
type workbench struct {
	lmt
	tracer tracer
}

// work applies the rules to a patch, which it empties. It returns the faces that close, and what stays undecided.
func (w *workbench) work(
	ctx context.Context, p *patch, points []geom.Point, pool *parallel.Pool,
) (faces *Faces, rest *patch, err error) {
	err = w.begin(ctx, p, points, pool)
	faces, rest = new(Faces), &patch{lo: p.lo, hi: p.hi, unseen: p.unseen}
	if *p = (patch{}); err == nil && w.shared {
		err = w.thin(ctx, faces)
	} else if err == nil {
		if err = w.settle(ctx); err == nil {
			err = w.fix(ctx)
		}
	}
	if err == nil && w.settled() {
		err = w.tracer.trace(ctx, &w.graph, faces, nil)
	}
	if err != nil {
		return nil, nil, err
	}
	w.remainder(rest)
	return faces, rest, refine(ctx, faces, pool, w.shared)
}

// thin works on a dense graph. There, deleting all that can be deleted costs far more than dynamic programming over it.
// So it first joins up what holes it can, and the work pauses now and then to take out each face that has at most one.
func (w *workbench) thin(ctx context.Context, faces *Faces) error {
	oneHole := func(f *geom.Face) bool {
		one, _ := f.Annulus(ctx, w.pool) // without one the face only waits, and prune notices an ended context
		return one != nil
	}
	scope, all := parallel.From(ctx), len(w.to)
	err := w.joinHoles(ctx, all/10)
	for ; err == nil; err = w.prune(ctx, max(1<<12, len(w.to)/2)) {
		if err := w.fix(ctx); err != nil {
			return err
		}
		if err := w.tracer.trace(ctx, &w.graph, faces, oneHole); err != nil {
			return err
		}
		if err := w.compact(ctx); err != nil || w.settled() {
			return err
		}
		if all > 1<<18 {
			scope.Report("ruling out long edges", int(w.inner), 1-float64(len(w.to))/float64(all))
		}
	}
	return err
}

// refine applies the rules again, with the exact test of emptiness, to the faces that still have holes. That often
// joins them up. It also drops the blocked edges over a point that the discs may leave. It leaves out a dense
// graph's largest, where it would take more memory than the lease and as long as solving.
func refine(ctx context.Context, faces *Faces, pool *parallel.Pool, dense bool) error {
	const mostEdges = 20_000
	holed := faces.Holed
	faces.Holed = nil
	for _, f := range holed {
		if one, _ := f.Annulus(ctx, pool); dense && len(f.Open) > mostEdges || one != nil && len(f.Open) > mostEdges/10 {
			faces.Holed = append(faces.Holed, f)
			continue
		}
		parts, err := Split(ctx, &f.Face, false, pool)
		if parts == nil {
			return cmp.Or(err, errors.New("skeleton: a face has no triangulation"))
		}
		faces.adopt(parts, f.IDs)
	}
	return nil
}

package faces

import (
	"cmp"
	"context"
	"slices"

	"github.com/mwtcg/mwtcg/colgen/internal/memory"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/skeleton"
	"github.com/mwtcg/mwtcg/store"
)

// tied is a face that is placed, with near ties that were not cheap to settle. It is a polygon, or has one hole.
type tied struct {
	polygon geom.Polygon
	holed   *skeleton.Holed
}

func (t *tied) size() int64 {
	if t.holed != nil {
		return memory.OfFace(&t.holed.Face)
	}
	return int64(4*len(t.polygon.Ring) + 8*len(t.polygon.Diagonals))
}

// leave notes a tied face. A patient collector keeps it until all else is solved, so that a time limit costs only
// exactness. Where there is no room for that, it settles the face at once.
func (c *Collector) leave(ctx context.Context, face tied) error {
	spare := c.problem.Memory / 8
	c.mu.Lock()
	keep := c.Patient && (spare == 0 || c.tiedBytes+face.size() <= spare)
	if c.inexact = c.inexact || !c.Patient; keep {
		face.polygon.Ring, face.polygon.Diagonals = slices.Clone(face.polygon.Ring), slices.Clone(face.polygon.Diagonals)
		c.tied, c.tiedBytes = append(c.tied, face), c.tiedBytes+face.size()
	}
	c.mu.Unlock()
	if keep || !c.Patient {
		return nil
	}
	return c.settle(ctx, face, spare)
}

// Settle settles the faces that a patient collector has kept, and reports whether all that the collector solved itself
// is exactly optimal.
func (c *Collector) Settle(ctx context.Context) (exact bool, err error) {
	for ; len(c.tied) > 0 && err == nil; c.tied = c.tied[1:] {
		err, c.tied[0] = c.settle(ctx, c.tied[0], c.problem.Memory/4), tied{}
	}
	return err == nil && !c.inexact, err
}

// settle solves a face again, with so much memory for its ties.
func (c *Collector) settle(ctx context.Context, face tied, bytes int64) (err error) {
	var triangles []geom.Triangle
	effort, exact := geom.Effort{Patient: true, Memory: bytes}, false
	if face.holed == nil {
		program := geom.PolygonProgram{Heaviest: c.programs.Maximize}
		triangles, exact, err = program.Settle(ctx, c.set.Points, &face.polygon, effort, nil)
	} else {
		var annulus *geom.Annulus
		if annulus, err = face.holed.Annulus(ctx, c.problem.Pool); err == nil {
			triangles, exact, err = annulus.Settle(ctx, c.programs.Maximize, effort)
			arrays.Relabel(triangles, face.holed.IDs)
		}
	}
	if !exact {
		return cmp.Or(err, Spent(ctx, c.problem.Memory))
	}
	c.Mosaic.Replace(triangles)
	return nil
}

// Spent says why a patient program gave up in so much memory. How much would do is not known.
func Spent(ctx context.Context, bytes int64) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	return &store.ShortError{Need: 2 * bytes, Have: bytes}
}

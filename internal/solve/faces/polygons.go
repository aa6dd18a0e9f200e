package faces

import (
	"context"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// Programs solves polygons, for any number of goroutines.
type Programs struct {
	Maximize bool
	scratch  parallel.Scratch[geom.PolygonProgram]
}

// Solve appends to triangles, and returns nil if a polygon has no triangulation. Slack is the largest relative
// gap that rounding leaves in one of them.
func (p *Programs) Solve(
	ctx context.Context, points []geom.Point, polygons []geom.Polygon, triangles []geom.Triangle,
) (_ []geom.Triangle, slack float64, err error) {
	program := p.scratch.Get()
	program.Heaviest = p.Maximize
	corners, largest := 1, 0
	for i := range polygons {
		corners, largest = corners+len(polygons[i].Ring), max(largest, len(polygons[i].Ring))
	}
	if largest < 256 { // a large table would outlive the memory that was planned for it
		defer p.scratch.Put(program)
	}
	triangles = slices.Grow(triangles, corners)
	for i := range polygons {
		var ok bool
		if triangles, ok, err = program.Solve(ctx, points, &polygons[i], triangles); !ok {
			return nil, 0, err
		}
		slack = max(slack, polygons[i].Slack())
	}
	return triangles, slack, nil
}

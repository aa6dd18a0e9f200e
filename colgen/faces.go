package colgen

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/parallel"
	"github.com/mwtcg/mwtcg/skeleton"
	"github.com/mwtcg/mwtcg/store"
)

const (
	// provenGap is the relative gap that Optimal promises in every face.
	provenGap = 1e-10
	// closingGap ends a search, early enough that the roundings of adding up its parts cannot break the promise.
	closingGap = 5e-11
)

var errInternal = errors.New("internal error; please report it with the input")

// solver is the state of one call of Solve.
type solver struct {
	reduce Reduction
	engine lp.Engine
	pool   *parallel.Pool
	space  *store.Space

	points   []Point
	mosaic   *mosaic
	tally    tally
	programs parallel.Scratch[geom.PolygonProgram]
}

// solveFaces adds an optimal triangulation of each face to the mosaic.
func (s *solver) solveFaces(ctx context.Context, faces *skeleton.Faces) error {
	s.mosaic.add(faces.Triangles)
	s.tally.count(Stats{PolygonFaces: len(faces.Triangles)})
	const batch = 64
	batches := (len(faces.Polygons) + batch - 1) / batch
	return s.pool.For(ctx, len(faces.Holed)+batches, func(i int) error {
		if i < len(faces.Holed) {
			return s.solveHoled(ctx, &faces.Holed[i])
		}
		lo := (i - len(faces.Holed)) * batch
		return s.solvePolygons(ctx, faces.Polygons[lo:min(lo+batch, len(faces.Polygons))])
	})
}

func (s *solver) solvePolygons(ctx context.Context, polygons []geom.Polygon) error {
	triangles, slack, err := s.triangulatePolygons(ctx, s.points, polygons, nil)
	switch {
	case err != nil:
		return err
	case triangles == nil:
		return fmt.Errorf("%w: a polygon of the skeleton has no triangulation", errInternal)
	case slack > provenGap:
		return fmt.Errorf("a face has so many corners that rounding leaves a relative gap of %.2g", slack)
	}
	s.mosaic.add(triangles)
	s.tally.addPolygons(len(polygons), slack)
	return nil
}

// triangulatePolygons appends to triangles, and returns nil if a polygon has no triangulation. Slack is the largest
// relative gap that rounding leaves in one of them.
func (s *solver) triangulatePolygons(
	ctx context.Context, points []Point, polygons []geom.Polygon, triangles []geom.Triangle,
) (_ []geom.Triangle, slack float64, err error) {
	program := s.programs.Get()
	defer s.programs.Put(program)
	corners := 1
	for i := range polygons {
		corners += len(polygons[i].Ring)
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

func (s *solver) solveHoled(ctx context.Context, face *skeleton.Holed) error {
	search := search{solver: s}
	best, err := search.solve(ctx, &face.Face, math.Inf(1), nil)
	if err != nil {
		return err
	}
	if !(best.bound >= best.cost*(1-provenGap)) {
		return fmt.Errorf("%w: a search ended with a relative gap of %.2g", errInternal, 1-best.bound/best.cost)
	}
	relabel(best.triangles, face.IDs)
	s.mosaic.add(best.triangles)
	search.stats.LPFaces = 1
	s.tally.addSearch(search.stats, best.cost-best.bound)
	return nil
}

// tally adds up what the faces report, in a way that does not depend on their order.
type tally struct {
	mu    sync.Mutex
	stats Stats
	slack float64   // the largest relative gap of a polygon
	gaps  []float64 // the absolute gap of each other face
}

func (t *tally) count(more Stats) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.stats.PolygonFaces += more.PolygonFaces
	t.stats.LPFaces += more.LPFaces
	t.stats.Candidates += more.Candidates
	t.stats.Columns += more.Columns
	t.stats.Rounds += more.Rounds
	t.stats.Nodes += more.Nodes
}

func (t *tally) addPolygons(n int, slack float64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.stats.PolygonFaces += n
	t.slack = max(t.slack, slack)
}

func (t *tally) addSearch(stats Stats, gap float64) {
	t.count(stats)
	t.mu.Lock()
	defer t.mu.Unlock()
	t.gaps = append(t.gaps, gap)
}

// bound returns the bound on the whole, given the weight of the faces' triangulations.
func (t *tally) bound(weight float64) float64 {
	slices.Sort(t.gaps)
	var gaps geom.Sum
	for _, gap := range t.gaps {
		gaps.Add(gap)
	}
	// The last term covers the errors of the lengths, in the weight and in the faces' costs, and of this line.
	return weight*(1-t.slack-0x1p-48) - gaps.Value()
}

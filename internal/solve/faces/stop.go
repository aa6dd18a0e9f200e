package faces

import (
	"context"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/skeleton"
)

// greedyPoints is the most points that are completed greedily. More get the quicker Delaunay triangulation.
const greedyPoints = 50_000

// Complete fills what an early stop left of the mosaic, and returns a bound on the optimum.
func (c *Collector) Complete(ctx context.Context) (bound float64, err error) {
	c.Holed = nil
	c.Rest()
	if bound, err = c.boundSoFar(ctx); err != nil {
		return 0, err
	}
	// A tile that has not begun is triangulated by itself, since all of them at once would break the ceiling.
	if tiles := c.problem.Tiles(); len(c.set.Points) > greedyPoints {
		if err := c.problem.Pool.For(ctx, tiles, func(i int) error { return c.completeTile(ctx, tiles+i) }); err != nil {
			return 0, err
		}
	}
	rest, ids := c.mosaic.rest(c.set.Hull)
	if len(rest.Boundary) == 0 {
		return bound, nil
	}
	var triangles []geom.Triangle
	if len(rest.Points) > greedyPoints {
		triangles, err = rest.Delaunay(ctx)
	} else {
		triangles, err = rest.Greedy(ctx, nil)
	}
	arrays.Relabel(triangles, ids)
	c.mosaic.add(triangles)
	return bound, err
}

func (c *Collector) completeTile(ctx context.Context, tile int) error {
	for node := tile; node > 0; node /= 2 {
		if c.begun[node] && (node > 1 || c.Polygons+len(c.gaps) > 0) {
			return nil
		}
	}
	lo, hi := c.set.Range(tile)
	points := c.set.Points[lo:hi]
	hull, flat := geom.Hull(points)
	if flat {
		return nil
	}
	triangles, err := geom.HullFace(points, hull).Delaunay(ctx)
	for i, t := range triangles {
		triangles[i] = geom.Triangle{t[0] + int32(lo), t[1] + int32(lo), t[2] + int32(lo)}
	}
	c.mosaic.add(triangles)
	return err
}

// boundSoFar bounds the optimum by the faces in the mosaic, and by what any triangulation needs elsewhere.
func (c *Collector) boundSoFar(ctx context.Context) (float64, error) {
	points := c.set.Points
	var outline, placed geom.Sum
	counted := make([]bool, len(points))
	for _, e := range geom.HullFace(points, c.set.Hull).Boundary {
		outline.Add(geom.Dist(points[e[0]], points[e[1]]))
		counted[e[0]] = true
	}
	onHull, missing := slices.Clone(counted), c.set.Triangles()
	whole := geom.Face{Points: points}
	for t := range c.mosaic.all() {
		placed.Add(whole.Cost([]geom.Triangle{t}))
		counted[t[0]], counted[t[1]], counted[t[2]] = true, true, true
		missing--
	}
	bound := c.Bound(placed.Value() + outline.Value()/2)
	if c.Guessed = missing > 0; c.programs.Maximize {
		// No triangle has a longer perimeter than the hull.
		most := outline.Value() / 2
		return min(bound+float64(missing)*most, float64(c.set.Triangles()+1)*most) * (1 + 0x1p-48), nil
	}
	rest, err := StarBound(ctx, c.problem, counted)
	if bound += rest; err == nil && len(c.gaps) > 0 && bound < placed.Value()/2 {
		// The first rounds of pricing may prove less than this.
		rest, err = StarBound(ctx, c.problem, onHull)
		bound = max(bound, outline.Value()+rest)
	}
	return bound * (1 - 0x1p-48), err
}

// StarBound bounds the ends of the edges at the points that are not yet counted, which must include the hull. Each
// such point has at least three edges, and pays for half of each.
func StarBound(ctx context.Context, p *skeleton.Problem, counted []bool) (float64, error) {
	const chunk = 1 << 12
	sums := make([]float64, len(counted)/chunk+1)
	err := p.Pool.Ranges(ctx, len(counted), chunk, func(lo, hi int) error {
		var dist2 [3]float64
		for v := lo; v < hi; v++ {
			if !counted[v] {
				p.Tree.Nearest(p.Tree.Points[v], dist2[:])
				sums[lo/chunk] += math.Sqrt(dist2[0]) + math.Sqrt(dist2[1]) + math.Sqrt(dist2[2])
			}
		}
		return nil
	})
	var total geom.Sum
	for _, sum := range sums {
		total.Add(sum)
	}
	return total.Value() / 2 * (1 - 0x1p-36), err
}

// Package proof makes certificates. Nothing here is trusted: each goes through the checker before it is handed out.
//
// The solver's own search cannot be written down, since it leans on rules and programs that the checker lacks. So a
// proof is made afterwards, from the optimum: the LP is solved over the edges that the checker finds, and where it
// falls short of the optimum, plain branching closes the gap.
package proof

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"sort"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/verify"
	"github.com/mwtcg/mwtcg/internal/verify/certificate"
)

const (
	// usualEdges is a little more than pass the diamond test for each of evenly spread points.
	usualEdges = 13
	// edgeBytes covers an edge here and in the certificate, and lpEdgeBytes an edge in the LP.
	edgeBytes, lpEdgeBytes = 8 + 2*certificate.DualBytes, 64
	// heldBytes covers a row of the input, its distinct point and its two triangles, here and in the result.
	heldBytes = 160
	mebibyte  = 1 << 20
	// treeRoom is enough for the trees of most sets.
	treeRoom = 16 * mebibyte
)

// Plan is what can be known of a proof before the points are solved.
type Plan struct {
	// Options are for the solver. Their ceiling leaves room for the plan.
	Options colgen.Options

	points  Points
	edges   []geom.Edge // nil unless the diamond theorem is assumed
	flat    bool
	ceiling int64
}

// Points are the distinct ones of some rows, in the order of their first rows.
type Points struct {
	Distinct []geom.Point
	// Index gives each first row its place in Distinct.
	Index []int32
}

// NewPoints merges repeated rows.
func NewPoints(rows []geom.Point) Points {
	p, seen := Points{Index: make([]int32, len(rows))}, make(map[geom.Point]bool, len(rows))
	for row, point := range rows {
		if !seen[point] {
			seen[point], p.Index[row], p.Distinct = true, int32(len(p.Distinct)), append(p.Distinct, point)
		}
	}
	return p
}

// Triangles returns a copy of triangles that name first rows, by the distinct points.
func (p Points) Triangles(byRows []geom.Triangle) []geom.Triangle {
	triangles := append([]geom.Triangle(nil), byRows...)
	arrays.Relabel(triangles, p.Index)
	return triangles
}

// NewPlan finds the edges that a proof must cover, and refuses with a [*colgen.MemoryError] if they do not fit. The
// rows must be finite, and at least one.
func NewPlan(ctx context.Context, rows []geom.Point, options colgen.Options) (*Plan, error) {
	p := &Plan{Options: options, points: NewPoints(rows), ceiling: cmp.Or(options.Memory, math.MaxInt64/4)}
	p.flat = verify.NewSites(p.points.Distinct).Flat
	n := int64(len(p.points.Distinct))
	// For a small set it is worth going on, so that the refusal can say what would do.
	if p.need(0) > p.ceiling && (n > 20_000 || p.flat || options.Maximize) {
		return nil, p.shortage(usualEdges * n)
	}
	if !p.flat && !options.Maximize {
		fitting := sort.Search(math.MaxInt32/2, func(edges int) bool { return p.need(int64(edges)+1) > p.ceiling })
		var err error
		p.edges, err = certificate.Survivors(ctx, p.points.Distinct, options.Workers, int64(fitting))
		if many, ok := errors.AsType[*certificate.TooManyError](err); ok {
			return nil, p.shortage(many.AtLeast)
		} else if err != nil {
			return nil, err
		}
	}
	if options.Memory > 0 {
		p.Options.Memory -= 8*int64(len(p.edges)) + 20*int64(len(rows))
	}
	return p, nil
}

// beside is the memory that the plan, the result and the certificate take while the LP is solved.
func (p *Plan) beside(edges int64) int64 {
	n, held := int64(len(p.points.Distinct)), heldBytes*int64(len(p.points.Index))
	if p.Options.Maximize && !p.flat {
		return held + 4*n*n
	}
	return held + edgeBytes*edges
}

// need is the least ceiling for a proof that needs no large tree.
func (p *Plan) need(edges int64) int64 {
	n := len(p.points.Distinct)
	lp := colgen.Options{Engine: p.Options.Engine, Maximize: p.Options.Maximize, Reduce: colgen.ReduceDiamond}
	least := colgen.LeastMemory(1, lp) + certificate.PointBytes*int64(n)
	if !p.flat {
		// The trees come after the LP, whose master is given room to grow to twice its usual size.
		least = max(least+3*contenderBytes*edges+treeRoom,
			colgen.LeastMemory(n, lp)+1024*int64(n)+lpEdgeBytes*max(0, edges-usualEdges*int64(n)),
			colgen.LeastMemory(n, p.Options))
	}
	return least + p.beside(edges)
}

func (p *Plan) shortage(edges int64) error {
	return &colgen.MemoryError{Ceiling: p.ceiling, Least: (p.need(edges)/mebibyte + 1) * mebibyte}
}

// Crowded returns the number of edges if they are so many that the proof will take far longer than the solve, and
// otherwise 0.
func (p *Plan) Crowded() int {
	if edges := len(p.edges); edges > 100_000 && edges > 8*usualEdges*len(p.points.Distinct) {
		return edges
	}
	return 0
}

// Prove returns a checked certificate that the result is optimal. If ctx ends first, it returns its error.
func (p *Plan) Prove(ctx context.Context, result *colgen.Result) (*certificate.Certificate, error) {
	points, triangles := p.points.Distinct, p.points.Triangles(result.Triangles)
	options, beside := p.Options, p.beside(int64(len(p.edges)))
	options.Memory = p.ceiling - beside
	c := certificate.NewListed(points)
	if !p.flat {
		renumbered := &colgen.Result{Summary: result.Summary, Triangles: triangles}
		lp, err := colgen.Relax(ctx, points, renumbered, p.edges, options)
		if short, ok := errors.AsType[*colgen.MemoryError](err); ok {
			return nil, &colgen.MemoryError{Ceiling: p.ceiling, Least: short.Least + (beside/mebibyte+1)*mebibyte}
		} else if err != nil {
			return nil, err
		}
		c = p.fromLP(triangles, lp)
	}
	c.Version, c.Maximize, c.Triangles = 2, result.Maximize, triangles
	if len(c.Solution) > 0 {
		options.Memory -= certificate.PointBytes * int64(len(points))
		if err := Branch(ctx, c, options); err != nil {
			return nil, err
		}
	}
	proved, err := c.Seal(ctx, options.Workers)
	switch {
	case err != nil:
		return nil, fmt.Errorf("it fails its own check: %w", err)
	case !proved.Optimal:
		return nil, fmt.Errorf("it proves only the bound %v, where the weight is %v", proved.OptimumBound, proved.Weight)
	}
	return c, nil
}

func (p *Plan) fromLP(triangles []geom.Triangle, lp *colgen.Relaxation) (c *certificate.Certificate) {
	if p.edges == nil {
		c = certificate.New(p.points.Distinct)
	} else {
		// A triangulation that is only within the tolerance of the optimum may have an edge that the test rules out.
		own := make([]geom.Edge, 0, 3*len(triangles))
		for _, t := range triangles {
			three := certificate.Sides(t)
			own = append(own, three[:]...)
		}
		c = certificate.NewListed(p.points.Distinct, p.edges, own)
		c.Diamond = true
	}
	for e, y := range lp.Duals {
		c.SetDual(e[0], e[1], y)
	}
	if c.Credits = lp.Credits; lp.Solution == nil {
		return c
	}
	place := make(map[geom.Triangle]int, len(triangles))
	for i, t := range triangles {
		place[arrays.LeastFirst(t)] = i
	}
	c.Kept = make([]bool, len(triangles))
	for _, f := range lp.Solution {
		if i, own := place[arrays.LeastFirst(f.Triangle)]; own && f.Value > 1-noise {
			c.Kept[i] = true
		} else {
			c.Solution = append(c.Solution, certificate.Fraction(f))
		}
	}
	return c
}

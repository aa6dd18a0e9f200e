// Package export builds the triangle formulation of a whole instance, for other solvers.
package export

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/lp/lpfile"
)

// Options chooses a formulation's variant.
type Options struct {
	Reduce   colgen.Reduction
	Maximize bool // implies ReduceNone
	Relax    bool // variables are not binary, only non-negative
	Workers  int  // 0 means all cores; the model does not depend on it

	Constraints colgen.Constraints
	Split       bool // segments that cross get a new point
}

func (o Options) reduction() colgen.Reduction {
	if o.Maximize {
		return colgen.ReduceNone
	}
	return o.Reduce
}

// Triangle returns the triangle formulation of the whole instance, whose objective is the weight.
//
// A fixed edge needs no row of its own kind. The balance rows make any solution cover the region once, and no candidate
// crosses a fixed edge, so the triangles on each of its sides total 1.
func Triangle(ctx context.Context, points []geom.Point, options Options) (*lpfile.Model, Counts, error) {
	c, err := survey(ctx, points, options, true)
	if err != nil {
		return nil, Counts{}, err
	}
	if c.set.Flat {
		return nil, Counts{}, fmt.Errorf("%w: the points make no triangle, so there is no model", colgen.ErrInput)
	}
	points = c.set.Extend(points)
	f := newFormulation(points, c)
	f.relax = options.Relax
	for _, e := range f.edges {
		if !(geom.Dist(points[e[0]], points[e[1]]) < math.MaxFloat64/4) {
			return nil, Counts{}, fmt.Errorf("%w: the coordinates are so large that a cost overflows", colgen.ErrInput)
		}
	}
	return &lpfile.Model{
		Name: "triangulation",
		Comments: []string{
			fmt.Sprintf("Triangle formulation of %d points, with reduction %v.", len(c.set.Points), options.reduction()),
			"t_i_j_k is the triangle on rows i, j, k of the input, counter-clockwise. Rows count from 0.",
			"hull_i_j covers a hull edge once; side_i_j balances the left of an inner edge against its right.",
		},
		Maximize: options.Maximize, NumRows: len(f.edges), Row: f.row, Columns: f.columns,
	}, c.Counts, nil
}

type formulation struct {
	points    []geom.Point
	triangles []geom.Triangle
	relax     bool
	edges     []geom.Edge // one to a row, sorted
	start     []int       // the first row whose edge starts at each point
	hull      []bool      // by row
}

func newFormulation(points []geom.Point, c *candidates) *formulation {
	f := &formulation{
		points: points, triangles: c.triangles,
		edges: make([]geom.Edge, 0, c.Edges), start: make([]int, len(points)+1), hull: make([]bool, c.Edges),
	}
	for e := range c.edges {
		f.edges = append(f.edges, e)
		f.start[e[0]+1]++
	}
	for v := range points {
		f.start[v+1] += f.start[v]
	}
	slices.SortFunc(f.edges, arrays.CompareEdges)
	slices.SortFunc(f.triangles, arrays.CompareTriangles)
	for _, e := range c.set.Rows(c.set.Outline()) {
		f.hull[f.rowOf(e[0], e[1])] = true
	}
	return f
}

func (f *formulation) rowOf(a, b int32) int {
	e := arrays.Undirected(a, b)
	lo, hi := f.start[e[0]], f.start[e[0]+1]
	i, _ := slices.BinarySearchFunc(f.edges[lo:hi], e[1], func(e geom.Edge, b int32) int { return int(e[1] - b) })
	return lo + i
}

func (f *formulation) row(i int) lpfile.Row {
	if f.hull[i] {
		return lpfile.Row{Name: name("hull", f.edges[i][:]), RHS: 1}
	}
	return lpfile.Row{Name: name("side", f.edges[i][:])}
}

func (f *formulation) columns(yield func(lpfile.Column) bool) {
	entries := make([]lpfile.Entry, 3)
	for _, t := range f.triangles {
		c := lpfile.Column{Name: name("t", t[:]), Upper: 1, Integer: !f.relax, Entries: entries}
		if f.relax {
			c.Upper = math.Inf(1) // the rows imply 1, and a bound would take a part of the duals
		}
		for i, a := range t {
			b := t[(i+1)%3]
			entries[i] = lpfile.Entry{Row: f.rowOf(a, b), Value: 1}
			cost := geom.Dist(f.points[a], f.points[b])
			if !f.hull[entries[i].Row] {
				if cost = float64(cost / 2); a > b {
					entries[i].Value = -1
				}
			}
			c.Cost += cost
		}
		if !yield(c) {
			return
		}
	}
}

func name(prefix string, rows []int32) string {
	text := append(make([]byte, 0, 48), prefix...)
	for _, v := range rows {
		text = strconv.AppendInt(append(text, '_'), int64(v), 10)
	}
	return string(text)
}

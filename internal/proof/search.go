package proof

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/verify/certificate"
)

const (
	// gapCost is what a zone's gap costs in its LP. It makes the engines' absolute tolerance negligible.
	gapCost = 1 << 12
	// penalty is the cost of breaking a decision. With that allowed no node is infeasible, so every leaf has duals.
	penalty = 1 << 18
	// noise is more than an LP engine's error in a value.
	noise = 1e-7
	// lineBytes covers a row or a column in either engine.
	lineBytes = 800
)

// errTooSmall means that a zone has a triangulation that costs less than its gap.
var errTooSmall = errors.New("the zone is too small")

// search is depth-first branching on the LP of a zone. Its rows say that the triangles round each point of the zone
// close up, and go round it once. Its costs are the reduced costs.
type search struct {
	*forest
	*zone
	model  lp.Model
	target float64 // the value that closes a node
	room   int64

	rows    []geom.Edge // the first rows: an edge from its lesser end, or a point twice
	rowOf   map[geom.Edge]int32
	left    [][]int32 // by row, the columns on the left of its edge
	levers  map[geom.Edge]lever
	columns int32

	path   []certificate.Decision
	leaves certificate.Tree
}

// lever is a row that sets a column equal to the total on the left of an edge, so that its bounds decide the edge.
type lever struct{ row, column int32 }

// search gives a zone its tree, which may leave some slack, or finds that it is too small.
func (f *forest) search(ctx context.Context, z *zone, slack float64, room int64) error {
	s := &search{
		forest: f, zone: z, target: gapCost * (1 - slack/z.gap), rowOf: map[geom.Edge]int32{}, levers: map[geom.Edge]lever{},
	}
	rows, columns := s.describe()
	if s.room = room - lineBytes*int64(len(rows)+len(columns)); s.room < 0 {
		return ErrMemory
	}
	var err error
	if s.model, err = f.engine(); err != nil {
		return err
	}
	defer s.model.Close()
	if err := errors.Join(s.model.AddRows(rows), s.model.AddColumns(columns)); err != nil {
		return err
	}
	if err = s.visit(ctx); err == nil {
		z.tree = s.leaves
	} else if errors.Is(err, errTooSmall) {
		return nil
	}
	return err
}

func (s *search) describe() (rows []lp.Row, columns []lp.Column) {
	row := func(e geom.Edge) int32 {
		if _, known := s.rowOf[e]; !known {
			total := 0.0
			if s.outline[e] || e[0] == e[1] && s.covered[e[0]] {
				total = 1
			} else if s.outline[geom.Edge{e[1], e[0]}] {
				total = -1
			}
			s.rowOf[e], s.rows, s.left = int32(len(rows)), append(s.rows, e), append(s.left, nil)
			rows = append(rows, lp.Row{Lower: total, Upper: total})
		}
		return s.rowOf[e]
	}
	for j, t := range s.triangles {
		column := lp.Column{Cost: t.Cost / s.gap * gapCost, Upper: math.Inf(1)}
		for _, e := range certificate.Sides(t.Triangle) {
			if !s.has(e[0]) && !s.has(e[1]) {
				continue
			}
			entry := lp.Entry{Index: row(arrays.Undirected(e[0], e[1])), Value: -1}
			if e[0] < e[1] {
				entry.Value, s.left[entry.Index] = 1, append(s.left[entry.Index], int32(j))
			}
			column.Entries = append(column.Entries, entry)
		}
		if v := certificate.Covered(s.Points, t.Triangle); s.has(v) {
			column.Entries = append(column.Entries, lp.Entry{Index: row(geom.Edge{v, v}), Value: 1})
		}
		columns = append(columns, column)
	}
	s.columns = int32(len(columns))
	return rows, columns
}

// visit adds the leaves below the present path.
func (s *search) visit(ctx context.Context) error {
	solution, err := s.model.Solve(ctx)
	switch {
	case err != nil:
		return err
	case solution.Status != lp.Optimal:
		return errors.New("the LP engine finds no optimum for a feasible node")
	case solution.Objective >= s.target:
		return s.addLeaf(solution.Dual)
	}
	e, found := s.choose(solution.Primal)
	switch {
	case !found && len(s.points) < len(s.Points):
		for j, t := range s.triangles {
			if solution.Primal[j] > noise && !s.owns(t.Triangle) {
				s.cheaper = append(s.cheaper, t.Triangle)
			}
		}
		return errTooSmall
	case !found: // the triangulation is a hair off the optimum, and the checker will say if that matters
		return s.addLeaf(solution.Dual)
	}
	if err := s.addLever(e); err != nil {
		return err
	}
	for _, fixed := range []bool{true, false} {
		s.path = append(s.path, certificate.Decision{Edge: e, Fixed: fixed})
		total := 0.0
		if fixed {
			total = 1
		}
		if err := s.hold(e, total, total); err != nil {
			return err
		}
		if err := s.visit(ctx); err != nil {
			return err
		}
		s.path = s.path[:len(s.path)-1]
	}
	return s.hold(e, -1, 2) // bounds that are never met, which leaves the lever's row no dual
}

func (s *search) hold(e geom.Edge, lower, upper float64) error {
	return s.model.SetBounds([]int32{s.levers[e].column}, []float64{lower}, []float64{upper})
}

func (s *search) addLever(e geom.Edge) error {
	if _, known := s.levers[e]; known {
		return nil
	}
	l, row := lever{int32(len(s.rows) + len(s.levers)), s.columns}, lp.Row{}
	for _, j := range s.left[s.rowOf[e]] {
		row.Entries = append(row.Entries, lp.Entry{Index: j, Value: 1})
	}
	s.levers[e], s.columns, s.room = l, s.columns+3, s.room-4*lineBytes
	if err := s.model.AddRows([]lp.Row{row}); err != nil {
		return err
	}
	less, more := []lp.Entry{{Index: l.row, Value: -1}}, []lp.Entry{{Index: l.row, Value: 1}}
	return s.model.AddColumns([]lp.Column{
		{Upper: 1, Entries: less},
		{Cost: penalty, Upper: math.Inf(1), Entries: less},
		{Cost: penalty, Upper: math.Inf(1), Entries: more},
	})
}

// choose returns the most fractional edge that is not decided. It prefers one that joins two pieces of the whole edges,
// since the LP of a polygon without holes is integral.
func (s *search) choose(primal []float64) (best geom.Edge, found bool) {
	// The points outside count as one, after the zone's own.
	local := func(v int32) int32 {
		if i, found := slices.BinarySearch(s.points, v); found {
			return int32(i)
		}
		return int32(len(s.points))
	}
	values, whole := make([]float64, len(s.rows)), &geom.Face{Points: make([]geom.Point, len(s.points)+1)}
	for i, e := range s.rows {
		for _, j := range s.left[i] {
			values[i] += primal[j]
		}
		if values[i] > 1-noise || s.outline[geom.Edge{e[1], e[0]}] {
			whole.Boundary = append(whole.Boundary, geom.Edge{local(e[0]), local(e[1])})
		}
	}
	piece, bestScore := whole.Pieces(), 0.0
	for i, e := range s.rows {
		score := min(values[i], 1-values[i])
		if score < noise || slices.ContainsFunc(s.path, func(d certificate.Decision) bool { return d.Edge == e }) {
			continue
		}
		if piece[local(e[0])] != piece[local(e[1])] {
			score++
		}
		if score > bestScore+noise {
			best, bestScore = e, score
		}
	}
	return best, bestScore > 0
}

func (s *search) addLeaf(duals []float64) error {
	leaf, unit := certificate.Leaf{Decisions: slices.Clone(s.path)}, s.gap/gapCost
	for i, d := range s.path {
		leaf.Decisions[i].Value = duals[s.levers[d.Edge].row] * unit
	}
	for i, e := range s.rows {
		if duals[i] != 0 {
			leaf.Duals = append(leaf.Duals, certificate.Dual{Edge: e, Value: duals[i] * unit})
		}
	}
	if s.leaves, s.room = append(s.leaves, leaf), s.room-treeBytes(leaf); s.room < 0 {
		return fmt.Errorf("after %d leaves, %w", len(s.leaves), ErrMemory)
	}
	return nil
}

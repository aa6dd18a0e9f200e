package lptest

import (
	"math"
	"math/rand/v2"

	"github.com/mwtcg/mwtcg/internal/lp"
)

// General returns the life of a sparse LP with every kind of row and column: the first edit makes it, and each of the
// others adds cuts, adds columns, or changes costs or bounds. Most stages have an optimum, but not all. Even seeds give
// small integers, which are degenerate, and odd seeds real numbers.
func General(seed uint64, rows, columns, edits int) []Edit {
	g := general{Rand: rand.New(rand.NewPCG(seed, 2)), integers: seed%2 == 0}
	life := []Edit{{Rows: g.rows(rows)}}
	life[0].Columns = g.columns(columns)
	for i := range life[0].Rows {
		g.surround(&life[0].Rows[i], i)
	}
	for range edits {
		var e Edit
		switch count := 1 + g.IntN(1+columns/8); g.IntN(4) {
		case 0:
			e.Rows = g.rows(count)
		case 1:
			e.Columns = g.columns(count)
		case 2:
			for range count {
				j := g.IntN(len(g.x))
				e.CostColumns, e.Costs = append(e.CostColumns, int32(j)), append(e.Costs, g.number())
			}
		default:
			for range count {
				j := g.IntN(len(g.x))
				lower, upper := g.interval(g.x[j] + float64(g.IntN(8)/7))
				e.BoundColumns = append(e.BoundColumns, int32(j))
				e.Lower, e.Upper = append(e.Lower, lower), append(e.Upper, upper)
			}
		}
		life = append(life, e)
	}
	return life
}

// general plants a feasible point and a feasible dual, which keep the model solvable until edits upset them.
type general struct {
	*rand.Rand
	integers       bool
	x, activity, y []float64
	built          bool
}

// number is a multiple of a power of two, so that the planted point satisfies redundant equalities exactly.
func (g *general) number() float64 {
	if g.integers {
		return float64(g.IntN(5) - 2)
	}
	return float64(g.IntN(8193)-4096) / 1024
}

func (g *general) entries(size int) []lp.Entry {
	var entries []lp.Entry
	for i := g.IntN(1 + size/3); i < size; i += 1 + g.IntN(1+size/2) {
		entries = append(entries, lp.Entry{Index: int32(i), Value: g.number()})
	}
	return entries
}

// interval returns bounds of a random kind around a value.
func (g *general) interval(value float64) (lower, upper float64) {
	lower, upper = value-math.Abs(g.number()), value+math.Abs(g.number())
	switch g.IntN(12) {
	case 0:
		return math.Inf(-1), math.Inf(1)
	case 1, 2:
		return value, value
	case 3, 4, 5:
		return lower, math.Inf(1)
	case 6:
		return math.Inf(-1), upper
	}
	return lower, upper
}

// price returns a dual, or a reduced cost, of a sign that the bounds allow.
func (g *general) price(lower, upper float64) float64 {
	price := g.number()
	if price > 0 && math.IsInf(lower, -1) || price < 0 && math.IsInf(upper, 1) {
		return 0
	}
	return price
}

// rows makes rows whose bounds surround the planted point, or, before there are columns, surround 0.
func (g *general) rows(count int) []lp.Row {
	rows := make([]lp.Row, count)
	for i := range rows {
		r, activity, y := &rows[i], 0.0, 0.0
		r.Entries = g.entries(len(g.x))
		for _, e := range r.Entries {
			activity += e.Value * g.x[e.Index]
		}
		r.Lower, r.Upper = g.interval(activity)
		if !g.built {
			y = g.price(r.Lower, r.Upper)
		}
		g.activity, g.y = append(g.activity, activity), append(g.y, y)
	}
	return rows
}

// surround moves the bounds of row i, made before the columns, to the planted point.
func (g *general) surround(r *lp.Row, i int) {
	r.Lower += g.activity[i]
	r.Upper += g.activity[i]
}

func (g *general) columns(count int) []lp.Column {
	columns := make([]lp.Column, count)
	for j := range columns {
		c, x := &columns[j], 0.0
		if !g.built {
			x = g.number()
		}
		c.Entries = g.entries(len(g.y))
		c.Lower, c.Upper = g.interval(x)
		c.Cost = g.price(c.Lower, c.Upper)
		for _, e := range c.Entries {
			c.Cost += e.Value * g.y[e.Index]
			g.activity[e.Index] += e.Value * x
		}
		g.x = append(g.x, x)
	}
	g.built = true
	return columns
}

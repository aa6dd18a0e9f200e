// Package poly reads the segments and holes that follow the nodes in Triangle's .poly format.
package poly

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/input/format"
	"github.com/mwtcg/mwtcg/internal/input/lex"
	"github.com/mwtcg/mwtcg/internal/input/table/sheet"
)

// kinds are what Triangle's .poly format adds to .node. Each is a count, and so many rows that start with an id.
var kinds = [...]struct {
	name         string
	fewest, most int // cells in a row
}{{"segments", 3, 4}, {"holes", 3, 3}, {"regions", 4, 5}}

// Sections follows those sections.
type Sections struct {
	*format.Builder
	Numbers *sheet.Decimals
	Columns []int   // of x and y
	First   float64 // the id of the first node
	Astray  bool    // the others do not count on from it

	begun       int // sections
	count, rows int // of the latest
	line        int
	fence       []geom.Edge
	holes       []geom.Point
}

// withoutComment returns the cells before any #.
func withoutComment(row *sheet.Record) [][]byte {
	i := slices.IndexFunc(row.Cells, func(cell []byte) bool { return bytes.IndexByte(cell, '#') >= 0 })
	if i < 0 {
		return row.Cells
	}
	if before, _, _ := bytes.Cut(row.Cells[i], []byte{'#'}); len(before) > 0 {
		return append(row.Cells[:i:i], before)
	}
	return row.Cells[:i]
}

// LacksNodes recognises a .poly file that counts no nodes, and then its segments.
func LacksNodes(rows []sheet.Record) bool {
	if len(rows) < 3 {
		return false
	}
	counts := func(i int) []int { return sheet.WholeCells(&sheet.Record{Cells: withoutComment(&rows[i])}) }
	nodes, segments := counts(0), counts(1)
	return len(nodes) == 4 && nodes[0] == 0 && nodes[1] == 2 && len(segments) == 2 && len(counts(2)) == 3+segments[1]
}

// Starts reports whether a row after the nodes counts segments, and says whether they have markers.
func Starts(row *sheet.Record) bool {
	counts := sheet.WholeCells(&sheet.Record{Cells: withoutComment(row)})
	return len(counts) == 1 || len(counts) == 2 && counts[1] <= 1
}

// Row takes the next row.
func (p *Sections) Row(row *sheet.Record) *format.Error {
	cells := withoutComment(row)
	if p.rows == p.count {
		counts := sheet.WholeCells(&sheet.Record{Cells: cells})
		if p.begun == len(kinds) || len(counts) == 0 || len(counts) > 1 && p.begun > 0 {
			return format.Errorf(row.Line, "more follows the %d %s that line %d promises",
				p.count, kinds[p.begun-1].name, p.line)
		}
		p.begun, p.count, p.rows, p.line = p.begun+1, counts[0], 0, row.Line
		return nil
	}
	section := kinds[p.begun-1]
	if len(cells) < section.fewest || len(cells) > section.most {
		return format.Errorf(row.Line, "line %d promises %d %s, and each takes %d numbers, but found %d",
			p.line, p.count, section.name, section.fewest, len(cells))
	}
	p.rows++
	p.Found++
	switch {
	case p.Mode == format.Ignore:
	case p.rows/8 > p.Points.Limit:
		return format.Errorf(row.Line, "the %s are too many for the memory", section.name)
	case section.name == "segments":
		return p.segment(row.Line, cells[1:3])
	case section.name == "holes":
		hole := sheet.Record{Cells: cells}
		x, badX := p.Numbers.Parse(row.Line, hole.Cell(p.Columns[0]))
		y, badY := p.Numbers.Parse(row.Line, hole.Cell(p.Columns[1]))
		p.holes = append(p.holes, geom.Point{X: x, Y: y})
		return cmp.Or(badX, badY)
	}
	return nil
}

func (p *Sections) segment(line int, ends [][]byte) *format.Error {
	if p.Astray || p.First != 0 && p.First != 1 {
		return format.Errorf(line, "segments need the nodes to be numbered in order, from 0 or from 1")
	}
	var e geom.Edge
	for i, cell := range ends {
		v := sheet.Roughly(cell) - p.First
		if !sheet.IsWhole(v) || v >= float64(p.Points.Len) {
			return format.Errorf(line, "a segment ends at %s, but the nodes are %v to %v",
				lex.Quote(cell), p.First, int(p.First)+p.Points.Len-1)
		}
		e[i] = int32(v)
	}
	p.fence = append(p.fence, e)
	return nil
}

// End checks the counts, and gives the builder the region.
func (p *Sections) End() *format.Error {
	switch {
	case p.rows < p.count:
		return format.Errorf(p.line, "the line promises %d %s, but the file has %d",
			p.count, kinds[p.begun-1].name, p.rows)
	case len(p.fence) > 0 && p.begun < 2:
		return format.Errorf(0, "the count of holes is missing after the segments; the file may be cut short")
	case len(p.fence) > 0:
		p.Region().Fence, p.Region().Holes = p.fence, p.holes
	}
	return nil
}

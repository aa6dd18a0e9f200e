package table

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/input/format"
	"github.com/mwtcg/mwtcg/internal/input/lex"
)

// polySections are what Triangle's .poly format adds to .node. Each is a count, and so many rows that start with an id.
var polySections = [...]struct {
	name         string
	fewest, most int // cells in a row
}{{"segments", 3, 4}, {"holes", 3, 3}, {"regions", 4, 5}}

// poly follows those sections.
type poly struct {
	begun       int // sections
	count, rows int // of the latest
	line        int
	fence       []geom.Edge
	holes       []geom.Point
}

// withoutComment returns the cells before any #.
func withoutComment(row *record) [][]byte {
	i := slices.IndexFunc(row.cells, func(cell []byte) bool { return bytes.IndexByte(cell, '#') >= 0 })
	if i < 0 {
		return row.cells
	}
	if before, _, _ := bytes.Cut(row.cells[i], []byte{'#'}); len(before) > 0 {
		return append(row.cells[:i:i], before)
	}
	return row.cells[:i]
}

// lacksNodes recognises a .poly file that counts no nodes, and then its segments.
func (s *sample) lacksNodes() bool {
	if len(s.rows) < 3 {
		return false
	}
	counts := func(i int) []int { return wholeCells(&record{cells: withoutComment(&s.rows[i])}) }
	nodes, segments := counts(0), counts(1)
	return len(nodes) == 4 && nodes[0] == 0 && nodes[1] == 2 && len(segments) == 2 && len(counts(2)) == 3+segments[1]
}

// startsPoly reports whether a row after the nodes counts segments, and says whether they have markers.
func (t *table) startsPoly(row *record) bool {
	counts := wholeCells(&record{cells: withoutComment(row)})
	return t.node && t.edges.Len == 0 && (len(counts) == 1 || len(counts) == 2 && counts[1] <= 1)
}

func (t *table) polyRow(row *record) *format.Error {
	p, cells := t.poly, withoutComment(row)
	if p.rows == p.count {
		counts := wholeCells(&record{cells: cells})
		if p.begun == len(polySections) || len(counts) == 0 || len(counts) > 1 && p.begun > 0 {
			return format.Errorf(row.line, "more follows the %d %s that line %d promises",
				p.count, polySections[p.begun-1].name, p.line)
		}
		p.begun, p.count, p.rows, p.line = p.begun+1, counts[0], 0, row.line
		return nil
	}
	section := polySections[p.begun-1]
	if len(cells) < section.fewest || len(cells) > section.most {
		return format.Errorf(row.line, "line %d promises %d %s, and each takes %d numbers, but found %d",
			p.line, p.count, section.name, section.fewest, len(cells))
	}
	p.rows++
	t.Found++
	switch {
	case t.Mode == format.Ignore:
	case p.rows/8 > t.Points.Limit:
		return format.Errorf(row.line, "the %s are too many for the memory", section.name)
	case section.name == "segments":
		return t.polySegment(row.line, cells[1:3])
	case section.name == "holes":
		hole := record{cells: cells}
		x, badX := t.numbers.parse(row.line, hole.cell(t.columns[0]))
		y, badY := t.numbers.parse(row.line, hole.cell(t.columns[1]))
		p.holes = append(p.holes, geom.Point{X: x, Y: y})
		return cmp.Or(badX, badY)
	}
	return nil
}

func (t *table) polySegment(line int, ends [][]byte) *format.Error {
	if t.nodesAstray || t.firstNode != 0 && t.firstNode != 1 {
		return format.Errorf(line, "segments need the nodes to be numbered in order, from 0 or from 1")
	}
	var e geom.Edge
	for i, cell := range ends {
		v := roughly(cell) - t.firstNode
		if !isWhole(v) || v >= float64(t.Points.Len) {
			return format.Errorf(line, "a segment ends at %s, but the nodes are %v to %v",
				lex.Quote(cell), t.firstNode, int(t.firstNode)+t.Points.Len-1)
		}
		e[i] = int32(v)
	}
	t.poly.fence = append(t.poly.fence, e)
	return nil
}

func (t *table) endPoly() *format.Error {
	switch p := t.poly; {
	case p.rows < p.count:
		return format.Errorf(p.line, "the line promises %d %s, but the file has %d",
			p.count, polySections[p.begun-1].name, p.rows)
	case len(p.fence) > 0 && p.begun < 2:
		return format.Errorf(0, "the count of holes is missing after the segments; the file may be cut short")
	case len(p.fence) > 0:
		t.Region().Fence, t.Region().Holes = p.fence, p.holes
	}
	return nil
}

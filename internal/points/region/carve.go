package region

import (
	"errors"
	"fmt"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
)

// carve keeps the cells that lie in every region.
func (s *sweep) carve(regions []Region, layout *Layout) error {
	out, fence := make([]bool, len(s.cells)), int32(0)
	for i, r := range regions {
		in := s.covered(fence+1, len(r.Polygons))
		if err := s.enclose(in, fence, int32(i)); err != nil {
			return err
		}
		for cell := range out {
			out[cell] = out[cell] || !in[s.cells.Root(int32(cell))]
		}
		fence += 1 + int32(len(r.Polygons))
	}
	layout.Outside = slices.Repeat([]bool{true}, len(s.points))
	for _, p := range s.pieces {
		if !out[p.above] {
			layout.Walls = append(layout.Walls, geom.Edge{p.from, p.to})
		}
		if !out[p.below] {
			layout.Walls = append(layout.Walls, geom.Edge{p.to, p.from})
		}
	}
	for _, e := range layout.Walls {
		layout.Outside[e[0]] = false
	}
	// Each triangle lies just above or just below its middle corner.
	for i, cells := range s.beside {
		for _, cell := range cells {
			if !out[cell] {
				layout.Triangles, layout.Outside[s.sites[i].id] = layout.Triangles+1, false
			}
		}
	}
	switch {
	case layout.Triangles > 0:
		return nil
	case len(regions) > 1:
		return errors.New("the region is empty: its outlines have no area in common")
	}
	return errors.New("the region is empty: its outline encloses no area; --constraints ignore takes the points alone")
}

// covered marks the cells in any of so many polygons, by their roots. It walks from the unbounded cell, and passes in
// or out of a polygon at each of its sides.
func (s *sweep) covered(first int32, polygons int) []bool {
	sides := arrays.Group(int32(len(s.cells)), func(add func(cell, piece int32)) {
		for i, p := range s.pieces {
			add(s.cells.Root(p.below), int32(i))
			add(s.cells.Root(p.above), int32(i))
		}
	})
	in, seen, within, count := make([]bool, len(s.cells)), make([]bool, len(s.cells)), make([]int, polygons), 0
	cross := func(p *piece) {
		for _, owner := range p.owners {
			if k := int(owner - first); k >= 0 && k < polygons {
				count, within[k] = count+1-2*within[k], 1-within[k]
			}
		}
	}
	var walk func(cell int32)
	walk = func(cell int32) {
		in[cell], seen[cell] = count > 0, true
		for _, i := range sides(cell) {
			p := &s.pieces[i]
			if other := s.cells.Root(p.below) ^ s.cells.Root(p.above) ^ cell; !seen[other] {
				cross(p)
				walk(other)
				cross(p)
			}
		}
	}
	walk(0)
	return in
}

// enclose also marks the cells that the fence of a region encloses.
func (s *sweep) enclose(in []bool, fence, region int32) error {
	fields := slices.Clone(s.cells)
	for _, p := range s.pieces {
		if !slices.Contains(p.owners, fence) {
			fields.Unite(p.below, p.above)
		}
	}
	for i, hit := range s.struck {
		if hole := s.holes[i]; hole.id == region && slices.Contains(hit.owners, fence) {
			return fmt.Errorf("the point of a hole, (%s), lies on a segment; move it inside", coordinates(hole.Point))
		} else if hole.id == region {
			fields.Unite(0, hit.cell)
		}
	}
	for cell := range in {
		in[cell] = in[cell] || fields.Root(int32(cell)) != 0
	}
	return nil
}

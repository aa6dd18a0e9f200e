package main

import (
	"image/color"
	"maps"
	"slices"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/output/draw"
)

type valuedTriangle struct {
	Triangle geom.Triangle `json:"triangle"`
	Value    float64       `json:"value"`
}

type valuedEdge struct {
	Edge  geom.Edge `json:"edge"`
	Value float64   `json:"value"`
}

// solutionParts holds what is fractional in a solution of the LP, and its whole edges.
type solutionParts struct {
	triangles []valuedTriangle
	edges     []valuedEdge
	whole     []geom.Edge
}

func isIntegral(v *colgen.Verdict) bool { return v.Integral != nil && *v.Integral }

// noise is more than an LP engine's error.
const noise = 1e-7

func splitSolution(solution []colgen.Fraction) *solutionParts {
	var triangles []valuedTriangle
	left := map[geom.Edge]float64{} // the total on the left of each directed edge
	for _, f := range solution {
		if f.Value < noise {
			continue
		}
		if f.Value < 1-noise {
			triangles = append(triangles, valuedTriangle(f))
		}
		for i, a := range f.Triangle {
			left[geom.Edge{a, f.Triangle[(i+1)%3]}] += f.Value
		}
	}
	values := map[geom.Edge]float64{}
	for e, total := range left {
		e = geom.Edge{min(e[0], e[1]), max(e[0], e[1])}
		values[e] = max(values[e], total) // the sides agree, but a hull edge has only one
	}
	s := splitEdges(values)
	s.triangles = triangles
	return s
}

func splitEdges(values map[geom.Edge]float64) *solutionParts {
	s := new(solutionParts)
	for _, e := range slices.SortedFunc(maps.Keys(values), arrays.CompareEdges) {
		if values[e] < 1-noise {
			s.edges = append(s.edges, valuedEdge{e, values[e]})
		} else {
			s.whole = append(s.whole, e)
		}
	}
	return s
}

// drawVerdict shows an optimum of the LP: whole edges solid, and fractional ones dashed over their shaded triangles.
func drawVerdict(points []geom.Point, v *colgen.Verdict, s *solutionParts) *draw.Scene {
	if isIntegral(v) { // with ties, the LP's own solution may still be fractional
		s = &solutionParts{whole: slices.Collect(v.Result.Edges())}
	}
	var shaded []geom.Triangle
	for _, t := range s.triangles {
		shaded = append(shaded, t.Triangle)
	}
	var dashed []geom.Edge
	for _, e := range s.edges {
		dashed = append(dashed, e.Edge)
	}
	dots := make([]int32, len(points))
	for i := range dots {
		dots[i] = int32(i)
	}
	scene := &draw.Scene{Points: points}
	ink, width := color.RGBA{0x22, 0x22, 0x22, 0xff}, scene.Stroke()
	scene.Layers = []draw.Layer{
		{Color: color.RGBA{0xfd, 0xf0, 0xe6, 0xff}, Triangles: slices.Values(shaded)},
		{Color: color.RGBA{0xd5, 0x4e, 0x00, 0xff}, Width: width, Dashed: true, Segments: slices.Values(dashed)},
		{Color: ink, Width: width, Segments: slices.Values(s.whole)},
		{Color: ink, Width: 3.5 * width, Dots: slices.Values(dots)},
	}
	return scene
}

package integrality

import (
	"image/color"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/output"
	"github.com/mwtcg/mwtcg/internal/output/draw"
)

// Scene shows an optimum of the LP: whole edges solid, and fractional ones dashed over their shaded triangles.
func (f *Finding) Scene(points []geom.Point) *draw.Scene {
	whole := slices.Values(f.whole)
	if f.isIntegral() {
		whole = f.Result.Edges()
	}
	var shaded []geom.Triangle
	for _, t := range f.Triangles {
		shaded = append(shaded, t.Triangle)
	}
	var dashed []geom.Edge
	for _, e := range f.Edges {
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
		{Color: ink, Width: width, Segments: whole},
	}
	scene.Layers = append(scene.Layers, output.RequiredLayers(f.Result, width)...)
	scene.Layers = append(scene.Layers, draw.Layer{Color: ink, Width: 3.5 * width, Dots: slices.Values(dots)})
	return scene
}

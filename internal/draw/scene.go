// Package draw renders layers of segments, filled triangles and dots as SVG or PNG. It streams the layers, so its
// memory depends only on the picture's size.
package draw

import (
	"cmp"
	"image/color"
	"io"
	"iter"
	"math"
	"path/filepath"
	"strings"

	"github.com/mwtcg/mwtcg/geom"
)

// Scene is a picture on white, fitted to its points, with y upwards.
type Scene struct {
	Points []geom.Point
	// Layers are painted in order.
	Layers []Layer
	// Size is the longer side in pixels; 0 means 1000.
	Size int
}

// Layer holds shapes of one colour, by their indices in the scene's points. Any of the sequences may be nil.
type Layer struct {
	Color color.RGBA // opaque
	// Width is that of a segment, and the diameter of a dot, in pixels.
	Width     float64
	Dashed    bool
	Triangles iter.Seq[geom.Triangle]
	Segments  iter.Seq[geom.Edge]
	Dots      iter.Seq[int32]
}

// Renderer returns the method for a path that ends in .svg or .png, and nil for any other.
func Renderer(path string) func(*Scene, io.Writer) error {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".svg":
		return (*Scene).WriteSVG
	case ".png":
		return (*Scene).WritePNG
	}
	return nil
}

// Stroke returns a width for segments that leaves space between so many points.
func (s *Scene) Stroke() float64 {
	return min(2, float64(s.size())/math.Sqrt(float64(len(s.Points)+1))/12)
}

func (s *Scene) size() int { return cmp.Or(s.Size, 1000) }

// dashes returns the length of a dash and of the gap after it.
func (l *Layer) dashes() (on, off float64) { return 4 * max(l.Width, 0.75), 3 * max(l.Width, 0.75) }

// each ranges over a sequence that may be nil.
func each[T any](items iter.Seq[T]) iter.Seq[T] {
	if items == nil {
		return func(func(T) bool) {}
	}
	return items
}

// frame maps points to pixels.
type frame struct {
	points        []geom.Point
	width, height int
	shrink        float64 // 1, or less if the extent would overflow
	left, top     float64
	extent        float64
	margin, inner float64
}

func (s *Scene) frame() *frame {
	f := &frame{points: s.Points, shrink: 1, margin: math.Ceil(float64(s.size()) / 50)}
	var low, high geom.Point
	for i, p := range s.Points {
		if i == 0 {
			low, high = p, p
		}
		low, high = geom.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, geom.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	if math.IsInf(max(high.X-low.X, high.Y-low.Y), 0) {
		f.shrink = 0.25
	}
	f.left, f.top = low.X*f.shrink, high.Y*f.shrink
	across, down := high.X*f.shrink-f.left, f.top-low.Y*f.shrink
	f.extent, f.inner = cmp.Or(max(across, down), 1), float64(s.size())-2*f.margin
	f.width, f.height = int(math.Ceil(f.pixels(across)+f.margin)), int(math.Ceil(f.pixels(down)+f.margin))
	return f
}

func (f *frame) pixels(offset float64) float64 { return f.margin + offset/f.extent*f.inner }

func (f *frame) at(v int32) geom.Point {
	p := f.points[v]
	return geom.Point{X: f.pixels(p.X*f.shrink - f.left), Y: f.pixels(f.top - p.Y*f.shrink)}
}

package draw

import (
	"image"
	"image/color"
	"image/png"
	"io"
	"slices"
)

// shades is the number of steps from bare to covered. More would only make the file larger.
const shades = 16

// WritePNG writes the scene as PNG.
func (s *Scene) WritePNG(w io.Writer) error { return s.writePNG(w, s.frame()) }

func (s *Scene) writePNG(w io.Writer, f *frame) error {
	picture := image.NewPaletted(image.Rect(0, 0, f.width, f.height), s.palette())
	m := &mask{f.width, f.height, make([]float32, f.width*f.height)}
	for _, l := range s.Layers {
		for ring := range f.polygons(&l) {
			m.fill(ring)
		}
		for ends := range f.segments(&l) {
			m.segment(ends[0], ends[1], &l)
		}
		for p := range f.dots(&l) {
			m.dot(p, l.Width)
		}
		paint(picture, m.cover, l.Color)
		clear(m.cover)
	}
	return png.Encode(w, picture)
}

// palette holds white first, then the layers' colours, then blends of every pair.
func (s *Scene) palette() color.Palette {
	const room = 256
	palette := color.Palette{color.RGBA{0xff, 0xff, 0xff, 0xff}}
	for _, l := range s.Layers {
		if len(palette) < room && !slices.Contains(palette, color.Color(l.Color)) {
			palette = append(palette, l.Color)
		}
	}
	inks := len(palette)
	steps := min(shades, 1+(room-inks)/max(1, inks*(inks-1)/2))
	for i := range inks {
		for j := range i {
			for step := 1; step < steps; step++ {
				palette = append(palette, blend(palette[j], palette[i], float64(step)/float64(steps)))
			}
		}
	}
	return palette
}

func blend(under, over color.Color, share float64) color.RGBA {
	a, b := under.(color.RGBA), over.(color.RGBA)
	mix := func(a, b uint8) uint8 { return uint8(float64(a) + share*(float64(b)-float64(a)) + 0.5) }
	return color.RGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), 0xff}
}

// paint blends a colour into each pixel, as far as it is covered.
func paint(picture *image.Paletted, cover []float32, ink color.RGBA) {
	var next [256][shades + 1]uint8
	for old, under := range picture.Palette {
		for shade := range shades + 1 {
			next[old][shade] = uint8(picture.Palette.Index(blend(under, ink, float64(shade)/shades)))
		}
	}
	for i, c := range cover {
		picture.Pix[i] = next[picture.Pix[i]][int(min(c, 1)*shades+0.5)]
	}
}

package draw

import (
	"image"
	"image/color"
	"image/png"
	"io"
	"math"

	"github.com/mwtcg/mwtcg/geom"
)

// WritePNG writes the scene as PNG.
func (s *Scene) WritePNG(w io.Writer) error {
	f := s.frame()
	picture := image.NewRGBA(image.Rect(0, 0, f.width, f.height))
	for i := range picture.Pix {
		picture.Pix[i] = 0xff
	}
	m := &mask{f.width, f.height, make([]float32, f.width*f.height)}
	for _, l := range s.Layers {
		for t := range each(l.Triangles) {
			m.triangle([3]geom.Point{f.at(t[0]), f.at(t[1]), f.at(t[2])})
		}
		for e := range each(l.Segments) {
			m.segment(f.at(e[0]), f.at(e[1]), &l)
		}
		for v := range each(l.Dots) {
			m.dot(f.at(v), l.Width)
		}
		m.paint(picture, l.Color)
	}
	return png.Encode(w, picture)
}

// mask holds how much of each pixel a layer covers. Shapes finer than a pixel add up to a shade.
type mask struct {
	width, height int
	cover         []float32
}

func (m *mask) add(x, y int, cover float64) {
	if x >= 0 && x < m.width && y >= 0 && y < m.height && cover > 0 {
		m.cover[y*m.width+x] += float32(cover)
	}
}

// overlap returns how much of the pixel from i to i+1 lies between lo and hi.
func overlap(i int, lo, hi float64) float64 { return max(0, min(hi, float64(i+1))-max(lo, float64(i))) }

// segment walks along the longer axis, and covers a span across it at each pixel.
func (m *mask) segment(a, b geom.Point, l *Layer) {
	add := m.add
	if math.Abs(b.Y-a.Y) > math.Abs(b.X-a.X) {
		a, b = geom.Point{X: a.Y, Y: a.X}, geom.Point{X: b.Y, Y: b.X}
		add = func(x, y int, cover float64) { m.add(y, x, cover) }
	}
	if a.X > b.X {
		a, b = b, a
	} else if a.X == b.X {
		return
	}
	slope := (b.Y - a.Y) / (b.X - a.X)
	stretch := math.Sqrt(1 + slope*slope)
	on, off := l.dashes()
	for x := int(a.X); float64(x) < b.X; x++ {
		along := (max(a.X, float64(x))+min(b.X, float64(x+1)))/2 - a.X
		if l.Dashed && math.Mod(along*stretch, on+off) > on {
			continue
		}
		lo := a.Y + slope*along - l.Width*stretch/2
		hi := lo + l.Width*stretch
		for y := int(lo); float64(y) < hi; y++ {
			add(x, y, overlap(x, a.X, b.X)*overlap(y, lo, hi))
		}
	}
}

func (m *mask) dot(p geom.Point, diameter float64) {
	r := diameter / 2
	if diameter < 1 {
		m.add(int(p.X), int(p.Y), math.Pi*r*r)
		return
	}
	for y := int(p.Y - r); float64(y) < p.Y+r; y++ {
		for x := int(p.X - r); float64(x) < p.X+r; x++ {
			m.add(x, y, r+0.5-math.Hypot(float64(x)+0.5-p.X, float64(y)+0.5-p.Y))
		}
	}
}

// triangle covers its span along the middle of each row, so that neighbours leave no seam.
func (m *mask) triangle(t [3]geom.Point) {
	for y := int(min(t[0].Y, t[1].Y, t[2].Y)); float64(y) < max(t[0].Y, t[1].Y, t[2].Y); y++ {
		lo, hi, middle := float64(m.width), 0.0, float64(y)+0.5
		for i, a := range t {
			if b := t[(i+1)%3]; (a.Y <= middle) != (b.Y <= middle) {
				x := a.X + (b.X-a.X)*(middle-a.Y)/(b.Y-a.Y)
				lo, hi = min(lo, x), max(hi, x)
			}
		}
		for x := int(lo); float64(x) < hi; x++ {
			m.add(x, y, overlap(x, lo, hi))
		}
	}
}

// paint blends a colour into the picture, and clears the mask.
func (m *mask) paint(picture *image.RGBA, c color.RGBA) {
	for i, cover := range m.cover {
		for k, ink := range [...]uint8{c.R, c.G, c.B} {
			old := float32(picture.Pix[4*i+k])
			picture.Pix[4*i+k] = uint8(old + min(cover, 1)*(float32(ink)-old) + 0.5)
		}
	}
	clear(m.cover)
}

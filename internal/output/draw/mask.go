package draw

import (
	"math"

	"github.com/mwtcg/mwtcg/geom"
)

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
	steep := math.Abs(b.Y-a.Y) > math.Abs(b.X-a.X)
	if steep {
		a, b = geom.Point{X: a.Y, Y: a.X}, geom.Point{X: b.Y, Y: b.X}
	}
	if a.X > b.X {
		a, b = b, a
	} else if a.X == b.X {
		return
	}
	slope := (b.Y - a.Y) / (b.X - a.X)
	stretch := math.Sqrt(1 + slope*slope)
	span := l.widthOf(a, b) * stretch
	on, off := l.dashes()
	for x := int(a.X); float64(x) < b.X; x++ {
		along := (max(a.X, float64(x))+min(b.X, float64(x+1)))/2 - a.X
		if l.Dashed && math.Mod(along*stretch, on+off) > on {
			continue
		}
		lo := a.Y + slope*along - span/2
		hi := lo + span
		for y := int(lo); float64(y) < hi; y++ {
			if cover := overlap(x, a.X, b.X) * overlap(y, lo, hi); steep {
				m.add(y, x, cover)
			} else {
				m.add(x, y, cover)
			}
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

// fill covers a convex polygon's span along the middle of each row, so that neighbours leave no seam.
func (m *mask) fill(ring []geom.Point) {
	top, bottom := ring[0].Y, ring[0].Y
	for _, p := range ring {
		top, bottom = min(top, p.Y), max(bottom, p.Y)
	}
	for y := int(top); float64(y) < bottom; y++ {
		lo, hi, middle := float64(m.width), 0.0, float64(y)+0.5
		for i, a := range ring {
			if b := ring[(i+1)%len(ring)]; (a.Y <= middle) != (b.Y <= middle) {
				x := a.X + (b.X-a.X)*(middle-a.Y)/(b.Y-a.Y)
				lo, hi = min(lo, x), max(hi, x)
			}
		}
		for x := int(lo); float64(x) < hi; x++ {
			m.add(x, y, overlap(x, lo, hi))
		}
	}
}

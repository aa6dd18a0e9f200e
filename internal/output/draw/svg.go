package draw

import (
	"bufio"
	"encoding/base64"
	"encoding/xml"
	"fmt"
	"io"
	"iter"
	"math"
	"strconv"

	"github.com/mwtcg/mwtcg/geom"
)

const (
	// mostShapes make about 4 MB. Viewers crawl beyond that, to draw what is hardly larger than a pixel.
	mostShapes = 120_000
	// pathBytes keeps attributes within what XML parsers accept.
	pathBytes = 32 << 10
	// widths is the number of widths that tapered segments are rounded to, each 1/√2 of the last.
	widths = 10
)

// WriteSVG writes the scene as SVG. One with too many shapes in view holds them as an embedded PNG.
func (s *Scene) WriteSVG(w io.Writer) error {
	f, out := s.frame(), bufio.NewWriter(w) // which keeps its first error for Flush
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d">`+"\n",
		f.width, f.height)
	if s.Title != "" {
		fmt.Fprint(out, "<title>")
		_ = xml.EscapeText(out, fmt.Appendf(nil, "%.200s", s.Title))
		fmt.Fprintln(out, "</title>")
	}
	if f.stretched {
		fmt.Fprintln(out, "<desc>Not to scale: the points lie close to a line, and are stretched across it.</desc>")
	}
	if s.crowded(f) {
		if err := s.embedPNG(out, f); err != nil {
			return err
		}
	} else {
		fmt.Fprintln(out, `<rect width="100%" height="100%" fill="white"/>`)
		for _, l := range s.Layers {
			writeLayer(out, f, &l)
		}
	}
	fmt.Fprintln(out, "</svg>")
	return out.Flush()
}

func (s *Scene) crowded(f *frame) bool {
	left := mostShapes
	for _, l := range s.Layers {
		if exceeds(f.polygons(&l), &left) || exceeds(f.segments(&l), &left) || exceeds(f.dots(&l), &left) {
			return true
		}
	}
	return false
}

func exceeds[T any](shapes iter.Seq[T], left *int) bool {
	for range shapes {
		if *left--; *left < 0 {
			return true
		}
	}
	return false
}

func (s *Scene) embedPNG(out io.Writer, f *frame) error {
	// Older editors know only the xlink form of href.
	fmt.Fprintf(out, `<image xmlns:xlink="http://www.w3.org/1999/xlink" width="%d" height="%d" `+
		`xlink:href="data:image/png;base64,`, f.width, f.height)
	encoder := base64.NewEncoder(base64.StdEncoding, out)
	if err := s.writePNG(encoder, f); err != nil {
		return err
	}
	err := encoder.Close()
	fmt.Fprintln(out, `"/>`)
	return err
}

func writeLayer(out io.Writer, f *frame, l *Layer) {
	colour := fmt.Sprintf("#%02x%02x%02x", l.Color.R, l.Color.G, l.Color.B)
	round := func(width float64) string {
		return fmt.Sprintf(`fill="none" stroke=%q stroke-width="%.3g" stroke-linecap="round"`, colour, width)
	}

	fill := &path{out: out, style: `fill="` + colour + `"`}
	for ring := range f.polygons(l) {
		fill.add("z", ring...)
	}
	fill.flush()

	var lines [widths]path
	for i := range lines {
		lines[i] = path{out: out, style: round(l.Width * math.Exp2(-float64(i)/2))}
		if on, off := l.dashes(); l.Dashed { // the round caps reach into the gaps
			lines[i].style += fmt.Sprintf(` stroke-dasharray="%.3g %.3g"`, on-l.Width, off+l.Width)
		}
	}
	for ends := range f.segments(l) {
		i := 0
		if width := l.widthOf(ends[0], ends[1]); width < l.Width {
			i = min(widths-1, int(2*math.Log2(l.Width/width)+0.5))
		}
		lines[i].add("", ends[:]...)
	}
	for i := range lines {
		lines[i].flush()
	}

	dots := &path{out: out, style: round(l.Width)}
	for p := range f.dots(l) {
		dots.add("h0", p)
	}
	dots.flush()
}

// path gathers shapes of one style into elements.
type path struct {
	out   io.Writer
	style string
	d     []byte
}

func (p *path) add(closing string, corners ...geom.Point) {
	lead := byte('M')
	for _, c := range corners {
		p.d = strconv.AppendFloat(append(p.d, lead), c.X, 'f', 3, 64)
		p.d = strconv.AppendFloat(append(p.d, ' '), c.Y, 'f', 3, 64)
		lead = ' '
	}
	if p.d = append(p.d, closing...); len(p.d) > pathBytes {
		p.flush()
	}
}

func (p *path) flush() {
	if len(p.d) > 0 {
		fmt.Fprintf(p.out, "<path %s d=\"%s\"/>\n", p.style, p.d)
	}
	p.d = p.d[:0]
}

package draw

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"strconv"
)

// shapesPerPath keeps attributes within what XML parsers accept.
const shapesPerPath = 1000

// WriteSVG writes the scene as SVG.
func (s *Scene) WriteSVG(w io.Writer) error {
	f, out := s.frame(), bufio.NewWriter(w) // which keeps its first error for Flush
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d">`+"\n"+
		`<rect width="100%%" height="100%%" fill="white"/>`+"\n", f.width, f.height)
	for _, l := range s.Layers {
		colour := fmt.Sprintf("#%02x%02x%02x", l.Color.R, l.Color.G, l.Color.B)
		round := fmt.Sprintf(`fill="none" stroke=%q stroke-width="%.3g" stroke-linecap="round"`, colour, l.Width)
		line := round
		if on, off := l.dashes(); l.Dashed { // the round caps reach into the gaps
			line += fmt.Sprintf(` stroke-dasharray="%.3g %.3g"`, on-l.Width, off+l.Width)
		}
		writePaths(out, `fill="`+colour+`"`, l.Triangles, func(d []byte, t [3]int32) []byte {
			return append(f.appendPath(d, t[:]...), 'z')
		})
		writePaths(out, line, l.Segments, func(d []byte, e [2]int32) []byte { return f.appendPath(d, e[:]...) })
		writePaths(out, round, l.Dots, func(d []byte, v int32) []byte { return append(f.appendPath(d, v), "h0"...) })
	}
	fmt.Fprintln(out, "</svg>")
	return out.Flush()
}

func writePaths[T any](out io.Writer, style string, shapes iter.Seq[T], appendShape func([]byte, T) []byte) {
	var d []byte
	flush := func() (err error) {
		if len(d) > 0 {
			_, err = fmt.Fprintf(out, "<path %s d=\"%s\"/>\n", style, d)
		}
		d = d[:0]
		return err
	}
	n := 0
	for shape := range each(shapes) {
		d = appendShape(d, shape)
		if n++; n%shapesPerPath == 0 && flush() != nil {
			return
		}
	}
	_ = flush() // the writer keeps the error
}

func (f *frame) appendPath(d []byte, corners ...int32) []byte {
	lead := byte('M')
	for _, v := range corners {
		p := f.at(v)
		d = strconv.AppendFloat(append(d, lead), p.X, 'f', 3, 64)
		d = strconv.AppendFloat(append(d, ' '), p.Y, 'f', 3, 64)
		lead = ' '
	}
	return d
}

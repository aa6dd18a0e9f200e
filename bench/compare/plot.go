package main

import (
	"bytes"
	"errors"
	"image/color"
	"math"
	"os"

	"github.com/dustin/go-humanize"
	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/mwtcg/mwtcg/bench/internal/measure"
)

func draw(rows []row, path string) error {
	if len(rows) < 2 {
		return errors.New("-plot needs two or more uniform cases")
	}
	seconds, err := panel(rows, "seconds", func(c measure.Cost) float64 { return c.Seconds })
	if err != nil {
		return err
	}
	memory, err := panel(rows, "peak memory, MiB", func(c measure.Cost) float64 { return c.MiB })
	if err != nil {
		return err
	}
	canvas := vgsvg.New(24*vg.Centimeter, 9*vg.Centimeter)
	page := vgdraw.New(canvas)
	page.FillPolygon(color.White, []vg.Point{page.Min, {X: page.Max.X}, page.Max, {Y: page.Max.Y}})
	const pad = 4 * vg.Millimeter
	tiles := vgdraw.Tiles{Rows: 1, Cols: 2, PadX: 2 * pad, PadLeft: pad, PadRight: pad, PadTop: pad, PadBottom: pad}
	seconds.Draw(tiles.At(page, 0, 0))
	memory.Draw(tiles.At(page, 1, 0))
	var svg bytes.Buffer
	if _, err := canvas.WriteTo(&svg); err != nil {
		return err
	}
	return os.WriteFile(path, svg.Bytes(), 0o666)
}

func panel(rows []row, title string, value func(measure.Cost) float64) (*gonum.Plot, error) {
	p := gonum.New()
	p.X.Label.Text, p.Y.Label.Text, p.Legend.Top, p.Legend.Left = "uniform points", title, true, true
	p.X.Scale, p.Y.Scale, p.X.Tick.Marker, p.Y.Tick.Marker = gonum.LogScale{}, gonum.LogScale{}, decades, decades
	p.Add(plotter.NewGrid())
	for _, series := range []struct {
		name   string
		colour color.RGBA
		cost   func(row) measure.Cost
	}{
		{"peer", color.RGBA{R: 213, G: 94, A: 255}, func(r row) measure.Cost { return r.peer }},
		{"mwtcg", color.RGBA{G: 114, B: 178, A: 255}, func(r row) measure.Cost { return r.ours }},
	} {
		var xys plotter.XYs
		for _, r := range rows {
			if y := value(series.cost(r)); y > 0 {
				xys = append(xys, plotter.XY{X: float64(r.points), Y: y})
			}
		}
		line, dots, err := plotter.NewLinePoints(xys)
		if err != nil {
			return nil, err
		} else if len(xys) == 0 {
			continue
		}
		line.Color, line.Width, dots.Color, dots.Shape = series.colour, 1.5, series.colour, vgdraw.CircleGlyph{}
		p.Add(line, dots)
		p.Legend.Add(series.name, line, dots)
	}
	p.Y.Min, p.Y.Max = math.Pow10(int(math.Floor(math.Log10(p.Y.Min)))), math.Pow10(int(math.Ceil(math.Log10(p.Y.Max))))
	return p, nil
}

var decades = gonum.TickerFunc(func(low, high float64) (ticks []gonum.Tick) {
	for e := int(math.Floor(math.Log10(low))); math.Pow10(e) <= high; e++ {
		ticks = append(ticks, gonum.Tick{Value: math.Pow10(e), Label: humanize.Commaf(math.Pow10(e))})
	}
	return ticks
})

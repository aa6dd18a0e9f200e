package forecast_test

import (
	"math"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/points/family"
	"github.com/mwtcg/mwtcg/skeleton/internal/forecast"
)

func TestLinesShowAsResidualRegionsAndScatteredPointsDoNot(t *testing.T) {
	families := map[string]bool{"uniform": false, "grid": false, "tracks": true, "lake": true, "circle": true}
	for name, want := range families {
		points, _ := family.Generate(name, 1600, 1)
		s, open := forecast.Of(points, false, 0)
		if open != want {
			t.Errorf("%s: a residual region is %v", name, open)
		}
		// On a circle every edge has an empty side.
		if all := int64(len(points) * (len(points) - 1) / 2); name == "circle" && (s.Edges < all || s.Edges > 2*all) {
			t.Errorf("%d edges are foreseen on a circle that has %d", s.Edges, all)
		}
	}
}

// A ceiling may be refused before the points are checked.
func TestAnyPointsHaveAForecast(t *testing.T) {
	for _, points := range [][]geom.Point{nil, {{}, {}}, {{X: math.NaN()}, {Y: math.Inf(1)}, {X: 1e308}, {X: -1e308}}} {
		if s, open := forecast.Of(points, true, 0); open || s.Need != 0 {
			t.Errorf("%v: got %+v", points, s)
		}
	}
}

package oracle

import (
	"testing"

	"github.com/mwtcg/mwtcg/geom"
)

func TestTriangulationsMatchKnownCounts(t *testing.T) {
	var parabola, grid []geom.Point
	for i := range 9 {
		parabola = append(parabola, geom.Point{X: float64(i), Y: float64(i * i)})
		grid = append(grid, geom.Point{X: float64(i % 3), Y: float64(i / 3)})
	}
	// The seventh Catalan number, and the fine triangulations of a 3 by 3 grid.
	for want, points := range map[int][]geom.Point{429: parabola, 64: grid} {
		count := 0
		Triangulations(points, func(triangles []geom.Triangle) {
			count++
			if err := Check(points, triangles); err != nil {
				t.Fatal(err)
			}
			if Check(points, triangles[1:]) == nil {
				t.Fatal("a triangulation passes without one of its triangles")
			}
		})
		if count != want {
			t.Errorf("%d triangulations, want %d", count, want)
		}
	}
}

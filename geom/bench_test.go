package geom_test

import (
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/points/family"
)

func BenchmarkPolygonProgram(b *testing.B) {
	points, _ := family.Generate("circle", 300, 0)
	hull, _ := geom.Hull(points)
	var program geom.PolygonProgram
	for b.Loop() {
		if _, ok, err := program.Solve(b.Context(), points, &geom.Polygon{Ring: hull, Complete: true}, nil); !ok {
			b.Fatal(err)
		}
	}
}

func BenchmarkGreedy(b *testing.B) {
	points, _ := family.Generate("uniform", 20_000, 1)
	face := hullFace(points)
	for b.Loop() {
		if _, err := face.Greedy(b.Context(), nil); err != nil {
			b.Fatal(err)
		}
	}
}

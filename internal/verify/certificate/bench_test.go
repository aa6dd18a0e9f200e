package certificate

import (
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/points/family"
)

// BenchmarkSearch times the two searches that are most of a check.
func BenchmarkSearch(b *testing.B) {
	points := must(family.Generate("uniform", 10_000, 1))
	edges := must(Survivors(b.Context(), points, 0, plenty))
	b.Run("edges", func(b *testing.B) {
		for b.Loop() {
			must(Survivors(b.Context(), points, 1, plenty))
		}
	})
	k := &checker{Certificate: withZeroDuals(points, edges), index: newIndex(points)}
	b.Run("triangles", func(b *testing.B) {
		for b.Loop() {
			for _, s := range k.index.sites {
				k.listedTriangles(s.id, func(geom.Triangle) bool { return true })
			}
		}
	})
}

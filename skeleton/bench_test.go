package skeleton

import (
	"cmp"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/points/family"
)

// eachTile runs a benchmark on one tile of each family, with one worker.
func eachTile(b *testing.B, run func(b *testing.B, p *Problem)) {
	for _, name := range []string{"uniform", "clustered", "grid"} {
		b.Run(name, func(b *testing.B) {
			points, err := family.Generate(name, tilePoints, 1)
			if err != nil {
				b.Fatal(err)
			}
			p := newProblem(b, points)
			p.Pool = parallel.NewPool(1)
			run(b, p)
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/tilePoints, "ns/point")
		})
	}
}

func BenchmarkDiamondSearch(b *testing.B) {
	eachTile(b, func(b *testing.B, p *Problem) {
		s, edges := searcher{tree: p.Tree, pool: p.Pool, base: plainBase}, new(patch)
		for b.Loop() {
			if err := s.fill(b.Context(), edges, 1, 0, tilePoints); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func BenchmarkLMT(b *testing.B) {
	eachTile(b, func(b *testing.B, p *Problem) {
		s, edges, g := searcher{tree: p.Tree, pool: p.Pool, base: plainBase}, new(patch), &lmt{}
		if err := s.fill(b.Context(), edges, 1, 0, tilePoints); err != nil {
			b.Fatal(err)
		}
		for b.Loop() {
			copied := *edges
			copied.to, copied.state = slices.Clone(edges.to), slices.Clone(edges.state)
			if err := cmp.Or(g.begin(b.Context(), &copied, p.Tree.Points, p.Pool), g.settle(b.Context())); err != nil {
				b.Fatal(err)
			}
		}
	})
}

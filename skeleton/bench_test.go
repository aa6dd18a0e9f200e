package skeleton

import (
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/points/family"
	"github.com/mwtcg/mwtcg/skeleton/internal/lmt"
	"github.com/mwtcg/mwtcg/skeleton/internal/near"
	"github.com/mwtcg/mwtcg/skeleton/internal/patch"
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

// search returns the edges of a tile.
func search(t testing.TB, p *Problem, node int) *patch.Patch {
	s, err := near.New(t.Context(), p.Tree, p.Hull, p.Walls, p.Pool)
	edges := new(patch.Patch)
	if lo, hi := p.Tree.Range(node); err == nil {
		err = s.Fill(t.Context(), edges, node, lo, hi)
	}
	if err != nil {
		t.Fatal(err)
	}
	return edges
}

func BenchmarkDiamondSearch(b *testing.B) {
	eachTile(b, func(b *testing.B, p *Problem) {
		for b.Loop() {
			search(b, p, 1)
		}
	})
}

func BenchmarkLMT(b *testing.B) {
	eachTile(b, func(b *testing.B, p *Problem) {
		edges, bench := search(b, p, 1), new(lmt.Bench)
		for b.Loop() {
			copied := *edges
			copied.To, copied.State = slices.Clone(edges.To), slices.Clone(edges.State)
			if _, _, err := bench.Work(b.Context(), &copied, p.Tree.Points, p.Pool); err != nil {
				b.Fatal(err)
			}
		}
	})
}

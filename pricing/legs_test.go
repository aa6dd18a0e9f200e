package pricing

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/internal/solve/empty"
)

func randomLegs(random *rand.Rand, n int) (triangles []legs, share []int64) {
	dual := func() int64 { return (random.Int64N(2*MaxShare) - MaxShare) >> random.IntN(60) }
	for range 1000 {
		share = append(share, dual())
	}
	for range n {
		triangles = append(triangles, legs{empty.Half(random.IntN(2000)), empty.Half(random.IntN(2000)), dual()})
	}
	return triangles, share
}

func TestSumLegsEqualsItsPortableTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for try := range 500 {
		n := try % 70
		triangles, share := randomLegs(random, n)
		got, want := make([]int64, n+1), make([]int64, n+1)
		if sumLegs(triangles, share, got) != sumLegsPortable(triangles, share, want) || !slices.Equal(got, want) {
			t.Fatalf("%d triangles: %v, want %v", n, got, want)
		}
	}
}

func BenchmarkSumLegs(b *testing.B) {
	const n = 100
	triangles, share := randomLegs(rand.New(rand.NewPCG(1, 1)), n)
	sums := make([]int64, n)
	for name, sum := range map[string]func([]legs, []int64, []int64) int64{"best": sumLegs, "portable": sumLegsPortable} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				sum(triangles, share, sums)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/n, "ns/triangle")
		})
	}
}

package simplex

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestRankingMatchesScan(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var r ranking
	for _, n := range []int{1, 16, 17, 5000, 256, 3} {
		r.reset(n)
		scores := make([]float64, n)
		for range 500 {
			want := int32(slices.Index(scores, slices.Max(scores)))
			if scores[want] == 0 {
				want = -1
			}
			if got := r.best(); got != want {
				t.Fatalf("%d items: best is %d, want %d", n, got, want)
			}
			if want >= 0 {
				scores[want] = 0
				r.set(want, 0)
			}
			for range random.IntN(4) {
				i := random.IntN(n)
				scores[i] = float64(random.IntN(20))
				r.set(int32(i), scores[i])
			}
		}
	}
}

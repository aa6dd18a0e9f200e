package arrays

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPopsMatchASortedSlice(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var heap Heap[int]
	var want []int
	for i := 0; i < 2000 || len(want) > 0; i++ {
		if i < 2000 && (len(want) == 0 || random.IntN(3) > 0) {
			v := random.IntN(300)
			heap.Push(float64(v), v)
			want = append(want, v)
			continue
		}
		slices.Sort(want)
		if key, v := heap.Pop(); v != want[0] || key != float64(v) || heap.Len() != len(want)-1 {
			t.Fatalf("got %v under key %v, want %v", v, key, want[0])
		}
		want = want[1:]
	}
}

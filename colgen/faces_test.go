package colgen

import (
	"context"
	"testing"

	"github.com/mwtcg/mwtcg/colgen/internal/faces"
	"github.com/mwtcg/mwtcg/colgen/internal/memory"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/skeleton"
	"github.com/mwtcg/mwtcg/store"
)

func TestAFaceThatIsShortOfMemoryIsTriedAgainAlone(t *testing.T) {
	s := &solver{
		plan:    &memory.Plan{Job: memory.Job{Workers: 2}, Work: 64 << 20},
		problem: &skeleton.Problem{Pool: parallel.NewPool(2)},
		faces:   &faces.Collector{Holed: make([]skeleton.Holed, 3)},
	}
	for need, want := range map[int64][3]int{20 << 20: {1, 1, 1}, 50 << 20: {1, 2, 1}, 70 << 20: {1, 2, 1}} {
		var tries [3]int
		err := s.eachHoled(t.Context(), func(_ context.Context, i int, room int64) error {
			tries[i]++
			return store.Check(need*int64(i%2), room)
		})
		if tries != want || (err != nil) != (need > s.plan.Work) {
			t.Errorf("a face of %d bytes: tries %v, want %v; %v", need, tries, want, err)
		}
	}
}

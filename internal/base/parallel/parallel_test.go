package parallel

import (
	"errors"
	"runtime"
	"sync/atomic"
	"testing"
)

func TestNestedLoopsRunEachItemOnceWithinTheLimit(t *testing.T) {
	for workers := 1; workers <= 5; workers++ {
		pool := NewPool(workers)
		var busy atomic.Int32
		var visits [7 * 100]atomic.Int32
		err := pool.For(t.Context(), 7, func(i int) error {
			return pool.Ranges(t.Context(), 100, 8, func(lo, hi int) error {
				defer busy.Add(-1)
				if int(busy.Add(1)) > workers {
					return errors.New("too many at once")
				}
				for j := lo; j < hi; j++ {
					visits[100*i+j].Add(1)
					runtime.Gosched()
				}
				return nil
			})
		})
		if err != nil || len(pool.idle) != workers-1 {
			t.Fatalf("%d workers: %v, with %d idle", workers, err, len(pool.idle))
		}
		for i := range visits {
			if n := visits[i].Load(); n != 1 {
				t.Fatalf("item %d ran %d times", i, n)
			}
		}
	}
}

func TestAnErrorComesBack(t *testing.T) {
	want := errors.New("failed")
	for failing := range 20 {
		err := NewPool(3).For(t.Context(), 20, func(i int) error {
			if runtime.Gosched(); i == failing {
				return want
			}
			return nil
		})
		if !errors.Is(err, want) {
			t.Errorf("item %d: got %v", failing, err)
		}
	}
}

package integrality

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/mwtcg/mwtcg/colgen"
)

func TestLanesFitTheWorkersTheSeedsAndTheCeiling(t *testing.T) {
	seeds, options := Trials{Family: "uniform", N: 100, Last: math.MaxUint64}, colgen.Options{Workers: 8}
	tight, tooTight := options, options
	tight.Memory, tooTight.Memory = 3*colgen.LeastMemory(100, options), 1
	got := []int{
		seeds.Lanes(options), seeds.Lanes(tight), seeds.Lanes(tooTight),
		(&Trials{Family: "uniform", First: 4, Last: 5}).Lanes(options), (&Trials{Files: []string{"a", "b"}}).Lanes(options),
	}
	if want := []int{8, 3, 1, 2, 1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTrialsShareTheBudgetAndComeInOrder(t *testing.T) {
	const lanes, workers, ceiling, last = 3, 6, 900, 200
	var (
		memory, busy atomic.Int64
		together     sync.WaitGroup
		seeds        []uint64
	)
	together.Add(lanes)
	r := Runner[uint64]{Options: colgen.Options{Workers: workers, Memory: ceiling}, Lanes: lanes}
	r.Try = func(_ context.Context, trial Trial, options colgen.Options) (uint64, error) {
		defer memory.Add(-options.Memory)
		defer busy.Add(-int64(options.Workers))
		if m, w := memory.Add(options.Memory), busy.Add(int64(options.Workers)); m > ceiling || w > workers {
			t.Errorf("%d bytes and %d workers are in use", m, w)
		}
		if *trial.Seed < lanes { // ends only if so many run at once
			together.Done()
			together.Wait()
		}
		if *trial.Seed%10 == 9 && options.Memory < ceiling {
			return 0, &colgen.MemoryError{}
		}
		return *trial.Seed, nil
	}
	r.Take = func(seed uint64, err error) bool {
		if err != nil || seed != uint64(len(seeds)) {
			t.Errorf("seed %d after %d others; %v", seed, len(seeds), err)
		}
		seeds = append(seeds, seed)
		return len(seeds) < last
	}
	if r.Run(t.Context(), &Trials{Family: "uniform", Last: math.MaxUint64}); len(seeds) != last || busy.Load() != 0 {
		t.Errorf("%d trials were taken, and %d workers are busy", len(seeds), busy.Load())
	}
}

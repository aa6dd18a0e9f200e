package integrality

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/mwtcg/mwtcg/colgen"
)

// lookahead is how many trials a lane may finish while an earlier one is still at work.
const lookahead = 64

// Lanes returns how many trials to run side by side: one for each worker, as far as the ceiling holds them. Files are
// taken in turn, since their sizes are not known.
func (t *Trials) Lanes(options colgen.Options) int {
	if t.Family == "" {
		return 1
	}
	lanes := int64(cmp.Or(options.Workers, runtime.GOMAXPROCS(0)))
	if options.Memory > 0 {
		lanes = min(lanes, options.Memory/colgen.LeastMemory(t.N, options))
	}
	return 1 + int(min(uint64(max(1, lanes)-1), t.Last-t.First))
}

// Runner runs trials side by side under one budget. Each lane gets an equal part of the workers and of the ceiling, and
// a trial that needs more memory is run again alone. Only the earliest unfinished trial reports progress.
type Runner[R any] struct {
	Options colgen.Options
	Lanes   int
	// Try runs one trial.
	Try func(context.Context, Trial, colgen.Options) (R, error)
	// Take gets the outcomes in order, one at a time, and says whether to go on.
	Take func(R, error) bool

	alone sync.RWMutex
	taken atomic.Int64
}

// Run returns when no trial is at work any more.
func (r *Runner[R]) Run(ctx context.Context, trials *Trials) {
	if r.Lanes <= 1 {
		for t := range trials.All {
			if !r.Take(r.Try(ctx, t, r.Options)) {
				return
			}
		}
		return
	}
	type outcome struct {
		result R
		err    error
	}
	var running sync.WaitGroup
	defer running.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	lanes, pending, ended := make(chan struct{}, r.Lanes), make(chan chan outcome, lookahead*r.Lanes), make(chan struct{})
	defer close(ended)
	running.Go(func() {
		defer close(pending)
		started := int64(0)
		for t := range trials.All {
			done, index := make(chan outcome, 1), started
			if !send(pending, done, ended) || !send(lanes, struct{}{}, ended) {
				return
			}
			started++
			running.Go(func() {
				result, err := r.try(ctx, t, index)
				done <- outcome{result, err}
				<-lanes
			})
		}
	})
	for done := range pending {
		if o := <-done; !r.Take(o.result, o.err) {
			return
		}
		r.taken.Add(1)
	}
}

func send[T any](to chan<- T, value T, ended <-chan struct{}) bool {
	select {
	case to <- value:
		return true
	case <-ended:
		return false
	}
}

func (r *Runner[R]) try(ctx context.Context, t Trial, index int64) (R, error) {
	whole := r.Options
	if whole.Progress != nil {
		whole.Progress = func(e colgen.Event) {
			if r.taken.Load() == index {
				r.Options.Progress(e)
			}
		}
	}
	part := whole
	part.Workers, part.Memory = max(1, cmp.Or(whole.Workers, runtime.GOMAXPROCS(0))/r.Lanes), whole.Memory/int64(r.Lanes)
	r.alone.RLock()
	result, err := r.Try(ctx, t, part)
	r.alone.RUnlock()
	if _, short := errors.AsType[*colgen.MemoryError](err); !short {
		return result, err
	}
	r.alone.Lock()
	defer r.alone.Unlock()
	return r.Try(ctx, t, whole)
}

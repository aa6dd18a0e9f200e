package colgen_test

import (
	"reflect"
	"slices"
	"sync"
	"testing"

	"github.com/mwtcg/mwtcg/colgen"
)

// The calls share their points, so the race detector also sees any write to those.
func TestConcurrentCallsMatchLoneOnes(t *testing.T) {
	var calls []func()
	for name, n := range map[string]int{"clearings": 130, "wheel": 14, "lattice": 40} {
		points := generate(t, name, n, 1)
		for _, options := range []colgen.Options{
			{KeepSkeleton: true},
			{Reduce: colgen.ReduceBeta, Workers: 3},
			{Reduce: colgen.ReduceDiamond, Engine: colgen.EngineBuiltin},
		} {
			want := solve(t, name, points, options)
			calls = append(calls, func() {
				if got, err := colgen.Solve(t.Context(), points, options); err != nil || !reflect.DeepEqual(got, want) {
					t.Errorf("%s with %+v: the result differs; error %v", name, options, err)
				}
			})
		}
	}
	var group sync.WaitGroup
	for _, call := range slices.Repeat(calls, 2) {
		group.Go(call)
	}
	group.Wait()
}

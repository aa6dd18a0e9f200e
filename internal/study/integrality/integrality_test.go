package integrality

import (
	"math"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/colgen"
)

func TestSeedsEndAtTheLargest(t *testing.T) {
	var seeds []uint64
	for trial := range (&Trials{Family: "uniform", First: math.MaxUint64 - 1, Last: math.MaxUint64}).All {
		if seeds = append(seeds, *trial.Seed); len(seeds) > 2 {
			break
		}
	}
	if want := []uint64{math.MaxUint64 - 1, math.MaxUint64}; !slices.Equal(seeds, want) {
		t.Errorf("got seeds %v, want %v", seeds, want)
	}
}

func TestTallyKeepsTheRatioFurthestFromOne(t *testing.T) {
	for maximize, ratios := range map[bool][]float64{false: {1.1, 1.3, 1.2}, true: {0.9, 0.7, 0.8}} {
		var got Tally
		got.Add(&Finding{Error: "unreadable"})
		got.Add(&Finding{Verdict: &colgen.Verdict{Ratio: 2}})
		got.Add(&Finding{Verdict: &colgen.Verdict{Integral: new(true), Ratio: 1}})
		for i, ratio := range ratios {
			verdict := &colgen.Verdict{Integral: new(false), Ratio: ratio, Maximize: maximize}
			got.Add(&Finding{Trial: Trial{N: i}, Verdict: verdict})
		}
		want := Tally{Inputs: 6, Integral: 1, Fractional: 3, Undecided: 1, Failed: 1, Widest: Trial{N: 1}, Ratio: ratios[1]}
		if got != want {
			t.Errorf("maximize %v: got %+v, want %+v", maximize, got, want)
		}
	}
}

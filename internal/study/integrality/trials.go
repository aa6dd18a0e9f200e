// Package integrality studies whether the LPs of point sets are integral: which inputs are tried, what each verdict
// finds fractional, its picture and its certificate, and the tally of many.
package integrality

// Trials are the inputs of a study: files, or a family over a range of seeds.
type Trials struct {
	Files       []string
	Family      string
	N           int
	First, Last uint64
}

// Trial is one input.
type Trial struct {
	File   string  `json:"file,omitempty"`
	Family string  `json:"family,omitempty"`
	Seed   *uint64 `json:"seed,omitempty"`
	N      int     `json:"-"`
}

// Several reports whether there is more than one input.
func (t *Trials) Several() bool { return len(t.Files) > 1 || t.First < t.Last }

// All yields the inputs in order.
func (t *Trials) All(yield func(Trial) bool) {
	for _, file := range t.Files {
		if !yield(Trial{File: file}) {
			return
		}
	}
	for seed := t.First; t.Family != ""; seed++ {
		if !yield(Trial{Family: t.Family, Seed: &seed, N: t.N}) || seed == t.Last {
			return
		}
	}
}

// Tally counts the findings of a study.
type Tally struct {
	Inputs, Integral, Fractional, Undecided, Failed int
	// Widest is the fractional input whose Ratio is furthest from 1.
	Widest Trial
	Ratio  float64
}

// Add counts a finding.
func (t *Tally) Add(f *Finding) {
	switch t.Inputs++; {
	case f.Error != "":
		t.Failed++
	case f.Integral == nil:
		t.Undecided++
	case *f.Integral:
		t.Integral++
	default:
		if t.Fractional++; t.Fractional == 1 || (f.Ratio > t.Ratio) != f.Maximize {
			t.Widest, t.Ratio = f.Trial, f.Ratio
		}
	}
}

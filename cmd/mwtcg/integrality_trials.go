package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/points/family"
)

// trials are the inputs of integrality: files, or a family over a range of seeds.
type trials struct {
	files       []source
	family      string
	n           int
	seeds       string
	first, last uint64
}

func (t *trials) declare(flags *pflag.FlagSet) {
	flags.StringVar(&t.family, "family", "", "generate the inputs from `NAME`: "+strings.Join(family.Names(), ", "))
	flags.IntVarP(&t.n, "points", "n", 0, "generate `N` points for each seed")
	flags.StringVar(&t.seeds, "seeds", "1", "generate an input for each seed in `RANGE`, such as 7 or 1-100")
}

func (t *trials) parse(cmd *cobra.Command, args []string) error {
	for _, arg := range args {
		t.files = append(t.files, source(arg))
	}
	switch generated := t.family != ""; {
	case !generated && len(args) == 0:
		return errors.New("missing FILE: a file of points, - for standard input, or --family")
	case generated && len(args) > 0:
		return errors.New("give files or --family, not both")
	case !generated && (cmd.Flags().Changed("points") || cmd.Flags().Changed("seeds")):
		return errors.New("-n and --seeds need --family")
	case !generated:
		return nil
	case !cmd.Flags().Changed("points"):
		return errors.New("missing -n, the number of points")
	}
	first, last, ranged := strings.Cut(t.seeds, "-")
	var bad, badLast error
	t.first, bad = strconv.ParseUint(first, 10, 64)
	t.last, badLast = strconv.ParseUint(either(ranged, last, first), 10, 64)
	if bad != nil || badLast != nil || t.first > t.last {
		return fmt.Errorf("--seeds %q is not a seed or a rising range, such as 7 or 1-100", t.seeds)
	}
	_, err := family.Generate(t.family, t.n, t.first) // what fails for one seed fails for all
	return err
}

func (t *trials) several() bool { return len(t.files) > 1 || t.first < t.last }

func (t *trials) all(yield func(trial) bool) {
	for _, file := range t.files {
		if !yield(trial{File: file}) {
			return
		}
	}
	for seed := t.first; t.family != ""; seed++ {
		if !yield(trial{Family: t.family, Seed: &seed, n: t.n}) || seed == t.last {
			return
		}
	}
}

// trial is one input.
type trial struct {
	File   source  `json:"file,omitempty"`
	Family string  `json:"family,omitempty"`
	Seed   *uint64 `json:"seed,omitempty"`
	n      int
}

func (t trial) String() string {
	if t.Family == "" {
		return t.File.String()
	}
	return fmt.Sprintf("%s -n %d --seed %d", t.Family, t.n, *t.Seed)
}

func (t trial) load(f *solverFlags) (points []geom.Point, notes []string, err error) {
	if t.Family != "" {
		points, err = family.Generate(t.Family, t.n, *t.Seed)
		return points, nil, err
	}
	if _, err := t.File.stat(); err != nil {
		return nil, nil, err
	}
	set, err := f.read(t.File)
	if err != nil {
		return nil, nil, err
	}
	return set.Points, set.Notes, nil
}

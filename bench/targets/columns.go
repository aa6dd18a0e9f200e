package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
)

// columnJobs are those in which column generation does nearly all the work.
func (s *suite) columnJobs() []job {
	const none, diamond, builtin, highs = "--reduce=none", "--reduce=diamond", "--lp=builtin", "--lp=highs"
	jobs := []job{
		s.within("350 uniform, `--reduce none`", uniform(350, none), 1, 0),
		s.within("1,000 clustered, `--reduce none`", solve{"clustered", 1000, []string{none}}, 5, 0),
		s.within("10,000 uniform, `--reduce none`", uniform(10_000, none), 5, 64),
		s.within("100,000 uniform, `--reduce none`", uniform(100_000, none), 30, 256),
		s.beside("1 million against 100,000, `--reduce none`, built-in",
			uniform(million, none, builtin), uniform(100_000, none, builtin), 12, 1536),
		s.beside("1 million against 100,000, `--reduce none`, HiGHS",
			uniform(million, none, highs), uniform(100_000, none, highs), 12, 1536),
		s.within("20,000 uniform, `--reduce diamond`, built-in", uniform(20_000, diamond, builtin), 20, 0),
		s.within("100,000 uniform, `--reduce diamond`, HiGHS", uniform(100_000, diamond, highs), 60, 0),
	}
	if *dir != "" {
		jobs = append(jobs, s.eachSet("built-in", 120, builtin), s.eachSet("HiGHS", 120, highs))
	}
	return jobs
}

// eachSet asks for a verdict on each real set.
func (s *suite) eachSet(name string, seconds float64, engine string) job {
	run := func(ctx context.Context) (string, bool, error) {
		entries, err := os.ReadDir(*dir)
		if err != nil {
			return "", false, err
		}
		slowest, worst := "", 0.0
		for _, entry := range entries {
			cost, _, err := s.Ask(ctx, "integrality", filepath.Join(*dir, entry.Name()), engine)
			if err != nil {
				return "", false, err
			} else if cost.Seconds > worst {
				slowest, worst = entry.Name(), cost.Seconds
			}
		}
		measured := fmt.Sprintf("%d sets; the slowest, %s, %.1f s", len(entries), slowest, worst)
		return measured, worst > 0 && worst <= seconds, nil
	}
	return job{"`integrality` of each real set, " + name, fmt.Sprintf("%g s", seconds), run}
}

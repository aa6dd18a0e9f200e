package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/mwtcg/mwtcg/bench/internal/measure"
)

// columnJobs are those in which column generation does nearly all the work.
func (s *suite) columnJobs() []job {
	const none, diamond, builtin, highs = "--reduce=none", "--reduce=diamond", "--lp=builtin", "--lp=highs"
	jobs := []job{
		s.within("350 uniform, `--reduce none`", uniform(350, none), 1, 0),
		s.within("1,000 uniform, `--reduce none`", uniform(1000, none), 3, 0),
		s.within("1,000 clustered, `--reduce none`", solve{"clustered", 1000, []string{none}}, 5, 0),
		s.within("1,500 uniform, `--reduce none`", uniform(1500, none), 45, 64),
		s.within("5,000 uniform, `--reduce none`", uniform(5000, none), 900, 512),
		s.within("10,000 uniform, `--reduce none`", uniform(10_000, none), 100, 1024),
		s.within("20,000 uniform, `--reduce diamond`, built-in", uniform(20_000, diamond, builtin), 20, 0),
		s.within("100,000 uniform, `--reduce diamond`, HiGHS", uniform(100_000, diamond, highs), 60, 0),
		s.beside("1 million against 100,000, `--reduce diamond`, built-in",
			uniform(million, diamond, builtin), uniform(100_000, diamond, builtin), 12, 4096),
		s.beside("1 million against 100,000, `--reduce diamond`, HiGHS",
			uniform(million, diamond, highs), uniform(100_000, diamond, highs), 12, 4096),
	}
	if *first != "" {
		jobs = append(jobs,
			s.againstFirst("3,000 uniform, `--reduce none`", uniform(3000, none), 3),
			s.againstFirst("60,000 uniform, `--reduce diamond`", uniform(60_000, diamond), 3))
	}
	if *dir != "" {
		jobs = append(jobs,
			s.eachSmall("`--reduce none`, built-in", 60, "solve", none, builtin),
			s.eachSmall("`--reduce none`, HiGHS", 60, "solve", none, highs),
			s.eachSmall("`integrality`", 120, "integrality"))
	}
	return jobs
}

func (s *suite) againstFirst(name string, run solve, ratio float64) job {
	target := fmt.Sprintf("%g times the speed", ratio)
	return job{name + ", against the first release", target, func(ctx context.Context) (string, bool, error) {
		ours, _, err := s.measure(ctx, run, 0)
		if err != nil {
			return "", false, err
		}
		theirs, _, err := (&suite{&measure.Bench{Dir: s.Dir, Program: *first}}).measure(ctx, run, 0)
		got := theirs.Seconds / ours.Seconds
		return fmt.Sprintf("%.1f times (%.1f s), %.0f MiB", got, ours.Seconds, ours.MiB), got >= ratio, err
	}}
}

// eachSmall runs a command on each real set of fewer than 3,000 points.
func (s *suite) eachSmall(name string, seconds float64, command ...string) job {
	const mostPoints, mostBytes = 3000, 1 << 18
	run := func(ctx context.Context) (string, bool, error) {
		entries, err := os.ReadDir(*dir)
		if err != nil {
			return "", false, err
		}
		sets, slowest, worst := 0, "", 0.0
		for _, entry := range entries {
			path := filepath.Join(*dir, entry.Name())
			if info, err := entry.Info(); err != nil || info.Size() > mostBytes {
				continue
			}
			cost, summary, err := s.Ask(ctx, "solve", path)
			if err == nil && summary.Distinct >= mostPoints {
				continue
			} else if err == nil {
				cost, _, err = s.Ask(ctx, append([]string{command[0], path}, command[1:]...)...)
			}
			if sets++; err != nil {
				return "", false, err
			} else if cost.Seconds > worst {
				slowest, worst = entry.Name(), cost.Seconds
			}
		}
		return fmt.Sprintf("%d sets; the slowest, %s, %.1f s", sets, slowest, worst), sets > 0 && worst <= seconds, nil
	}
	return job{"each real set under 3,000 points, " + name, fmt.Sprintf("%g s", seconds), run}
}

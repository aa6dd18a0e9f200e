package batch

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// Shard is part Index of Count, counted from 0.
type Shard struct{ Index, Count int }

// ParseShard reads "I/N", or for "auto" the variables of a Slurm job array.
func ParseShard(text string, getenv func(string) string) (Shard, error) {
	if text == "auto" {
		return slurmShard(getenv)
	}
	i, n, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(i)
	count, countErr := strconv.Atoi(n)
	switch {
	case indexErr != nil || countErr != nil || count < 1:
		return Shard{}, errors.New("want I/N, such as 0/4, or auto")
	case index < 0 || index >= count:
		return Shard{}, fmt.Errorf("the parts are counted from 0 to %d", count-1)
	}
	return Shard{index, count}, nil
}

func slurmShard(getenv func(string) string) (Shard, error) {
	var id, first, last, count, step int
	for _, v := range []struct {
		name, otherwise string
		into            *int
	}{{"ID", "", &id}, {"MIN", "", &first}, {"MAX", "", &last}, {"COUNT", "", &count}, {"STEP", "1", &step}} {
		name := "SLURM_ARRAY_TASK_" + v.name
		text := getenv(name)
		if text == "" {
			text = v.otherwise
		}
		if text == "" {
			return Shard{}, fmt.Errorf("%s is not set; run under sbatch --array, or give I/N", name)
		}
		var err error
		if *v.into, err = strconv.Atoi(text); err != nil || *v.into < 0 {
			return Shard{}, fmt.Errorf("%s is %q, not a whole number", name, text)
		}
	}
	step = max(step, 1)
	onStep := func(task int) bool { return first <= task && task <= last && (task-first)%step == 0 }
	if !onStep(id) || !onStep(last) || (last-first)/step+1 != count {
		return Shard{}, fmt.Errorf("cannot place task %d among %d tasks from %d to %d in steps of %d; "+
			"use one range, such as --array=1-9:2, or give I/N", id, count, first, last, step)
	}
	return Shard{(id - first) / step, count}, nil
}

// Take returns this part of what [Find] listed. It deals in turn, so that a series of growing files spreads out.
func (s Shard) Take(inputs []*Input) []*Input {
	var part []*Input
	for i, in := range inputs {
		if i%s.Count == s.Index {
			part = append(part, in)
		}
	}
	return part
}

package colgen

import (
	"github.com/mwtcg/mwtcg/internal/lp/engines"
	"github.com/mwtcg/mwtcg/internal/solve/memory"
)

// MemoryError reports a ceiling that is too low for the job.
type MemoryError struct {
	Ceiling int64
	// Least is the least that would do, in whole mebibytes. If the need came to light during the work, from the way
	// that the points lie, a later part of the work may still need more.
	Least int64
}

func (e *MemoryError) Error() string { return (*memory.Error)(e).Error() }

// LeastMemory returns the least [Options.Memory] that [Solve] accepts for so many distinct points. It is enough unless
// they leave much more open than evenly spread points do.
func LeastMemory(points int, options Options) int64 {
	_, engine, _ := engines.Choose(options.Engine.String())
	return options.job(engine).Least(points)
}

func (o Options) job(engine string) memory.Job {
	return memory.Job{Ceiling: o.Memory, Workers: o.Workers, Rule: o.reduction().String(), Engine: engine}
}

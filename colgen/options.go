package colgen

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/mwtcg/mwtcg/colgen/internal/memory"
	"github.com/mwtcg/mwtcg/internal/lp/engines"
	"github.com/mwtcg/mwtcg/internal/points/pointset"
	"github.com/mwtcg/mwtcg/store"
)

// Options tunes [Solve]. The zero value suits most inputs.
type Options struct {
	// Reduce chooses the geometric rules that run before any LP.
	Reduce Reduction
	// Engine chooses the LP engine.
	Engine Engine
	// Workers is the number of parallel goroutines; 0 means all cores. The result does not depend on it.
	Workers int
	// Maximize asks for the heaviest triangulation. No reduction holds for that, so Reduce is taken to be ReduceNone.
	Maximize bool
	// Exact goes on until [Summary.Exact] is true, where otherwise near ties are settled only if that is cheap. If the
	// context ends first, the status says so. [FormulationSegment] and [Integrality] refuse it.
	Exact bool
	// Memory is a ceiling, in bytes, on a process that holds the points and makes this one call; 0 means none. The
	// call keeps its live data well below it, or fails with a [*MemoryError]. To keep garbage below it too, give the
	// same figure, less about 24 MiB, to [runtime/debug.SetMemoryLimit].
	Memory int64
	// WorkDir is a folder for checkpoints, from which the same call resumes. If it is "", nothing is written.
	WorkDir string
	// Progress, if set, is told how the work goes, by one goroutine at a time. It should return quickly.
	Progress func(Event)
	// KeepSkeleton asks for [Result.Skeleton], whose memory comes on top of Memory.
	KeepSkeleton bool
	// Formulation chooses the integer program, and Segment the variant of [FormulationSegment].
	Formulation Formulation
	Segment     SegmentOptions
	// Constraints gives the breaklines and the region, and Crossings says what to do where their segments cross.
	Constraints Constraints
	Crossings   Crossings
	// Compare asks for [Summary.Compare].
	Compare bool
}

// Formulation names an integer program.
type Formulation int

// The formulations.
const (
	FormulationTriangle Formulation = iota // column generation over empty triangles
	FormulationSegment                     // branch-and-cut over segments: small inputs, one worker, no work folder
)

var formulationNames = []string{"triangle", "segment"}

// String returns "triangle" or "segment".
func (f Formulation) String() string { return nameOf(formulationNames, int(f)) }

// MarshalText returns the name that String gives.
func (f Formulation) MarshalText() ([]byte, error) { return []byte(f.String()), nil }

// UnmarshalText accepts the names that String gives.
func (f *Formulation) UnmarshalText(text []byte) error { return parseName(formulationNames, text, f) }

// SegmentOptions varies the segment formulation. The zero value has every row and every family of cuts.
type SegmentOptions struct {
	// Monotone chooses the form that has only <= rows. [Integrality] refuses it.
	Monotone bool
	// NoMaximality leaves out the rows that ask for each segment, or for one that crosses it.
	NoMaximality bool

	NoCliques, NoOddHoles, NoPlanarity bool
}

// Reduction names a set of rules that delete or fix edges. Each holds for every optimal triangulation.
type Reduction int

// The reductions. The zero value is the strongest.
const (
	ReduceLMT     Reduction = iota // the diamond test, then the LMT skeleton
	ReduceDiamond                  // the diamond test alone
	ReduceBeta                     // the 1.17682-skeleton
	ReduceNone                     // every empty triangle is a candidate
)

var reductionNames = []string{"lmt", "diamond", "beta", "none"}

// String returns "lmt", "diamond", "beta" or "none".
func (r Reduction) String() string { return nameOf(reductionNames, int(r)) }

// MarshalText returns the name that String gives.
func (r Reduction) MarshalText() ([]byte, error) { return []byte(r.String()), nil }

// UnmarshalText accepts the names that String gives.
func (r *Reduction) UnmarshalText(text []byte) error { return parseName(reductionNames, text, r) }

// Engine names an LP engine.
type Engine int

// The LP engines.
const (
	EngineAuto    Engine = iota // HiGHS where its shared library is found, otherwise the built-in simplex
	EngineHiGHS                 // HiGHS, loaded at run time; MWTCG_HIGHS may name the library
	EngineBuiltin               // the embedded sparse simplex
)

var engineNames = []string{"auto", "highs", "builtin"}

// String returns "auto", "highs" or "builtin".
func (e Engine) String() string { return nameOf(engineNames, int(e)) }

// MarshalText returns the name that String gives.
func (e Engine) MarshalText() ([]byte, error) { return []byte(e.String()), nil }

// UnmarshalText accepts the names that String gives.
func (e *Engine) UnmarshalText(text []byte) error { return parseName(engineNames, text, e) }

// The errors that blame the caller. [Solve] wraps them with the cause.
var (
	ErrInput   = pointset.ErrInput
	ErrOptions = errors.New("bad options")
	// ErrWorkDir means that the work folder was made for other points, or is in use. It is left as it was.
	ErrWorkDir = store.ErrRefused
)

func (o Options) reduction() Reduction {
	if o.Maximize {
		return ReduceNone
	}
	return o.Reduce
}

func (o Options) validate() error {
	switch {
	case o.Reduce < 0 || int(o.Reduce) >= len(reductionNames):
		return fmt.Errorf("%w: reduction %v", ErrOptions, o.Reduce)
	case o.Engine < 0 || int(o.Engine) >= len(engineNames):
		return fmt.Errorf("%w: engine %v", ErrOptions, o.Engine)
	case o.Crossings < 0 || int(o.Crossings) >= len(crossingsNames):
		return fmt.Errorf("%w: crossings %v", ErrOptions, o.Crossings)
	case o.reduction() == ReduceBeta && !o.Constraints.Empty():
		return fmt.Errorf("%w: the reduction beta does not hold with a boundary or breaklines; use lmt, diamond or none",
			ErrOptions)
	case o.Workers < 0:
		return fmt.Errorf("%w: %d workers", ErrOptions, o.Workers)
	case o.Memory < 0:
		return fmt.Errorf("%w: %d bytes of memory", ErrOptions, o.Memory)
	case o.Formulation < 0 || int(o.Formulation) >= len(formulationNames):
		return fmt.Errorf("%w: formulation %v", ErrOptions, o.Formulation)
	case o.Formulation != FormulationSegment && o.Segment != SegmentOptions{}:
		return fmt.Errorf("%w: only the segment formulation takes Segment", ErrOptions)
	case o.Formulation == FormulationSegment && o.WorkDir != "":
		return fmt.Errorf("%w: the segment formulation cannot resume, so it takes no work folder", ErrOptions)
	case o.Formulation == FormulationSegment && o.Exact:
		return fmt.Errorf("%w: the segment formulation cannot settle near ties, so it does not take Exact", ErrOptions)
	}
	return nil
}

func nameOf(names []string, i int) string {
	if i < 0 || i >= len(names) {
		return fmt.Sprintf("unknown(%d)", i)
	}
	return names[i]
}

func parseName[T ~int](names []string, text []byte, into *T) error {
	i := slices.Index(names, strings.ToLower(string(text)))
	if i < 0 {
		return fmt.Errorf("%q is not one of %s", text, strings.Join(names, ", "))
	}
	*into = T(i)
	return nil
}

// MemoryError reports a ceiling that is too low for the job.
type MemoryError struct {
	Ceiling int64
	// Least is a ceiling that would do, in whole mebibytes. For evenly spread points it is the least. For others it
	// allows for work whose size is not yet known, and may be several times that.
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
	return memory.Job{
		Ceiling: o.Memory, Workers: o.Workers, Rule: o.reduction().String(), Engine: engine, Segments: o.Constraints.Size(),
	}
}

package colgen

import (
	"errors"
	"fmt"
	"slices"
	"strings"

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
	// Memory is a ceiling, in bytes, on a process that holds the points and makes this one call; 0 means none. The
	// call keeps its live data well below it, or fails with a [*MemoryError]. To keep garbage below it too, give the
	// same figure, less about 24 MiB, to [runtime/debug.SetMemoryLimit].
	Memory int64
	// WorkDir is a folder for shards and checkpoints, from which the same call resumes. If it is "", shards that
	// outgrow their memory go to temporary files.
	WorkDir string
	// Progress, if set, is told how the work goes, by one goroutine at a time. It should return quickly.
	Progress func(Event)
	// KeepSkeleton asks for [Result.Skeleton], whose memory comes on top of Memory.
	KeepSkeleton bool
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
	case o.Workers < 0:
		return fmt.Errorf("%w: %d workers", ErrOptions, o.Workers)
	case o.Memory < 0:
		return fmt.Errorf("%w: %d bytes of memory", ErrOptions, o.Memory)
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

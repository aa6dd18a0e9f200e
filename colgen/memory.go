package colgen

import (
	"errors"
	"fmt"
	"math/bits"
	"runtime"

	"github.com/dustin/go-humanize"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/lp/engines"
	"github.com/mwtcg/mwtcg/pricing"
	"github.com/mwtcg/mwtcg/skeleton"
	"github.com/mwtcg/mwtcg/store"
)

const (
	mebibyte = 1 << 20

	// baseMemory covers the program's code, the Go runtime, the codecs and the buffers for files.
	baseMemory = 18 * mebibyte
	// highsMemory is the resident part of that library's code.
	highsMemory = 5 * mebibyte
	// garbageShare is the part of a ceiling, as one in so many, that is left for garbage, and leastGarbage its floor.
	garbageShare, leastGarbage = 20, 3 * mebibyte
	// bytesPerPoint covers the input with a z, the solver's copy with its label, two triangles, and the table that
	// finds repeats or, later, the gaps that an early stop leaves.
	bytesPerPoint = 24 + 20 + 24 + 8
	// workerMemory is what each further worker holds beside its task.
	workerMemory = 3 * mebibyte
	// leastSpare is the least that a face needs for the growth of its master.
	leastSpare = 2 * mebibyte
	// maxShardMemory is the most that shards take. The system's file cache serves the rest as well.
	maxShardMemory = 64 * mebibyte
	// unlimited stands in for no ceiling.
	unlimited = 1 << 60
)

// MemoryError reports a ceiling that is too low for the job.
type MemoryError struct {
	Ceiling int64
	// Least is the least that would do, in whole mebibytes. If the need came to light during the work, from the way
	// that the points lie, a later part of the work may still need more.
	Least int64
}

func (e *MemoryError) Error() string {
	return fmt.Sprintf("%s of memory is too little for this job, which needs at least %dMiB",
		humanize.IBytes(uint64(e.Ceiling)), e.Least/mebibyte)
}

// LeastMemory returns the least [Options.Memory] that [Solve] accepts for so many distinct points. It is enough unless
// they leave much more open than evenly spread points do.
func LeastMemory(points int, options Options) int64 {
	_, engine, _ := engines.Choose(options.Engine.String())
	return ceilingFor(heldMemory(points, engine) + leastWork(points, options.reduction(), engine))
}

// heldMemory is what a call holds from start to end.
func heldMemory(points int, engine string) int64 {
	const boxBytes, pointsPerLeaf = 32, 12
	held := baseMemory + bytesPerPoint*int64(points) + 2*boxBytes<<bits.Len(uint(points/pointsPerLeaf))
	if engine == "highs" {
		held += highsMemory
	}
	return held
}

// ceilingFor returns the least ceiling that has room for so much live data.
func ceilingFor(live int64) int64 {
	return ((live+max(leastGarbage, live/(garbageShare-1)))/mebibyte + 1) * mebibyte
}

// leastWork is the working memory for evenly spread points.
func leastWork(points int, reduce Reduction, engine string) int64 {
	n := int64(points)
	edges := min(n*(n-1)/2, 1<<50)
	switch reduce {
	case ReduceLMT:
		return skeleton.Memory(points) + leastSpare + leastSweeps(0)
	case ReduceDiamond:
		edges = min(edges, 13*n)
	case ReduceBeta:
		edges = min(edges, 25*n)
	default:
		return faceMemory(n, edges, engine)
	}
	// The face lists its edges, and its master will grow a little.
	return faceMemory(n+n/4, edges, engine) + 20*n + 10*edges
}

// faceMemory is the least in which column generation can start on a face.
func faceMemory(points, edges int64, engine string) int64 {
	return relaxationMemory(points, edges, 5*points, engine) + leastSweeps(points) + leastSpare
}

// leastSweeps is the least memory for the sweeps. With less they leave edges out, and the master floods.
func leastSweeps(points int64) int64 { return mebibyte + 700*points }

// relaxationMemory covers a pricer, and a master of so many rows and columns with its engine's part. The figures are
// measured. An engine needs more while it solves, when the pricer can do without its shares.
func relaxationMemory(points, edges, size int64, engine string) int64 {
	resting, solving := int64(550), int64(750)
	if engine == "highs" {
		resting, solving = 600, 1100
	}
	// The factors of a triangulation are trivial, but those of a master that has outgrown one fill in.
	size += 4 * max(0, size-5*points)
	pricer := pricing.Memory(points, edges)
	return max(pricer+resting*size, pricer/2+solving*size)
}

func faceEdges(face *geom.Face) int64 {
	if n := int64(len(face.Points)); face.Complete {
		return n * (n - 1) / 2
	}
	return int64(len(face.Boundary) + len(face.Open))
}

// faceBytes is the size of a face itself, and of its labels.
func faceBytes(face *geom.Face) int64 {
	return int64(20*len(face.Points) + 8*(cap(face.Boundary)+cap(face.Open)))
}

// plan divides a ceiling.
type plan struct {
	ceiling int64
	workers int
	shards  int64 // for shards in memory
	work    int64 // for the skeleton, and then for the faces with holes
}

// newPlan refuses a ceiling that does not leave the least working memory beside the points.
func newPlan(options Options, points int, least int64, engine string) (plan, error) {
	p := plan{ceiling: options.Memory, workers: options.Workers}
	if p.ceiling == 0 {
		p.ceiling = unlimited
	}
	if p.workers == 0 {
		p.workers = runtime.GOMAXPROCS(0)
	}
	held := heldMemory(points, engine)
	if need := ceilingFor(held + least); p.ceiling < need {
		return p, &MemoryError{Ceiling: p.ceiling, Least: need}
	}
	p.work = p.ceiling - max(leastGarbage, p.ceiling/garbageShare) - held
	p.workers = int(min(int64(p.workers), 1+(p.work-least)/workerMemory))
	p.work -= int64(p.workers-1) * workerMemory
	p.shards = min(maxShardMemory, (p.work-least)/8)
	return p, nil
}

// explain turns a shortage within the work into the ceiling that would have covered it.
func (p plan) explain(err error) error {
	short, ok := errors.AsType[*store.ShortError](err)
	if !ok {
		return err
	}
	// Of each further byte, shards and garbage take their parts, and a higher ceiling may admit more workers.
	more := (short.Need-short.Have)*5/4 + int64(runtime.GOMAXPROCS(0)-min(runtime.GOMAXPROCS(0), p.workers))*workerMemory
	return &MemoryError{Ceiling: p.ceiling, Least: ((p.ceiling+more)/mebibyte + 1) * mebibyte}
}

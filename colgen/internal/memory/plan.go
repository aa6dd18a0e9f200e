// Package memory divides a ceiling on resident memory among the live data of a call.
package memory

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"runtime"

	"github.com/dustin/go-humanize"

	"github.com/mwtcg/mwtcg/geom"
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
	// shardShare is the part of the working memory, as one in so many, that holds shards.
	shardShare = 64
	// unlimited stands in for no ceiling.
	unlimited = 1 << 60
)

// Error reports a ceiling that is too low, with the least that would do.
type Error struct{ Ceiling, Least int64 }

func (e *Error) Error() string {
	return fmt.Sprintf("%s of memory is too little for this job, which needs at least %dMiB to be safe",
		humanize.IBytes(uint64(e.Ceiling)), e.Least/mebibyte)
}

// Job describes a call. Rule and Engine are the names of its reduction and of its LP engine.
type Job struct {
	Ceiling      int64 // 0 means none
	Workers      int   // 0 means all cores
	Rule, Engine string
	Segments     int // that are required
}

// Least returns the least ceiling for so many distinct points.
func (j Job) Least(points int) int64 {
	return ceilingFor(heldMemory(points, j.Engine) + j.leastWork(points))
}

// LeastWith returns the least ceiling for so many points, and so many bytes of work.
func (j Job) LeastWith(points int, work int64) int64 {
	return ceilingFor(heldMemory(points, j.Engine) + work)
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
func (j Job) leastWork(points int) int64 {
	n := int64(points)
	edges := min(n*(n-1)/2, 1<<50)
	switch {
	case j.Segments > 0: // what constrained edges hide is not known beforehand
		// The narrower diamonds leave more edges, and an early stop takes one Delaunay triangulation of all.
		const bytesPerSegment, bytesToComplete = 200, 110
		return max(skeleton.Memory(points)*3/2, bytesToComplete*n) + bytesPerSegment*int64(j.Segments) + leastSpare +
			leastSweeps(0)
	case j.Rule == "lmt":
		return skeleton.Memory(points) + leastSpare + leastSweeps(0)
	case j.Rule == "diamond":
		edges = min(edges, 13*n)
	case j.Rule == "beta":
		edges = min(edges, 25*n)
	default:
		return withShards(extent{n, edges, true}.least(j.Engine) + 28*n)
	}
	// The face lists its edges, and its master will grow a little.
	return withShards(extent{n + n/4, edges, false}.least(j.Engine) + 20*n + 10*edges)
}

func withShards(work int64) int64 { return work + work/(shardShare-1) }

// Plan divides a ceiling. Its job has the workers that there is room for.
type Plan struct {
	Job
	Work int64 // for the skeleton, and then for the faces with holes
}

// Plan refuses a ceiling that does not hold the rows of an input, and the work on so many distinct points.
func (j Job) Plan(rows, distinct int) (*Plan, error) {
	p := &Plan{Job: j}
	p.Ceiling, p.Workers = cmp.Or(j.Ceiling, unlimited), cmp.Or(j.Workers, runtime.GOMAXPROCS(0))
	held, least := heldMemory(rows, j.Engine), int64(0)
	if distinct > 0 {
		least = j.leastWork(distinct)
	}
	if need := ceilingFor(held + least); p.Ceiling < need {
		return nil, &Error{p.Ceiling, need}
	}
	p.Work = p.Ceiling - max(leastGarbage, p.Ceiling/garbageShare) - held
	p.Workers = int(min(int64(p.Workers), 1+(p.Work-least)/workerMemory))
	p.Work -= int64(p.Workers-1) * workerMemory
	return p, nil
}

// Shards returns the part of Work that holds shards, before the rest go to disk.
func (p *Plan) Shards() int64 { return p.Work / shardShare }

// enough allows for a master that activates every triangle of the face.
func (e extent) enough(engine string) int64 {
	return max(e.least(engine), e.relaxation(6*e.points, engine)+leastSweeps(e.points)+leastSpare)
}

// ForFaces raises a shortage in one of some faces to what covers them all.
func (p *Plan) ForFaces(short *store.ShortError, faces []skeleton.Holed) {
	for i := range faces {
		short.Need = max(short.Need, extentOf(&faces[i].Face).enough(p.Engine))
	}
}

// work returns the working memory that covers a shortage of the skeleton, and then the LP, which would otherwise be
// refused in its turn.
func (j Job) work(s *skeleton.ShortError) int64 {
	// A small region may stay open throughout. Of a large one, real shores have left a quarter at most.
	const fewPoints, mostLeft = 10_000, 0.4
	left := min(1, max(mostLeft, fewPoints/float64(1+s.Points)))
	rest := extent{int64(left * float64(s.Points)), int64(left * float64(s.Edges)), false}
	return max(s.Need, rest.enough(j.Engine)+8*rest.edges)
}

// Refuse returns the error for a ceiling that is below the least for so many points. Where they lie along lines, it
// names more.
func (j Job) Refuse(points []geom.Point, least int64) *Error {
	if j.Rule != "lmt" {
		return &Error{j.Ceiling, least}
	}
	if s, open := skeleton.Forecast(points, j.Segments > 0); open {
		workers := int64(cmp.Or(j.Workers, runtime.GOMAXPROCS(0)))
		least += (j.work(s)*9/8 + workers*workerMemory) / mebibyte * mebibyte
	}
	return &Error{j.Ceiling, least}
}

// Explain turns a shortage within the work into the ceiling that would have covered it.
func (p *Plan) Explain(err error) error {
	short, ok := errors.AsType[*store.ShortError](err)
	if !ok {
		return err
	}
	need := short.Need
	if s, ok := errors.AsType[*skeleton.ShortError](err); ok {
		need = p.work(s)
	}
	// Of each further byte, garbage and shards take their parts. A higher ceiling may admit more workers.
	more := (need-short.Have)*6/5 + int64(runtime.GOMAXPROCS(0)-min(runtime.GOMAXPROCS(0), p.Workers))*workerMemory
	return &Error{p.Ceiling, ((p.Ceiling+more)/mebibyte + 1) * mebibyte}
}

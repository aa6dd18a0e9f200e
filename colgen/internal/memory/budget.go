package memory

import (
	"runtime/debug"

	"github.com/mwtcg/mwtcg/colgen/internal/polish"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/pricing"
	"github.com/mwtcg/mwtcg/store"
)

// Budget is the memory for the work on one face. It also drives the collector, where garbage would break the ceiling.
type Budget struct {
	// Left is what the current node may use.
	Left int64
	job  Job
	face extent // the one that was started last
	size int64  // of its master, when room was last made for that
}

// Budget returns a budget of so many bytes.
func (p *Plan) Budget(bytes int64) *Budget { return &Budget{Left: bytes, job: p.Job} }

// Start makes room for column generation on a face.
func (b *Budget) Start(face *geom.Face) error {
	b.face, b.size = extentOf(face), 0
	need := b.face.least(b.job.Engine)
	if err := store.Check(need, max(1, b.Left)); err != nil {
		return err
	}
	if need > b.job.Ceiling/8 {
		debug.FreeOSMemory()
	}
	return nil
}

// Sweeps returns what the face's pricer and a master of so many rows and columns leave to the sweeps. Where room is
// scarce it has the pricer forget what they kept.
func (b *Budget) Sweeps(pricer *pricing.Pricer, size int) (int64, error) {
	const most = 1 << 31
	taken, least := b.face.relaxation(int64(size), b.job.Engine), leastSweeps(b.face.points)
	if b.Left-taken < least {
		// The master will hardly stop growing here.
		return 0, &store.ShortError{Need: b.face.relaxation(3*int64(size), b.job.Engine) + least + leastSpare, Have: b.Left}
	}
	if int64(size) > b.size+b.face.points/8 && taken > b.Left/3 && taken > b.job.Ceiling/8 {
		// The collector cannot see HiGHS's memory coming.
		b.size = int64(size)
		pricer.Forget()
		debug.FreeOSMemory()
	}
	return min(b.Left-taken, most+least), nil
}

// extent is what the memory for a face depends on.
type extent struct {
	points, edges int64
	complete      bool
}

func extentOf(face *geom.Face) extent {
	return extent{int64(len(face.Points)), Edges(face), face.Complete}
}

// least is the least in which column generation can start.
func (e extent) least(engine string) int64 {
	need := e.relaxation(e.points*7/10, engine) + leastSweeps(e.points)
	if !e.complete { // without polishing, the master of a dense face floods
		need = max(need, polish.BytesPerDiagonal*e.edges+400*e.points)
	}
	return need + leastSpare
}

// leastSweeps is the least memory for the moved shares and the ascent. With less, the master floods.
func leastSweeps(points int64) int64 { return mebibyte + 430*points }

// relaxation covers a pricer, a few triangulations, and a master that has so many rows and columns active, with its
// engine's part. The figures are measured.
func (e extent) relaxation(size int64, engine string) int64 {
	pricer, each := pricing.Memory(e.points, e.edges), int64(450)
	if e.complete {
		pricer = pricing.Memory(e.points, 0)
	}
	if engine == "highs" {
		each = 700
	}
	// The factors of a triangulation are trivial, but those of a master that has outgrown one fill in.
	size += 6 * max(0, size-6*e.points)
	return pricer + 70*e.points + each*size
}

// Edges counts those that a face allows.
func Edges(face *geom.Face) int64 {
	if n := int64(len(face.Points)); face.Complete {
		return n * (n - 1) / 2
	}
	return int64(len(face.Boundary) + len(face.Open))
}

// OfFace is the size of a face itself, and of its labels.
func OfFace(face *geom.Face) int64 {
	return int64(20*len(face.Points) + 8*(cap(face.Boundary)+cap(face.Open)))
}

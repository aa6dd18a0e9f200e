package memory

import (
	"runtime/debug"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/pricing"
	"github.com/mwtcg/mwtcg/store"
)

// Budget is the memory for the work on one face. It also drives the collector, where garbage would break the ceiling.
type Budget struct {
	// Left is what the current node may use.
	Left int64
	job  Job
}

// Budget returns a budget of so many bytes.
func (p *Plan) Budget(bytes int64) *Budget { return &Budget{bytes, p.Job} }

// Start makes room for column generation on a face.
func (b *Budget) Start(face *geom.Face) error {
	need := faceMemory(int64(len(face.Points)), Edges(face), b.job.Engine)
	if err := store.Check(need, max(1, b.Left)); err != nil {
		return err
	}
	if need > b.job.Ceiling/8 {
		debug.FreeOSMemory()
	}
	return nil
}

// Sweeps returns what a pricer and a master of so many rows and columns leave to the sweeps. Where room is scarce it
// has the pricer forget what they kept.
func (b *Budget) Sweeps(pricer *pricing.Pricer, size int) (int64, error) {
	points, edges := int64(len(pricer.Points)), int64(pricer.Edges())
	taken, least := relaxationMemory(points, edges, int64(size), b.job.Engine), leastSweeps(points)
	if b.Left-taken < least {
		// The master will hardly stop growing here.
		need := relaxationMemory(points, edges, 2*int64(size), b.job.Engine)
		return 0, &store.ShortError{Need: need + least + leastSpare, Have: b.Left}
	}
	if taken > b.Left/3 && taken > b.job.Ceiling/8 {
		// The collector cannot see HiGHS's memory coming.
		pricer.Forget()
		debug.FreeOSMemory()
	}
	return min(b.Left-taken, 64*mebibyte+2*least), nil
}

// faceMemory is the least in which column generation can start on a face.
func faceMemory(points, edges int64, engine string) int64 {
	return relaxationMemory(points, edges, points, engine) + leastSweeps(points) + leastSpare
}

// leastSweeps is the least memory for the sweeps. With less they leave edges out, and the master floods.
func leastSweeps(points int64) int64 { return mebibyte + 256*points }

// relaxationMemory covers a pricer, a few triangulations with the work of finding them, and a master that has so many
// rows and columns awake, with its engine's part. The figures are measured.
func relaxationMemory(points, edges, size int64, engine string) int64 {
	each := int64(800)
	if engine == "highs" {
		each = 1200
	}
	// The factors of a triangulation are trivial, but those of a master that has outgrown one fill in.
	size += 3 * max(0, size-6*points)
	return pricing.Memory(points, edges) + 400*points + each*size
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

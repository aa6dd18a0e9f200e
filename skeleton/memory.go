package skeleton

import (
	"math"

	"github.com/mwtcg/mwtcg/internal/solve/minplus"
	"github.com/mwtcg/mwtcg/store"
)

const (
	// bytesPerHalfEdge covers a half-edge in a patch, in a graph with its witness, and then in a face and its program.
	bytesPerHalfEdge = 24
	// bytesPerVertex covers a point of a graph, with its corners and each worker's marks.
	bytesPerVertex = 200
	// bytesPerMeshPoint covers a point of the open country: its mesh while that is built, its corners and their counts.
	bytesPerMeshPoint = 220
	// usualDegree is a little above the number of edges at a point that pass the diamond test, on uniform points.
	usualDegree = 26
)

// Memory returns the working memory in which one worker can apply LMT to so many points, if they are evenly spread.
func Memory(points int) int64 {
	// The seams that meet at the root are some points wide, and grow with the side of the set.
	n := max(int64(min(points, tilePoints)), 16*int64(math.Sqrt(float64(points))))
	return graphMemory(usualDegree*n, n) + bytesPerMeshPoint*n
}

func graphMemory(halfEdges, points int64) int64 {
	return halfEdges*bytesPerHalfEdge + points*bytesPerVertex
}

// sparse reports whether a graph has at most about twice the edges that uniform points give.
func sparse(halfEdges, points int64) bool { return halfEdges <= 48*points }

// size is the number of a region's candidates: a polygon's diagonals, or another region's half-edges.
func (r *region) size() int64 { return r.offsets[len(r.corners)] }

// memory is enough to work on a region in one piece.
func (r *region) memory() int64 {
	const bytesPerEdge, bytesPerCorner = 8, 1 << 10
	switch r.kind {
	case polygon:
		return r.size()*(bytesPerEdge+minplus.BytesPerChord) + int64(len(r.corners))*bytesPerCorner/2
	case annulus:
		return r.size()*(bytesPerEdge+minplus.BytesPerChord*3/4) + int64(len(r.corners))*bytesPerCorner
	}
	return graphMemory(r.size(), int64(len(r.corners)))
}

// keptBytes is the memory for candidates between their count and their use.
func (w *works) keptBytes() int64 {
	const most = 1 << 30
	if w.Memory == 0 {
		return most
	}
	return min(most, w.Memory/48)
}

// shortage is a lack of memory, with all that may be left for an LP once there is enough.
type shortage struct {
	store.ShortError
	points, edges int64
}

func (s *shortage) Unwrap() error { return &s.ShortError }

// Unsolved bounds the faces with several holes.
func (s *shortage) Unsolved() (points, edges int64) { return s.points, s.edges }

// enoughFor returns the shortage whose need covers every region.
func (w *works) enoughFor(regions []region) error {
	s := &shortage{ShortError: store.ShortError{Have: w.Memory}}
	for _, r := range regions {
		// A batch of small ones may take a little more than each.
		if s.Need = max(s.Need, w.reserved+r.memory()+4<<20); r.kind == riddled {
			s.points, s.edges = s.points+int64(len(r.corners)), s.edges+r.size()/2
		}
	}
	return s
}

// beforeMesh returns the shortage when there is no room even to count the edges. It allows for very many.
func (w *works) beforeMesh(points int) error {
	const generousDegree = 400
	n := int64(points)
	return &store.ShortError{Need: bytesPerMeshPoint*n + graphMemory(generousDegree*n, n), Have: w.Memory}
}

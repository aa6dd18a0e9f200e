package segment

import (
	"fmt"

	"github.com/mwtcg/mwtcg/colgen/internal/memory"
	"github.com/mwtcg/mwtcg/internal/points/pointset"
	"github.com/mwtcg/mwtcg/skeleton"
)

const (
	// MaxPoints is the most distinct points that the method takes.
	MaxPoints = 1000
	// MaxSegments is the most open segments in one face: those of 100 points with no reduction.
	MaxSegments = 5000
	// maxForLMT is the most segments that the diamond test may leave. With more, the LMT skeleton takes long, and
	// would hold up the refusal that nearly always follows.
	maxForLMT = 10 * MaxSegments
)

// ErrTooLarge is wrapped by the refusal of an instance beyond a limit. It wraps [pointset.ErrInput].
var ErrTooLarge = fmt.Errorf("%w: too large for the segment formulation", pointset.ErrInput)

func tooLarge(size, limit int, what string) error {
	return fmt.Errorf("%w: %d %s, and the limit is %d; use the default, --formulation triangle",
		ErrTooLarge, size, what, limit)
}

// checkDiamond takes the faces of the diamond test, and refuses them if they are too much for the LMT skeleton.
func checkDiamond(faces *skeleton.Faces) error {
	open := 0
	for _, p := range faces.Polygons {
		open += len(p.Diagonals)
	}
	for _, f := range faces.Holed {
		open += len(f.Open)
	}
	if open > maxForLMT {
		return tooLarge(open, maxForLMT, "segments pass the diamond test")
	}
	return nil
}

const (
	mebibyte = 1 << 20

	// baseMemory covers the program, the Go runtime, HiGHS, and an empty LP.
	baseMemory = 28 * mebibyte
	// bytesPerPoint covers a row of the input, its copy, and the table that finds repeats.
	bytesPerPoint = 56
	// bytesPerSegment covers a variable here and in the engine, and its part of the search's trail and of the flow.
	bytesPerSegment = 1 << 10
	// bytesPerEntry covers an entry of a row, here and in the engine with its factors, and the garbage that they make.
	bytesPerEntry = 160
	// entriesPerRow is what a row itself costs, in entries.
	entriesPerRow = 8
	// leastEntries is the room for each segment of the largest face, without which the work does not begin.
	leastEntries = 50
)

// heldMemory is what a call holds beside the rows of its LPs.
func (s *Solver) heldMemory() int64 {
	held := baseMemory + bytesPerPoint*int64(s.rows)
	for _, f := range s.faces {
		m := int64(len(f.segments))
		held += m*m/8 + m*bytesPerSegment
	}
	return held
}

// spareMemory returns what the ceiling leaves for rows, and refuses a ceiling that leaves too little.
func (s *Solver) spareMemory() (int64, error) {
	if s.config.Ceiling == 0 {
		return 1 << 60, nil
	}
	var least int64
	for _, f := range s.faces {
		least = max(least, int64(len(f.segments))*leastEntries*bytesPerEntry)
	}
	spare := s.config.Ceiling - s.heldMemory()
	if spare < least {
		return 0, s.short(least)
	}
	return spare, nil
}

// short reports that the ceiling does not leave so many spare bytes.
func (s *Solver) short(spare int64) error {
	return &memory.Error{Ceiling: s.config.Ceiling, Least: ((s.heldMemory()+spare)/mebibyte + 1) * mebibyte}
}

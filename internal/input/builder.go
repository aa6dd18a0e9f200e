package input

import (
	"fmt"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
)

const (
	noteOrder  = "the file's ids do not count its rows; indices in the result count the rows, from 0"
	notePlanar = "longitude and latitude were taken as x and y in a plane, so lengths are in degrees"
)

// builder collects what a parser finds.
type builder struct {
	points column[geom.Point]
	z      column[float64]
	name   string
	notes  []string
	noted  []string // the format of each note
	found  *int     // the rows of every list in the input, for the meter
}

func newBuilder(limit int, found *int) *builder {
	return &builder{points: column[geom.Point]{limit: limit}, z: column[float64]{limit: limit}, found: found}
}

// expect sizes the first allocation. A wrong guess costs one copy.
func (b *builder) expect(rows int) {
	b.points.first = min(rows, b.points.limit)
	b.z.first = b.points.first
}

// add takes the two or three coordinates of a point. Z is kept only if every point has one.
func (b *builder) add(line int, coords []float64) *Error {
	switch hasZ := len(coords) > 2; {
	case hasZ && b.z.len == b.points.len:
		b.z.push(coords[2])
	case hasZ || b.z.len > 0:
		b.z = column[float64]{}
		b.note("only some points have a z, so none was kept")
	}
	b.points.push(geom.Point{X: coords[0], Y: coords[1]})
	return b.count(line, b.points.len)
}

// count records that a list has grown to the given length.
func (b *builder) count(line, length int) *Error {
	if *b.found++; length > mostPoints {
		return errorAt(line, "more than %d points, the most that the solver takes", mostPoints)
	}
	return nil
}

// note keeps only the first note of each format, so that a long file cannot pile them up.
func (b *builder) note(format string, args ...any) {
	if !slices.Contains(b.noted, format) {
		b.noted, b.notes = append(b.noted, format), append(b.notes, fmt.Sprintf(format, args...))
	}
}

func (b *builder) noteZ() {
	if b.z.len > 0 {
		b.note("the points have a z, which plays no part in the triangulation")
	}
}

func (b *builder) set() *Set {
	return &Set{Points: b.points.slice(), Z: b.z.slice(), Name: b.name, Notes: b.notes}
}

package format

import (
	"fmt"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/points/region"
)

// The notes that several formats give.
const (
	NoteOrder  = "the file's ids do not count its rows; indices in the result count the rows, from 0"
	NotePlanar = "longitude and latitude were taken as x and y in a plane, so lengths are in degrees"
	NoteFaces  = "only the vertices were read; the faces were ignored"

	noteSomeZ = "only some points have a z, so none was kept"
)

// Builder collects what a reader finds.
type Builder struct {
	Points      Column[geom.Point]
	Z           Column[float64]
	Name        string
	CRS         string
	Notes       []string
	Mode        Mode
	Constraints region.Constraints
	Found       int      // the rows of every list in the input; they show that reading gets somewhere
	axes        []int    // of x, y and z, those that --columns picks
	noted       []string // the format of each note
}

// NewBuilder returns a builder that stores up to limit points, and counts the rest.
func NewBuilder(limit int) *Builder {
	return &Builder{Points: Column[geom.Point]{Limit: limit}, Z: Column[float64]{Limit: limit}}
}

// Expect sizes the first allocation. A wrong guess costs one copy.
func (b *Builder) Expect(rows int) {
	b.Points.first = min(rows, b.Points.Limit)
	b.Z.first = b.Points.first
}

// Add takes the two or three coordinates of a point. Z is kept only if every point has one.
func (b *Builder) Add(coords ...float64) {
	switch hasZ := len(coords) > 2; {
	case hasZ && b.Z.Len == b.Points.Len:
		b.Z.Push(coords[2])
	case hasZ || b.Z.Len > 0:
		b.Z = Column[float64]{}
		b.Note(noteSomeZ)
	}
	b.Points.Push(geom.Point{X: coords[0], Y: coords[1]})
	b.Found++
}

// Note keeps only the first note of each format, so that a long file cannot pile them up.
func (b *Builder) Note(format string, args ...any) {
	if !slices.Contains(b.noted, format) {
		b.noted, b.Notes = append(b.noted, format), append(b.Notes, fmt.Sprintf(format, args...))
	}
}

// NoteZ says that the points have a z, if they do.
func (b *Builder) NoteZ() {
	if b.Z.Len > 0 {
		b.Note("the points have a z, which plays no part in the triangulation")
	}
}

// DropFirst removes the first point.
func (b *Builder) DropFirst() {
	b.Points.dropFirst()
	b.Z.dropFirst()
}

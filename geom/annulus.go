package geom

import (
	"cmp"
	"context"
	"slices"

	"github.com/mwtcg/mwtcg/geom/internal/minplus"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
)

// Annulus is a face with one hole, which may be a lone point or a tree of fixed edges.
//
// Some edge leads left from the hole's leftmost point to the outer ring. Cut along it, the face is a polygon. So the
// polygon program runs on the face unrolled, where the chords of each ring are solved once for all such edges.
type Annulus struct {
	face *Face
	rings
	outer, inner int32 // how many corners each ring has; the inner ones come first, from the leftmost
	lone         bool  // the hole is one point, with no side
}

// Annulus returns nil unless the face lists its open edges and has exactly one hole.
func (f *Face) Annulus(ctx context.Context, _ *parallel.Pool) (*Annulus, error) {
	if f.Complete || ctx.Err() != nil {
		return nil, ctx.Err()
	}
	a := &Annulus{face: f, rings: newRings(f)}
	// The leftmost point of all is on the outer ring, and the leftmost of the rest is on the hole.
	outer := a.trace(a.leftmost())
	start := a.leftmost()
	if start < 0 || !a.opensLeft(start) {
		return nil, nil
	}
	inner := a.trace(start)
	piece := f.Pieces()
	if a.leftmost() >= 0 || piece[a.point[start]] == piece[a.point[outer[0]]] {
		return nil, nil
	}
	a.outer, a.inner, a.lone = int32(len(outer)), int32(len(inner)), a.ahead[start] < 0
	a.number(slices.Concat(inner, outer))
	return a, nil
}

// Memory returns the bytes that Solve needs.
func (a *Annulus) Memory() int64 {
	const bytesPerEdge, bytesPerCorner = 4 + minplus.BytesPerChord*5/4, 1 << 10
	return bytesPerEdge*int64(len(a.face.Open)) + bytesPerCorner*int64(a.outer+a.inner)
}

// Slack is like [Polygon.Slack]. It is twice that, for the bounds that rule out starts.
func (a *Annulus) Slack() float64 { return 2 * slack(int(a.outer+a.inner)+2) }

// Solve returns a lightest triangulation, or a heaviest. It returns nil if the open edges hold none.
func (a *Annulus) Solve(ctx context.Context, heaviest bool) ([]Triangle, error) {
	triangles, _, err := a.solve(ctx, heaviest, nil)
	return triangles, err
}

// Settle is to Solve as [PolygonProgram.Settle] is to its own.
func (a *Annulus) Settle(ctx context.Context, heaviest bool, effort Effort) ([]Triangle, bool, error) {
	return a.solve(ctx, heaviest, &effort)
}

func (a *Annulus) solve(ctx context.Context, heaviest bool, effort *Effort) ([]Triangle, bool, error) {
	joined := a.joined()
	var starts []int32
	for _, j := range joined(0) {
		if j >= a.inner && before(a.at(j), a.at(0)) {
			starts = append(starts, j-a.inner)
		}
	}
	if len(starts) == 0 {
		return nil, true, nil
	}
	first, span := window(starts, a.outer)
	cut := minplus.Cut{Inner: a.inner + 1, Outer: a.outer + span + 1, Lap: a.outer, Tolerance: a.Slack() / 4}
	if a.lone {
		cut.Inner = 1
	}
	u := unrolled{a, joined, first, cut.Inner, cut.Inner + cut.Outer}
	for _, j := range starts {
		cut.Starts = append(cut.Starts, u.firstLap(a.inner+j))
	}
	cut.Rows, cut.Effort = u.rows, effort
	ids := make([]int32, u.end)
	for i := range u.end {
		ids[i] = a.point[a.order[u.own(i)]]
	}
	var corners shape
	corners.set(a.face.Points, heaviest, ids)
	cut.Shape = &corners
	triangles, exact, err := cut.Solve(ctx)
	arrays.Relabel(triangles, ids)
	return triangles, exact, err
}

// unrolled numbers the corners of an annulus as a [minplus.Cut] does.
type unrolled struct {
	*Annulus
	joined   func(position int32) []int32
	first    int32 // the outer corner that comes first
	cut, end int32 // where the outer corners begin and end
}

// own takes a position of the cut to the annulus's.
func (u *unrolled) own(i int32) int32 {
	if i < u.cut {
		return i % u.inner
	}
	return u.inner + (i-u.cut+u.first)%u.outer
}

// firstLap takes an outer position of the annulus to the cut's.
func (u *unrolled) firstLap(j int32) int32 { return u.cut + (j-u.inner-u.first+u.outer)%u.outer }

func (u *unrolled) rows(i int32, lasts []int32) []int32 {
	if i+1 != u.cut && i+1 < u.end {
		lasts = append(lasts, i+1)
	}
	for _, j := range u.joined(u.own(i)) {
		if j < u.inner {
			if j = cmp.Or(j, u.inner); j > i { // the hole's first corner is also its last
				lasts = append(lasts, j)
			}
			continue
		}
		for j = u.firstLap(j); j < u.end; j += u.outer {
			if j > i && (i < u.cut || j < i+u.outer) {
				lasts = append(lasts, j)
			}
		}
	}
	return lasts
}

func (a *Annulus) at(position int32) Point { return a.face.Points[a.point[a.order[position]]] }

// joined lists the open edges by position. A spoke goes under its inner end, and a chord of the hole under both. One
// of the outer ring goes under the end from which the way on to the other cuts off no hole.
func (a *Annulus) joined() func(position int32) []int32 {
	hole := a.at(0)
	// crosses counts, with its sign, whether a segment crosses the ray that leads left from the hole.
	crosses := func(i, j int32) int32 {
		p, q := a.at(i), a.at(j)
		if down := p.Y > hole.Y; down == (q.Y > hole.Y) || down != (Orient(p, q, hole) > 0) {
			return 0
		} else if down {
			return 1
		}
		return -1
	}
	all := a.inner + a.outer
	wound := make([]int32, all)
	for i := a.inner + 1; i < all; i++ {
		wound[i] = wound[i-1] + crosses(i-1, i)
	}
	return arrays.Group(all, func(add func(i, j int32)) {
		for _, e := range a.face.Open {
			i, j := a.position(e[0], e[1]), a.position(e[1], e[0])
			switch i, j = min(i, j), max(i, j); {
			case i < 0:
			case j < a.inner:
				add(i, j)
				add(j, i)
			case i < a.inner || wound[j]-wound[i] == crosses(i, j):
				add(i, j)
			default:
				add(j, i)
			}
		}
	})
}

// window returns the shortest stretch of a ring that holds some positions.
func window(positions []int32, ring int32) (first, span int32) {
	slices.Sort(positions)
	first, span = positions[0], positions[len(positions)-1]-positions[0]
	for i, p := range positions[1:] {
		if rest := ring - (p - positions[i]); rest < span {
			first, span = p, rest
		}
	}
	return first, span
}

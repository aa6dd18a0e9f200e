package geom

import (
	"context"
	"math"
)

// Visible returns every segment inside the face that is not on its boundary, crosses no part of it and passes over
// no point.
func (f *Face) Visible(ctx context.Context) ([]Edge, error) { return f.VisibleUpTo(ctx, math.MaxInt) }

// VisibleUpTo is like [Face.Visible], but stops soon after it has found so many.
func (f *Face) VisibleUpTo(ctx context.Context, enough int) ([]Edge, error) {
	m, inside, err := constrainedDelaunay(ctx, f)
	if err != nil {
		return nil, err
	}
	// A cone from a passes through half-edge h, strictly between the rays to right and to left.
	type cone struct{ h, right, left int32 }
	var cones []cone
	var edges []Edge
	for h := range int32(len(m.From)) {
		if !inside[h/3] || len(edges) >= enough {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		a := m.From[h]
		if !m.fixed[h] && a < m.To(h) {
			edges = append(edges, Edge{a, m.To(h)})
		}
		for cones = append(cones, cone{next(h), m.To(h), m.Apex(h)}); len(cones) > 0; {
			v := cones[len(cones)-1]
			if cones = cones[:len(cones)-1]; m.fixed[v.h] {
				continue
			}
			g := m.Twin[v.h]
			switch b := m.Apex(g); {
			case m.orient(a, v.right, b) <= 0:
				cones = append(cones, cone{prev(g), v.right, v.left})
			case m.orient(a, v.left, b) >= 0:
				cones = append(cones, cone{next(g), v.right, v.left})
			default:
				if a < b {
					edges = append(edges, Edge{a, b})
				}
				cones = append(cones, cone{next(g), v.right, b}, cone{prev(g), b, v.left})
			}
		}
	}
	return edges, nil
}

// Fitting returns those of the open edges that lie inside the face, cross no part of its boundary and pass over no
// point.
func (f *Face) Fitting(ctx context.Context) ([]Edge, error) {
	m, _, err := constrainedDelaunay(ctx, f)
	if err != nil {
		return nil, err
	}
	var edges, crossed []Edge
	for i, e := range f.Open {
		if i&0xff == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		var fits bool
		if h := m.find(e[0], e[1]); h >= 0 {
			fits = !m.fixed[h]
		} else {
			crossed, fits = m.crossings(e[0], e[1], crossed[:0])
		}
		if fits {
			edges = append(edges, e)
		}
	}
	return edges, nil
}

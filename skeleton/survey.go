package skeleton

import (
	"context"
	"math"
	"slices"
	"sort"
	"sync/atomic"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/skeleton/internal/diamond"
)

// cornersPerTask is how many corners a worker searches at a time.
const cornersPerTask = 64

// fanSearch is a worker's memory for searching a mesh.
type fanSearch struct {
	sight
	fan diamond.Fan
	all []int32
}

// look searches from the i-th corner of a region. A corner of a polygon meets only the later ones.
func (c *country) look(s *fanSearch, r *region, i int) []int32 {
	if len(r.met) > 0 && r.met[i/cornersPerTask] != nil {
		first := r.offsets[i-i%cornersPerTask]
		return r.met[i/cornersPerTask][r.offsets[i]-first : r.offsets[i+1]-first]
	}
	if s.mesh = c.mesh; r.kind == polygon {
		return s.look(r.corners[i], c.place)
	}
	met := s.look(r.corners[i], nil)
	if r.kind == annulus {
		return met
	}
	// No point blocks across a wall, which may be a required edge.
	for _, h := range met {
		s.fan.Add(s.centre, c.points[c.from[h]])
	}
	return s.fan.Sift(met, c.twin[r.corners[i]] != none, c.base.tan)
}

// count runs the search beforehand, so that the memory for some regions is known. It keeps up to so many bytes of what
// it finds, and the rest is searched for again.
func (c *country) count(ctx context.Context, regions []*region, keep int64) error {
	var done, all, kept atomic.Int64
	for _, r := range regions {
		all.Add(int64(len(r.corners)))
	}
	scope := parallel.From(ctx)
	return c.pool.For(ctx, len(regions), func(k int) error {
		r := regions[k]
		for i := 0; i < len(r.corners) && r.kind == polygon; i++ {
			for h := range c.wedge(r.corners[i]) {
				c.place[h] = int32(i)
			}
		}
		offsets, met := make([]int64, len(r.corners)+1), make([][]int32, 1+len(r.corners)/cornersPerTask)
		err := c.pool.Ranges(ctx, len(r.corners), cornersPerTask, func(lo, hi int) error {
			s := c.searches.Get()
			defer c.searches.Put(s)
			s.all = s.all[:0]
			for i := lo; i < hi; i++ {
				found := c.look(s, r, i)
				offsets[i+1], s.all = int64(len(found)), append(s.all, found...)
			}
			if kept.Add(4*int64(len(s.all))) <= keep {
				met[lo/cornersPerTask] = slices.Clone(s.all)
			}
			if share := float64(done.Add(int64(hi-lo))) / float64(all.Load()); hi-lo == cornersPerTask {
				scope.Report("finding long edges", min(len(c.points), int(all.Load())), share)
			}
			return nil
		})
		for i := range r.corners {
			offsets[i+1] += offsets[i]
		}
		r.offsets, r.met = offsets, met
		return err
	})
}

// gather joins what each of n searches appends, and says where that ends. The offsets leave enough room for each.
func gather[T any](
	ctx context.Context, c *country, n int, offset func(i int) int64, search func(s *fanSearch, i int, found []T) []T,
) (all []T, ends []int32, err error) {
	if offset(n)-offset(0) > math.MaxInt32 {
		return nil, nil, geom.ErrTooManyEdges
	}
	all, ends = make([]T, offset(n)-offset(0)+lanes), make([]int32, n)
	err = c.pool.Ranges(ctx, n, cornersPerTask, func(lo, hi int) error {
		s := c.searches.Get()
		defer c.searches.Put(s)
		for i := lo; i < hi; i++ {
			ends[i] = int32(len(search(s, i, all[offset(i)-offset(0):][:0:offset(i+1)-offset(i)])))
		}
		return nil
	})
	end := 0
	for i, count := range ends {
		end += copy(all[end:], all[offset(i)-offset(0):][:count])
		ends[i] = int32(end)
	}
	return all[:end], ends, err
}

func (r *region) offset(corner int) int64 { return r.offsets[corner] }

func (c *country) addPolygon(ctx context.Context, r *region, faces *Faces) (err error) {
	p := geom.Polygon{Ring: make([]int32, len(r.corners))}
	for i, h := range r.corners {
		p.Ring[i] = c.whole.Whole(c.from[h])
	}
	n := len(r.corners)
	p.Diagonals, _, err = gather(ctx, c, n, r.offset, func(s *fanSearch, i int, found []geom.Edge) []geom.Edge {
		for _, h := range c.look(s, r, i) {
			if j := c.place[h]; int(j) > i+1 && int(j)-i < n-1 {
				found = append(found, geom.Edge{int32(i), j})
			}
		}
		return found
	})
	faces.Polygons, r.met = append(faces.Polygons, p), nil
	return err
}

// survey is a region with holes, as a face with its own points.
type survey struct {
	*country
	*region
	Holed
	first []int32 // each point's first corner
}

func (c *country) survey(r *region) *survey {
	s := &survey{country: c, region: r}
	for i, h := range r.corners {
		if v := c.from[h]; i == 0 || v != c.from[r.corners[i-1]] {
			s.first, s.IDs, s.Points = append(s.first, int32(i)), append(s.IDs, c.whole.Whole(v)), append(s.Points, c.points[v])
		}
	}
	s.first = append(s.first, int32(len(r.corners)))
	for v := range s.IDs {
		for _, corner := range s.cornersOf(v) {
			for h := range c.wedge(corner) {
				c.place[h] = ^int32(v)
			}
		}
	}
	for _, h := range r.corners {
		if c.twin[h] == none {
			s.Boundary = append(s.Boundary, geom.Edge{s.at(h), s.at(next(h))})
		}
	}
	return s
}

func (s *survey) cornersOf(v int) []int32 { return s.corners[s.first[v]:s.first[v+1]] }

// at returns the face's point that a half-edge leaves.
func (s *survey) at(h int32) int32 { return ^s.place[h] }

func (s *survey) offset(v int) int64 { return s.offsets[s.first[v]] }

func (c *country) addHoled(ctx context.Context, r *region, faces *Faces) (err error) {
	s := c.survey(r)
	s.Open, _, err = gather(ctx, c, len(s.IDs), s.offset, func(f *fanSearch, v int, found []geom.Edge) []geom.Edge {
		for i := s.first[v]; i < s.first[v+1]; i++ {
			ahead, behind := s.walls(r.corners[i])
			for _, h := range c.look(f, r, int(i)) {
				if b := s.at(h); int(b) > v && b != ahead && b != behind {
					found = append(found, geom.Edge{int32(v), b})
				}
			}
		}
		return found
	})
	faces.Holed, r.met = append(faces.Holed, s.Holed), nil
	return err
}

// walls returns the far ends of the walls on the two sides of a corner, or none for a lone point.
func (s *survey) walls(corner int32) (ahead, behind int32) {
	if s.twin[corner] != none {
		return none, none
	}
	last := corner
	for h := range s.wedge(corner) {
		last = h
	}
	return s.at(next(corner)), s.at(prev(last))
}

// fill sets p to the edges that pass the diamond test at the points from lo to hi-1.
func (s *survey) fill(ctx context.Context, p *patch, _, lo, hi int) (err error) {
	*p = patch{lo: int32(lo), hi: int32(hi)}
	p.to, p.ends, err = gather(ctx, s.country, hi-lo, func(i int) int64 { return s.offset(lo + i) },
		func(f *fanSearch, i int, found []int32) []int32 { return s.fan(f, lo+i, found) })
	if err != nil {
		return err
	}
	if hi-lo == len(s.IDs) {
		s.met = nil
	}
	for v := lo; v < hi; v++ {
		p.points = append(p.points, int32(v))
	}
	s.markWalls(p)
	return nil
}

// markWalls gives the half-edges of a patch their states.
func (s *survey) markWalls(p *patch) {
	p.state = make([]state, len(p.to), len(p.to)+lanes)
	for i, v := range p.points {
		first, end := p.halfEdges(i)
		for _, corner := range s.cornersOf(int(v)) {
			if ahead, behind := s.walls(corner); ahead != none {
				if h := first + int32(slices.Index(p.to[first:end], behind)); p.state[h] == open {
					p.state[h] = finished
				}
				p.state[first+int32(slices.Index(p.to[first:end], ahead))] = fixed
			}
		}
	}
}

// fan fills an empty list with what a point sees from all its corners, counter-clockwise from the positive x axis.
func (s *survey) fan(f *fanSearch, v int, fan []int32) []int32 {
	for corner := s.first[v]; corner < s.first[v+1]; corner++ {
		met := s.look(f, s.region, int(corner))
		// A wall between two corners is met from both.
		if len(fan) > 0 && fan[len(fan)-1] == s.at(met[0]) {
			met = met[1:]
		}
		for _, h := range met {
			fan = append(fan, s.at(h))
		}
	}
	if n := len(fan); n > 1 && fan[n-1] == fan[0] {
		fan = fan[:n-1]
	}
	arrays.Rotate(fan, sort.Search(len(fan), func(i int) bool {
		return compareDirections(s.Points[v], s.Points[fan[i]], s.Points[fan[0]]) < 0
	}))
	return fan
}

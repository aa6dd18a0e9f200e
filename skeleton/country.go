package skeleton

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/skeleton/internal/forecast"
	"github.com/mwtcg/mwtcg/store"
)

// country is the part of the hull where points see far: the shores of empty regions, and all between lines of points.
// Its mesh shows the regions before any edge is listed. So each is searched by itself and forgotten, and only those
// with several holes need the LMT rule.
type country struct {
	*mesh
	whole    *Holed
	pool     *parallel.Pool
	place    []int32 // by half-edge, the position of its corner in a polygon, or the complement of its point in a survey
	searches parallel.Scratch[fanSearch]
}

// solveCountry hands over the faces within a part of the hull.
func (w *works) solveCountry(ctx context.Context, face *Holed, handle Handler) error {
	if !w.reserve(forecast.BytesPerMeshPoint*int64(len(face.Points)) + w.keptBytes()) {
		return w.beforeMesh(len(face.Points))
	}
	c, regions, err := w.openCountry(ctx, face, handle)
	if err != nil {
		return err
	}
	enough := w.enoughFor(regions)
	err = w.solveEach(ctx, c, regions, handle)
	if _, short := errors.AsType[*store.ShortError](err); short {
		return enough
	}
	return err
}

// openCountry hands over the regions that are triangles, and counts the candidates of those that may not fit.
func (w *works) openCountry(ctx context.Context, face *Holed, handle Handler) (*country, []*region, error) {
	c, err := w.newCountry(ctx, face)
	if err == nil && w.Walls == nil {
		err = c.fixBeta(ctx, w.Tree, w.Pool)
	}
	if err != nil {
		return nil, nil, err
	}
	least := polygon
	if len(face.Points) <= w.fewPoints {
		least = riddled
	}
	triangles, regions := c.regions(least)
	if tied, err := w.tieEnds(ctx, c, regions); err != nil {
		return nil, nil, err
	} else if tied {
		triangles, regions = c.regions(least)
	}
	arrays.Relabel(triangles, face.IDs)
	// One that is sure to fit is searched when its turn comes, and so only once.
	doubtful := slices.DeleteFunc(slices.Clone(regions), func(r *region) bool {
		return r.kind != riddled && w.fits(r.memory()*int64(w.Pool.Workers()))
	})
	return c, regions, cmp.Or(handle(&Faces{Node: 1, Triangles: triangles}), c.count(ctx, doubtful, w.keptBytes()))
}

func (w *works) solveEach(ctx context.Context, c *country, regions []*region, handle Handler) error {
	// One that is too large for its program is thinned instead, which can be done in tiles.
	var large []*region
	for _, r := range regions {
		if r.kind != riddled && !w.fits(r.memory()) {
			r.kind, r.met, large = riddled, nil, append(large, r)
			c.order(r)
		}
	}
	if err := c.count(ctx, large, 0); err != nil {
		return err
	}
	// The largest go first, and the small in batches.
	slices.SortStableFunc(regions, func(q, r *region) int { return cmp.Compare(r.size(), q.size()) })
	var batches [][]*region
	var rest []*region
	for _, r := range regions {
		// One that does not fit has all the room to itself.
		if w.fits(r.memory()) {
			rest = append(rest, r)
		} else if err := w.thin(ctx, c, r, handle); err != nil {
			return err
		}
	}
	for len(rest) > 0 {
		n, size := 0, int64(0)
		for ; n < len(rest) && size < 1<<12; n++ {
			size += rest[n].size()
		}
		batches, rest = append(batches, rest[:n]), rest[n:]
	}
	return w.Pool.For(ctx, len(batches), func(i int) error { return w.solveRegions(ctx, c, batches[i], handle) })
}

func (p *Problem) newCountry(ctx context.Context, face *Holed) (*country, error) {
	m, err := newMesh(ctx, &face.Face, p.base())
	if err != nil {
		return nil, err
	}
	return &country{mesh: m, whole: face, pool: p.Pool, place: make([]int32, len(m.from))}, nil
}

func (w *works) solveRegions(ctx context.Context, c *country, regions []*region, handle Handler) error {
	var need int64
	for _, r := range regions {
		if r.kind != riddled {
			need += r.memory()
		} else if err := w.thin(ctx, c, r, handle); err != nil {
			return err
		}
	}
	release, err := w.lease(ctx, need)
	if err != nil {
		return err
	}
	defer release()
	faces := &Faces{Node: 1}
	for _, r := range regions {
		if r.offsets == nil {
			err = c.count(ctx, []*region{r}, math.MaxInt64)
		}
		if err == nil && r.kind == polygon {
			err = c.addPolygon(ctx, r, faces)
		} else if err == nil && r.kind == annulus {
			err = c.addHoled(ctx, r, faces)
		}
		if err != nil {
			return err
		}
	}
	return handle(faces)
}

// thin applies the LMT rule to a region.
func (w *works) thin(ctx context.Context, c *country, r *region, handle Handler) error {
	s := c.survey(r)
	t := tiling{works: w, points: s.Points, fill: s.fill, checkpoints: w.regionCheckpoints(s)}
	t.cramped = !w.fits(r.memory())
	t.span = func(node int) (lo, hi int) {
		lo, hi = w.Tree.Range(node)
		lo, _ = slices.BinarySearch(s.IDs, int32(lo))
		hi, _ = slices.BinarySearch(s.IDs, int32(hi))
		return lo, hi
	}
	// Little is decided near a seam where edges are long, so a dense region is cut up only if it does not fit.
	t.isTile = func(node int) bool {
		lo, hi := t.span(node)
		size := s.offset(hi) - s.offset(lo)
		if sparse(size, int64(hi-lo)) && (hi-lo > w.tilePoints || node == 1 && hi-lo > halvedPoints) {
			return false
		}
		need := forecast.Graph(size, int64(hi-lo))
		return node >= w.Tree.Leaves() || w.fits(need) && (node == 1 || w.fits(2*need))
	}
	t.handle = func(parts *Faces) error {
		faces := &Faces{Node: 1}
		faces.adopt(parts, s.IDs)
		return handle(faces)
	}
	rest, err := t.solve(ctx, 1)
	if err == nil && len(rest.points) > 0 {
		return errors.New("skeleton: some edges belong to no face")
	}
	return err
}

package proof

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/engines"
	"github.com/mwtcg/mwtcg/internal/verify"
	"github.com/mwtcg/mwtcg/internal/verify/certificate"
)

const (
	// spared is the part of the weight that the trees may leave unproved: once outside the zones, once in zones that get
	// no tree, and once in those that do.
	spared = verify.Tolerance / 10
	// contenderBytes covers a triangle in the list of all, and in its zone's.
	contenderBytes = 80
)

// ErrMemory means that the trees need more memory than there is. How much cannot be known beforehand.
var ErrMemory = errors.New("its branching needs more memory than there is; raise --memory")

// forest is the work on all the trees of a certificate.
type forest struct {
	*certificate.Certificate
	engine      lp.Engine
	own, others []certificate.Priced // the optimum's triangles, and the rest that may matter
	isOwn       map[geom.Triangle]bool
	around      func(point int32) []int32 // the neighbours in the optimum
	outline     map[geom.Edge]bool
	covered     []bool
	weight      float64

	// leader is -1 for a point in no zone. The others form a tree for each zone, whose root leads itself.
	leader []int32
}

// Branch gives a certificate the trees that raise its bound to the weight of its triangulation, which must be optimal.
// The memory of the options is for the trees alone. If it fails, the certificate is as it was.
func Branch(ctx context.Context, c *certificate.Certificate, options colgen.Options) error {
	room := cmp.Or(options.Memory, math.MaxInt64) - colgen.LeastMemory(1, options)
	f, err := newForest(ctx, c, options, room/contenderBytes)
	if _, many := errors.AsType[*certificate.TooManyError](err); many {
		return ErrMemory
	} else if err != nil {
		return err
	}
	room -= contenderBytes * int64(len(f.others))
	pool := parallel.NewPool(options.Workers)
	var zones []*zone
	f.seed()
	for grown := true; grown; {
		zones, grown = f.zones(zones), false
		if err := f.solve(ctx, pool, zones, room); err != nil {
			return err
		}
		for _, z := range zones {
			if z.tree == nil {
				f.grow(z)
				grown = true
			}
		}
	}
	c.Version = 2
	for _, z := range zones {
		c.Trees = append(c.Trees, z.tree)
	}
	return nil
}

func newForest(ctx context.Context, c *certificate.Certificate, options colgen.Options, most int64) (*forest, error) {
	n := len(c.Points)
	f := &forest{
		Certificate: c, isOwn: map[geom.Triangle]bool{}, outline: map[geom.Edge]bool{}, covered: make([]bool, n),
		leader: slices.Repeat([]int32{-1}, n),
	}
	var err error
	if f.engine, _, err = engines.Choose(options.Engine.String()); err != nil {
		return nil, fmt.Errorf("%w: %w", colgen.ErrOptions, err)
	}
	if f.own, f.others, err = c.Contenders(ctx, options.Workers, most); err != nil {
		return nil, err
	}
	for _, e := range verify.NewSites(c.Points).Outline() {
		f.outline[e] = true
	}
	f.around = arrays.Group(int32(n), func(add func(key, value int32)) {
		for _, t := range c.Triangles {
			for _, e := range certificate.Sides(t) {
				if add(e[0], e[1]); f.outline[e] {
					add(e[1], e[0])
				}
			}
		}
	})
	for _, t := range c.Triangles {
		if v := certificate.Covered(c.Points, t); v >= 0 {
			f.covered[v] = true
		}
		f.isOwn[arrays.LeastFirst(t)] = true
		for _, e := range certificate.Sides(t) {
			f.weight += geom.Dist(c.Points[e[0]], c.Points[e[1]]) / 2
		}
	}
	f.others = slices.DeleteFunc(f.others, func(t certificate.Priced) bool { return f.owns(t.Triangle) })
	return f, nil
}

func (f *forest) owns(t geom.Triangle) bool { return f.isOwn[arrays.LeastFirst(t)] }

// solve tries each zone that has no tree: side by side, and then one at a time any that this leaves short of memory.
func (f *forest) solve(ctx context.Context, pool *parallel.Pool, zones []*zone, room int64) error {
	slack, short := spared*f.weight/float64(len(zones)), make([]bool, len(zones))
	err := pool.For(ctx, len(zones), func(i int) (err error) {
		if zones[i].tree == nil {
			err = f.search(ctx, zones[i], slack, room/int64(len(zones)))
		}
		if short[i] = errors.Is(err, ErrMemory) && len(zones) > 1; short[i] {
			return nil
		}
		return err
	})
	for i, z := range zones {
		if short[i] && err == nil {
			left := room
			for _, other := range zones {
				left -= treeBytes(other.tree...)
			}
			err = f.search(ctx, z, slack, left)
		}
	}
	return err
}

func treeBytes(leaves ...certificate.Leaf) (bytes int64) {
	for _, leaf := range leaves {
		bytes += certificate.TermBytes * int64(len(leaf.Decisions)+len(leaf.Duals))
	}
	return bytes
}

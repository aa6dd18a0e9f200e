package skeleton

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/skeleton/internal/forecast"
	"github.com/mwtcg/mwtcg/store"
)

// tiling applies the LMT rule to some points, by the nodes of the tree.
type tiling struct {
	*works
	points []geom.Point
	span   func(node int) (lo, hi int) // its range of the points
	isTile func(node int) bool
	fill   func(ctx context.Context, p *patch, node, lo, hi int) error
	handle Handler
	// sparseOnly says that a node which is dense, or does not fit, is left for the open country.
	sparseOnly bool
	// cramped says that the whole does not fit, so that each level must thin what it can.
	cramped     bool
	checkpoints checkpoints
}

// solve hands over the faces within a node, and returns the rest.
func (t *tiling) solve(ctx context.Context, node int) (*patch, error) {
	lo, hi := t.span(node)
	p, err := t.join(ctx, node)
	if err != nil {
		return nil, err
	}
	if p.forgotten {
		return p, nil
	}
	name := t.checkpoints.name(p)
	if faces, rest := t.checkpoints.load(name, node, p); faces != nil {
		return rest, t.handle(faces)
	}
	if t.isTile(node) {
		if err := t.fill(ctx, p, node, lo, hi); err != nil {
			return nil, err
		}
	}
	halfEdges, points := int64(len(p.to)), int64(len(p.points))
	need := forecast.Graph(halfEdges, points)
	if !t.fits(need) {
		if err := t.giveUp(p); err != nil {
			return nil, err
		}
	}
	if p.forgotten || points == 0 || t.sparseOnly && !sparse(halfEdges, points) {
		return p, nil
	}
	release, err := t.admit(ctx, node, p, need)
	if release == nil {
		return p, err
	}
	defer release()
	bench := t.benches.Get()
	faces, rest, err := bench.work(ctx, p, t.points, t.Pool)
	if t.keeps(need) {
		defer t.benches.Put(bench)
	}
	if err != nil {
		return nil, err
	}
	faces.Node = node
	if err := t.checkpoints.save(name, faces, rest); err != nil {
		return nil, err
	}
	return rest, t.handle(faces)
}

// giveUp deals with a patch that there is no room for.
func (t *tiling) giveUp(p *patch) error {
	if !t.sparseOnly {
		return &store.ShortError{Need: t.Memory + 1, Have: t.Memory}
	}
	p.forget()
	return nil
}

// admit waits for room to work on a node's patch. Below the root, it returns nil if the other patches leave none; the
// node above will have those too.
func (t *tiling) admit(ctx context.Context, node int, p *patch, need int64) (release func(), err error) {
	if node == 1 {
		return t.leaseBeside(ctx, need)
	}
	need += need / 4 // another worker may fill a tile meanwhile
	others := t.held.Load()
	if !t.fits(need + others) {
		return nil, nil
	}
	t.held.Add(p.bytes())
	release, err = t.lease(ctx, need+others)
	if others = t.held.Add(-p.bytes()); err == nil && !t.fits(need+others) {
		release()
		return nil, nil
	}
	return release, err
}

// join solves the nodes some levels below a node, and joins what they leave. That is nothing for a tile. Skipping
// levels spares the seams that stay open from being loaded again and again.
func (t *tiling) join(ctx context.Context, node int) (*patch, error) {
	lo, hi := t.span(node)
	p := &patch{lo: int32(lo), hi: int32(hi)}
	if t.isTile(node) {
		return p, nil
	}
	count := 2
	for count < 8 && !t.cramped && !t.isTile(node*count) {
		count *= 2
	}
	parts := make([]*patch, count)
	var halfEdges, points atomic.Int64
	tooMany := func() bool { return !t.fits(max(forecast.Graph(halfEdges.Load(), points.Load()), 2*t.held.Load())) }
	err := t.Pool.For(ctx, count, func(i int) (err error) {
		if parts[i], err = t.solve(ctx, node*count+i); err != nil {
			return err
		}
		halfEdges.Add(int64(len(parts[i].to)))
		if points.Add(int64(len(parts[i].points))); tooMany() {
			err = t.giveUp(parts[i])
		}
		t.held.Add(parts[i].bytes())
		return err
	})
	if err != nil {
		return nil, err
	}
	return p, t.concat(ctx, p, parts)
}

// concat appends some patches that are held to an empty one.
func (t *tiling) concat(ctx context.Context, p *patch, parts []*patch) error {
	size, bytes, forgotten := 0, int64(0), slices.ContainsFunc(parts, func(part *patch) bool { return part.forgotten })
	for _, part := range parts {
		if bytes += part.bytes(); forgotten {
			part.forget()
		}
		size += len(part.to)
	}
	defer t.held.Add(-bytes)
	release, err := t.leaseBeside(ctx, bytes)
	if err != nil {
		return err
	}
	defer release()
	p.to, p.state = slices.Grow(p.to, size+lanes), slices.Grow(p.state, size+lanes)
	for _, part := range parts {
		p.extend(part)
	}
	return nil
}

package pricing

import (
	"context"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/plane/mesh"
)

// Layout names the arrangement of the shards in which the first release kept its candidates.
const Layout = 1

// New returns a pricer, which must be closed even if there is an error. Until [Pricer.Begin] there are no credits,
// each edge is split in half, and a master's shares must cover the boundary.
//
// Deprecated: it lists every edge of a complete face, which the solver no longer does.
func New(ctx context.Context, face *geom.Face, config Config) (*Pricer, error) {
	triangles, err := face.Delaunay(ctx)
	if err != nil {
		return &Pricer{Config: config}, err
	}
	first := mesh.New(face, triangles)
	p, err := Start(ctx, face, first, config)
	if p.lenient = true; err == nil && face.Complete {
		p.Fans, err = face.Fans(ctx, config.Pool)
	}
	if err == nil {
		err = p.begin(ctx, first, false)
	}
	return p, err
}

// Begin sets all duals from a triangulation, as [Start] does. It returns the shares of those of its edges that the face
// does not allow.
//
// Deprecated: it serves a pricer from [New].
func (p *Pricer) Begin(ctx context.Context, triangles []geom.Triangle) (unlisted []Share, err error) {
	if err := p.begin(ctx, mesh.New(p.face, triangles), true); err != nil {
		return nil, err
	}
	for _, t := range triangles {
		for k, a := range t {
			if e := (geom.Edge{a, t[(k+1)%3]}); !p.Allows(e) {
				unlisted = append(unlisted, Share{e, p.Share(e)})
			}
		}
	}
	return unlisted, ctx.Err()
}

// Edges returns the number of edges that the face allows.
//
// Deprecated: it serves a pricer from [New].
func (p *Pricer) Edges() int { return len(p.To) / 2 }

// Promising estimates, without a pass, how many edges Useful would return.
//
// Deprecated: it counts only among the triangles that the last pass found nearly tight.
func (p *Pricer) Promising(cutoff float64) (edges int) { return p.working.EdgesWithin(p.gap(cutoff)) }

// CompleteMemory is [Memory] for a complete face.
//
// Deprecated: the two are now the same.
func CompleteMemory(points, edges int64) int64 { return Memory(points, edges) }

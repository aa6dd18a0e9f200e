package pricing

import (
	"context"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/solve/empty"
)

// guide guesses a share for any edge from one triangulation.
//
// Each of its triangles spreads its cost evenly over the angles at its three corners. Round a point, a level rises by
// what it passes, and the point's credit is the rise over a full turn. A half's share is half its length, plus the
// level at its tail, less that at its head. A triangle's reduced cost is then its own cost less what lies in its
// three angles: zero for those of the triangulation, and plenty for one that is much longer than those at its corners.
type guide struct {
	start  []int32 // by point
	angles []angle // counter-clockwise round each point
}

// angle is a corner of a triangle.
type angle struct {
	corner      int32  // three times the triangle's index, and the corner's
	from, span  uint32 // in bearings
	level, rise int64
}

// Begin sets all duals from a triangulation of the face, so that each of its triangles has a reduced cost of zero. The
// nearer it is to the optimum, the less is left for the sweeps. Its edges count as the master's from then on, and keep
// their shares until a round is given others. Begin returns the shares of those that the face does not allow.
//
// Without Begin there are no credits, and each edge is at first split in half.
func (p *Pricer) Begin(ctx context.Context, triangles []geom.Triangle) ([]Share, error) {
	g := newGuide(p, triangles)
	if err := p.guess(ctx, g); err != nil {
		return nil, err
	}
	p.Forget()
	clear(p.credit)
	clear(p.covered)
	shares := make([][3]int64, len(triangles))
	for a := range int32(len(p.Points)) {
		for _, angle := range g.angles[g.start[a]:g.start[a+1]] {
			i, k, end := angle.corner/3, angle.corner%3, angle.level+angle.rise
			if p.Covered(triangles[i]) == a {
				p.covered.add(a)
				p.credit[a], end = end, 0
			}
			shares[i][k] += p.evenShare(a, triangles[i][(k+1)%3]) + angle.level
			shares[i][(k+2)%3] -= end
		}
	}
	// Bearings are too coarse for these.
	var foreign []Share
	p.first = newBitset(len(p.share))
	for i, t := range triangles {
		for k, a := range t {
			e := geom.Edge{a, t[(k+1)%3]}
			if h := p.graph.Half(e[0], e[1]); h == empty.None {
				foreign = append(foreign, Share{e, shares[i][k]})
			} else if p.first.add(h.Edge()); h.Down() == 0 {
				p.share[h.Edge()] = shares[i][k]
			} else {
				p.share[h.Edge()] = p.Units.Length(e[0], e[1]) - shares[i][k]
			}
		}
	}
	return foreign, ctx.Err()
}

// evenShare is half the length of an edge. The odd unit goes to the half that runs down.
func (p *Pricer) evenShare(a, b int32) int64 {
	length := p.Units.Length(a, b)
	if p.graph.Height[a] < p.graph.Height[b] {
		return length / 2
	}
	return length - length/2
}

func (p *Pricer) bearing(a, b int32) uint32 {
	return geom.Bearing(p.Points[b].X-p.Points[a].X, p.Points[b].Y-p.Points[a].Y)
}

func newGuide(p *Pricer, triangles []geom.Triangle) *guide {
	g := &guide{make([]int32, len(p.Points)+1), make([]angle, 3*len(triangles))}
	for _, t := range triangles {
		for _, a := range t {
			g.start[a]++
		}
	}
	for a := range p.Points {
		g.start[a+1] += g.start[a]
	}
	for i, t := range triangles {
		for k, angle := range p.spread(t) {
			angle.corner = int32(3*i + k)
			g.start[t[k]]--
			g.angles[g.start[t[k]]] = angle
		}
	}
	height := p.graph.Height
	for a, pa := range p.Points {
		angles, level := g.angles[g.start[a]:g.start[a+1]], int64(0)
		slices.SortFunc(angles, func(x, y angle) int {
			b, c := triangles[x.corner/3][(x.corner+1)%3], triangles[y.corner/3][(y.corner+1)%3]
			if (height[b] < height[a]) != (height[c] < height[a]) {
				return int(height[c] - height[b])
			}
			return geom.Orient(pa, p.Points[c], p.Points[b])
		})
		for i := range angles {
			angles[i].level, level = level, level+angles[i].rise
		}
	}
	return g
}

// spread divides the cost of a triangle among its angles, to the last unit.
func (p *Pricer) spread(t geom.Triangle) (angles [3]angle) {
	const halfTurn = 1 << 31
	var cost, total int64
	for k, a := range t {
		from := p.bearing(a, t[(k+1)%3])
		span := p.bearing(a, t[(k+2)%3]) - from
		if span > halfTurn+halfTurn/2 { // rounding has turned a thin angle round
			span = 0
		}
		angles[k] = angle{from: from, span: span + 1}
		cost, total = cost+p.evenShare(a, t[(k+1)%3]), total+int64(span)+1
	}
	for k := range 2 {
		angles[k].rise = int64(float64(cost) * float64(angles[k].span) / float64(total))
	}
	angles[2].rise = cost - angles[0].rise - angles[1].rise
	return angles
}

// dial reads the levels round one point, at bearings that grow.
type dial struct {
	angles []angle
	passed int
}

func (d *dial) level(bearing uint32) int64 {
	for d.passed < len(d.angles) && d.angles[d.passed].from <= bearing {
		d.passed++
	}
	if len(d.angles) == 0 {
		return 0
	}
	a := &d.angles[(d.passed+len(d.angles)-1)%len(d.angles)]
	risen := int64(float64(a.rise) * float64(min(bearing-a.from, a.span)) / float64(a.span))
	if d.passed == 0 { // in the last angle, past the full turn
		return risen - a.rise
	}
	return a.level + risen
}

// guess gives every edge the guide's share: first from its lower end, and then from its upper one.
func (p *Pricer) guess(ctx context.Context, g *guide) error {
	if p.proof = (proof{}); p.share == nil {
		p.share = make([]int64, p.graph.Numbers())
	}
	err := p.graph.Each(ctx, p.Pool, func(lo, hi int32) {
		for a := lo; a < hi; a++ {
			d := dial{angles: g.angles[g.start[a]:g.start[a+1]]}
			for i, b := range p.graph.Ups(a) {
				p.share[p.graph.At(a, p.Start[a]+int32(i)).Edge()] = p.Units.Length(a, b)/2 + d.level(p.bearing(a, b))
			}
		}
	})
	if err != nil {
		return err
	}
	return p.graph.Each(ctx, p.Pool, func(lo, hi int32) {
		for a := lo; a < hi; a++ {
			d := dial{angles: g.angles[g.start[a]:g.start[a+1]]}
			for place := p.Start[a] + int32(len(p.graph.Ups(a))); place < p.Start[a+1]; place++ {
				if h := p.graph.At(a, place); h != empty.None {
					p.share[h.Edge()] -= d.level(p.bearing(a, p.To[place]))
				}
			}
		}
	})
}

package skeleton

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
)

// sharedGraph returns every segment of a problem as a graph that workers share, however sparse it is.
func sharedGraph(t *testing.T, p *Problem) *lmt {
	whole, err := facePatch(t.Context(), p.whole(), p.Pool)
	g := new(lmt)
	if err == nil {
		err = g.begin(t.Context(), whole, p.Tree.Points, p.Pool)
	}
	g.shared = true
	if err = cmp.Or(err, g.measure(t.Context())); err != nil {
		t.Fatal(err)
	}
	return g
}

func (g *graph) verdicts() verdicts {
	v := verdicts{}
	for h, s := range g.state {
		if s != deleted {
			v[arrays.Undirected(g.origin(int32(h)), g.to[h])] = s.wall()
		}
	}
	return v
}

func TestCrossingListsEveryEdgeThatCrosses(t *testing.T) {
	oracle.EachSample(1, 14, 14, func(name string, points []geom.Point) {
		g := sharedGraph(t, newProblem(t, points))
		for h := range int32(len(g.to)) {
			a, b, got := g.origin(h), g.to[h], g.crossing(h)
			from := map[bool]int32{true: b, false: a}[g.owns(a, b)]
			joined := func(c int32) bool { return slices.Contains(g.to[g.start[from]:g.start[from+1]], c) }
			for x := range int32(len(g.to)) {
				c, d := g.origin(x), g.to[x]
				want := g.state[x] == open && g.owns(c, d) && (joined(c) || joined(d)) &&
					geom.Crosses(g.points[a], g.points[b], g.points[c], g.points[d])
				if slices.Contains(got, x) != want {
					t.Fatalf("%s: that %d-%d crosses %d-%d should be %v", name, c, d, a, b, want)
				}
			}
		}
	})
}

// A shared graph passes edges to their owners, and acts on a batch at a time. It must end where a plain one does.
func TestBridgesKeepEveryOptimumAndSharingChangesNothing(t *testing.T) {
	bridges := 0
	oracle.EachSample(8, 7, 10, func(name string, points []geom.Point) {
		p := newProblem(t, points)
		g, plain := sharedGraph(t, p), sharedGraph(t, p)
		before := countWalls(g.state)
		if err := g.joinHoles(t.Context(), math.MaxInt); err != nil {
			t.Fatal(err)
		}
		bridges += (countWalls(g.state) - before) / 2
		for _, optimum := range exactOptima(p.whole(), false) {
			if !g.verdicts().allow(optimum) {
				t.Fatalf("%s: bridging loses %v", name, optimum)
			}
		}
		g, plain.shared = sharedGraph(t, p), false
		err := cmp.Or(plain.measure(t.Context()), plain.settle(t.Context()), g.settle(t.Context()))
		if err != nil || !slices.Equal(g.state, plain.state) {
			t.Fatalf("%s: the states differ; %v", name, err)
		}
	})
	if bridges < 50 {
		t.Errorf("only %d bridges were fixed", bridges)
	}
}

// Noise breaks the walls along a track into many pieces.
func TestBridgesJoinUpNoisyTracks(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var points []geom.Point
	for i := range 1500 {
		dx, dy := random.NormFloat64()/3, random.NormFloat64()/3
		points = append(points, geom.Point{X: float64(i%300) + dx, Y: float64(i/300*40) + dy})
	}
	w := newWorks(newProblem(t, points))
	c, _ := tieAll(t, w)
	_, regions := c.regions(polygon)
	r := slices.MaxFunc(regions, func(q, r *region) int { return q.holes - r.holes })
	if err := c.count(t.Context(), []*region{r}, 0); err != nil {
		t.Fatal(err)
	}
	s, whole, g := c.survey(r), new(patch), new(lmt)
	if err := s.fill(t.Context(), whole, 1, 0, len(s.Points)); err != nil {
		t.Fatal(err)
	}
	if err := cmp.Or(g.begin(t.Context(), whole, s.Points, w.Pool), g.joinHoles(t.Context(), len(g.to)/3)); err != nil {
		t.Fatal(err)
	}
	faces, err := g.faces(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	holes := 0
	for _, f := range faces.Holed {
		holes += len(slices.Compact(slices.Sorted(slices.Values(f.Pieces())))) - 1
	}
	if r.holes < 50 || holes > r.holes/20 {
		t.Errorf("%d of %d holes are left", holes, r.holes)
	}
}

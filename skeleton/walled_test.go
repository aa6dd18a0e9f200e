package skeleton

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
	"github.com/mwtcg/mwtcg/internal/points/pointset"
	outline "github.com/mwtcg/mwtcg/internal/points/region"
)

// eachWalled visits samples with breaklines, and some with holes.
func eachWalled(t *testing.T, count, least, most int, visit func(name string, p *Problem)) {
	seed := uint64(0)
	oracle.EachSample(count, least, most, func(name string, points []geom.Point) {
		seed++
		o, pool := oracle.RandomOutlines(points, seed-seed%3/2), parallel.NewPool(2)
		c := outline.Constraints{Breaklines: o.Lines}
		if o.Polygons != nil {
			c.Regions = []outline.Region{{Polygons: o.Polygons}}
		}
		set, err := pointset.NewWithin(points, c, false, pool)
		if err != nil && !strings.Contains(err.Error(), "empty") {
			t.Fatalf("%s: %v", name, err)
		} else if err == nil && set.Walls != nil {
			visit(name, &Problem{Tree: set.Tree, Hull: set.Hull, Walls: set.Walls, Pool: pool})
		}
	})
}

// passesAmongWalls is the rule as it is proved: a blocker makes a triangle with the edge that no wall cuts across.
func passesAmongWalls(points []geom.Point, walls []geom.Edge, e geom.Edge) bool {
	a, b := points[e[0]], points[e[1]]
	blocked := map[int]bool{}
	for _, p := range points {
		if p == a || p == b || max(angle(a, b, p), angle(b, a, p)) >= math.Pi/6 {
			continue
		}
		cuts := func(w geom.Edge) bool {
			c, d := points[w[0]], points[w[1]]
			left, right := geom.Crosses(a, p, c, d), geom.Crosses(b, p, c, d)
			return left && (right || c == b || d == b) || right && (c == a || d == a)
		}
		blocked[geom.Orient(a, b, p)] = blocked[geom.Orient(a, b, p)] || !slices.ContainsFunc(walls, cuts)
	}
	return !blocked[1] || !blocked[-1]
}

func TestTheSearchAmongWallsMatchesBruteForce(t *testing.T) {
	eachWalled(t, 8, 10, 120, func(name string, p *Problem) {
		visible, err := p.whole().Visible(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		v, want := reduce(t, p.Diamond), 0
		for _, e := range visible {
			if passesAmongWalls(p.Tree.Points, p.Walls, e) {
				if _, kept := v[e]; !kept {
					t.Fatalf("%s: edge %v is lost", name, e)
				}
				want++
			}
		}
		if strings.HasPrefix(name, "uniform") && len(v) > (want+len(p.Walls))*21/20 {
			t.Errorf("%s: %d edges are kept where %d pass", name, len(v), want)
		}
	})
}

func TestRulesAmongWallsKeepTheOptimum(t *testing.T) {
	eachWalled(t, 12, 12, 90, func(name string, p *Problem) {
		// The LMT rule, on all that is visible.
		want := optimum(t, p, func(ctx context.Context, handle Handler) (err error) {
			face := p.whole()
			if face.Open, err = face.Visible(ctx); err != nil {
				return err
			}
			faces, err := Split(ctx, face, false, p.Pool)
			return cmp.Or(err, handle(faces))
		})
		for _, tile := range []int{1, 30, tilePoints} {
			if got := optimum(t, p, tiled(p, tile)); math.Abs(got-want) > 1e-12*want {
				t.Errorf("%s, tiles of %d: weight %v, want %v", name, tile, got, want)
			}
		}
	})
}

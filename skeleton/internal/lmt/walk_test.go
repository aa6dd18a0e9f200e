package lmt

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
	"github.com/mwtcg/mwtcg/skeleton/internal/patch"
)

// walkBoth takes a walk to its end in stretches of any length, and returns the number of its triangles.
func walkBoth(t *testing.T, r *reviewer, fast *flank, random *rand.Rand) int {
	slow := *fast
	for slow.legs = slices.Clone(fast.legs); slow.left > 0; {
		steps := 1 + random.Int32N(40)
		walk(r, fast, steps)
		walkPortable(r, &slow, steps)
		if !slices.Equal(fast.found(), slow.found()) || fast.at != slow.at || fast.tightest != slow.tightest {
			t.Fatalf("the walk is %+v, want %+v", *fast, slow)
		}
	}
	return fast.count
}

func TestTheWitnessKernelsMatchTheirPortableTwins(t *testing.T) {
	triangles, matches, due := 0, 0, 0
	oracle.EachSample(1, 70, 70, func(name string, points []geom.Point) {
		pool, random := parallel.NewPool(1), rand.New(rand.NewPCG(1, 2))
		hull, _ := geom.Hull(points)
		whole, err := patch.OfFace(t.Context(), geom.HullFace(points, hull), pool)
		if err != nil {
			t.Fatal(err)
		}
		g, r := rule{}, new(reviewer)
		if g.begin(t.Context(), whole, points, pool) != nil {
			t.Fatal(name)
		}
		for h := 0; h < len(g.state); h += 7 {
			g.state[h] = deleted
		}
		r.attach(&g)
		r.epoch = stranger - 1000 // so that the marks are wiped on the way
		for h := range int32(len(g.to)) {
			r.stamp(g.origin(h))
			left, right := r.startFlanks(h)
			triangles += walkBoth(t, r, left, random) + walkBoth(t, r, right, random)
			e := newDiagonal(geom.Dist2(points[r.a], r.end(h))*4*random.Float64(), h%3 == 0)
			c, d := match(&g.graph, &e, left.found(), right.found())
			if wantC, wantD := matchPortable(&g.graph, &e, left.found(), right.found()); c != wantC || d != wantD {
				t.Fatalf("%s: the match is %d and %d, want %d and %d", name, c, d, wantC, wantD)
			} else if c != none && h%2 == 0 {
				g.guards[h], matches = newGuard(h, r.leg(c), r.leg(d)), matches+1
			}
		}
		for a := range g.inner {
			g.stage = a % never
			want := make([]int32, g.degree(a))
			want = want[:siftPortable(&g, g.start[a], g.start[a+1], want)]
			if due += len(want); !slices.Equal(r.listDue(a), want) {
				t.Fatalf("%s: %v are due, want %v", name, r.listDue(a), want)
			}
		}
	})
	if min(triangles, matches, due) < 1000 {
		t.Errorf("only %d triangles, %d matches and %d due edges", triangles, matches, due)
	}
}

func TestBoxesRuleOutNoMatch(t *testing.T) {
	random, found := rand.New(rand.NewPCG(1, 3)), 0
	var g graph
	for i := range 600 {
		sin, cos := math.Sincos(float64(i) / 100)
		g.points, g.to = append(g.points, geom.Point{X: 3 * cos, Y: sin + random.Float64()/100}), append(g.to, int32(i))
	}
	for range 300 {
		these, those := g.to[random.IntN(100):][:65+random.IntN(100)], g.to[200+random.IntN(200):][:65+random.IntN(100)]
		farthest := 0.0
		for _, c := range these {
			for _, d := range those {
				farthest = max(farthest, geom.Dist2(g.end(c), g.end(d)))
			}
		}
		e := diagonal{math.Nextafter(farthest, farthest+float64(random.IntN(2))), infinity}
		if c, d := g.matchRuns(&e, these, those); (c != none) != (e.least == farthest) {
			t.Fatalf("%d and %d match, where the farthest are %v apart and %v is asked", c, d, farthest, e.least)
		} else if c != none {
			found++
		}
	}
	if found < 100 {
		t.Errorf("only %d matched", found)
	}
}

// A half turn round this hub has more edges than 16 bits count, and its last edge is as far from its first.
func TestTheSpokesOfAHugeWheelSurvive(t *testing.T) {
	const spokes = 2*longArc + 1000
	wheel := &geom.Face{Points: make([]geom.Point, spokes+1)}
	for i := range int32(spokes) {
		wheel.Points[i].Y, wheel.Points[i].X = math.Sincos(2 * math.Pi * float64(i) / spokes)
		wheel.Boundary = append(wheel.Boundary, geom.Edge{i, (i + 1) % spokes})
		wheel.Open = append(wheel.Open, geom.Edge{i, spokes})
	}
	g, pool := rule{heaviest: true}, parallel.NewPool(1) // no flip makes a spoke longer
	whole, err := patch.OfFace(t.Context(), wheel, pool)
	if err == nil {
		err = cmp.Or(g.begin(t.Context(), whole, wheel.Points, pool), g.settle(t.Context()))
	}
	if err != nil || slices.Contains(g.state, deleted) {
		t.Fatalf("a spoke is deleted; %v", err)
	}
	if first := g.start[spokes]; g.arcs[first].first() != longArc || newGuard(first, first+1, first+spokes-1) != 0 {
		t.Error("the hub's numbers do not overflow")
	}
}

package skeleton

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
)

func TestKernelsMatchTheirPortableTwins(t *testing.T) {
	oracle.EachSample(6, 8, 400, func(name string, points []geom.Point) {
		box := geom.Bounds(points)
		scale := 70_000 / geom.Dist(box.Min, box.Max)
		cells, want := make([]cell, len(points), len(points)+lanes), make([]cell, len(points))
		var ids [2][room]int32
		snap(points, 7, points[0], scale, cells, ids[0][:])
		if snapPortable(points, 7, points[0], scale, want, ids[1][:]); !slices.Equal(cells, want) || ids[0] != ids[1] {
			t.Fatalf("%s: cells %v, want %v", name, cells, want)
		}
		for i, centre := range cells[:4] {
			base := []*baseAngle{plainBase, walledBase}[i%2]
			var fast, slow nearSearch
			centre = cell{centre.x / 2, centre.y / 2}
			n := classify(cells, centre, gridRadius*gridRadius, &fast.offsets, &fast.codes)
			if m := classifyPortable(cells, centre, gridRadius*gridRadius, &slow.offsets, &slow.codes); m != n ||
				!slices.Equal(fast.codes[:n], slow.codes[:n]) || !slices.Equal(fast.offsets[:n], slow.offsets[:n]) {
				t.Fatalf("%s: codes %x, want %x", name, fast.codes[:n], slow.codes[:m])
			}
			nearest := emptyHorizon
			for i, code := range fast.codes[:n] {
				nearest[(int(code>>codeSliver)+i)%len(nearest)] = uint8(code >> codeLevel)
			}
			var reach, wantReach horizon
			if shade(&nearest, &reach, 190, base) != shadePortable(&nearest, &wantReach, 190, base) ||
				reach != wantReach {
				t.Fatalf("%s: reach %v, want %v", name, reach, wantReach)
			}
			kept, wantKept := fast.codes[:sieve(fast.codes[:n], &reach)], slow.codes[:sievePortable(slow.codes[:n], &reach)]
			if !slices.Equal(kept, wantKept) {
				t.Fatalf("%s: kept %x, want %x", name, kept, wantKept)
			}
			var blocked, wantBlocked [mostKept / lanes]uint8
			block(fast.offsets[:min(n, mostKept)], &blocked, base.slope)
			if blockPortable(fast.offsets[:min(n, mostKept)], &wantBlocked, base.slope); blocked != wantBlocked {
				t.Fatalf("%s: blocked %x, want %x", name, blocked, wantBlocked)
			}
		}
	})
}

// The lags allow for a direction that is 0.26 of a sliver off, the grid included.
func TestSliversAreTrueToTheirDirections(t *testing.T) {
	var s nearSearch
	for i := range 20_000 {
		angle, radius := float64(i)*0.618, []float64{257.5, 300, 5000}[i%3]
		// The centre is rounded too, by as much.
		x, y := radius*math.Cos(angle)+float64(i%2)-0.5, radius*math.Sin(angle)+0.5
		c := cell{int16(math.Round(x)), int16(math.Round(y))}
		classifyPortable([]cell{c}, cell{}, gridRadius*gridRadius, &s.offsets, &s.codes)
		middle := float64(uint8(s.codes[0]>>codeSliver)) + 0.5
		if off := math.Remainder(angle*slivers/(2*math.Pi)-middle, slivers); math.Abs(off) > 0.5+0.26 {
			t.Fatalf("%v is %v slivers from the middle of its own", c, off)
		}
	}
}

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
		whole, err := facePatch(t.Context(), geom.HullFace(points, hull), pool)
		if err != nil {
			t.Fatal(err)
		}
		g, r := lmt{}, new(reviewer)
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

package skeleton

import (
	"math"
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

func TestWalkMatchesItsPortableTwin(t *testing.T) {
	triangles := 0
	oracle.EachSample(1, 70, 70, func(name string, points []geom.Point) {
		pool := parallel.NewPool(1)
		hull, _ := geom.Hull(points)
		whole, err := facePatch(t.Context(), geom.HullFace(points, hull), pool)
		if err != nil {
			t.Fatal(err)
		}
		g, r := lmt{pool: pool}, new(reviewer)
		if g.load(whole, points); g.begin(t.Context()) != nil {
			t.Fatal(name)
		}
		for h := 0; h < len(g.state); h += 7 {
			g.state[h] = deleted
		}
		r.attach(&g)
		for h := range int32(len(g.to)) {
			r.stamp(g.origin(h))
			r.startFlanks(h)
			for _, fast := range r.flanks {
				slow := fast
				slow.apexes = slices.Clone(fast.apexes)
				walk(r, &fast, mostSteps)
				walkPortable(r, &slow, mostSteps)
				got, want := fast.apexes[:fast.count], slow.apexes[:slow.count]
				if triangles += len(got); !slices.Equal(got, want) || fast.at != slow.at || fast.tightest != slow.tightest {
					t.Fatalf("%s: %v, want %v", name, got, want)
				}
			}
		}
	})
	if triangles == 0 {
		t.Error("no walk met a triangle")
	}
}

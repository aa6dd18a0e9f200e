package pricing

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
	"github.com/mwtcg/mwtcg/store"
)

func hullFace(points []geom.Point) *geom.Face {
	hull, _ := geom.Hull(points)
	return geom.HullFace(points, hull)
}

// newPricer also returns arbitrary shares for the edges of the greedy triangulation.
func newPricer(t testing.TB, face *geom.Face, workers int, memory int64) (*Pricer, []Share) {
	greedy, err := face.Greedy(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	space, err := store.NewSpace(t.TempDir(), memory, workers)
	if err != nil {
		t.Fatal(err)
	}
	units := NewUnits(face, face.Cost(greedy))
	p, err := New(t.Context(), face, Config{
		Units: units, Triangles: len(greedy), Tolerance: 1 << 10, Shards: space.NewList(),
		SweepMemory: 1 << 30, Pool: parallel.NewPool(workers),
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := p.Close(); err != nil {
			t.Error(err)
		}
		space.Close()
	})
	random := rand.New(rand.NewPCG(1, 1))
	var shares []Share
	for _, e := range oracle.Edges(greedy) {
		shares = append(shares, Share{e, int64(float64(units.Length(e[0], e[1])) * (3*random.Float64() - 1))})
	}
	return p, shares
}

func price(t testing.TB, p *Pricer, shares []Share) Prices {
	prices, err := p.Price(t.Context(), shares, 1000)
	if err != nil {
		t.Fatal(err)
	}
	return prices
}

func stored(t *testing.T, p *Pricer) (triangles []geom.Triangle) {
	var block store.Block
	var s side
	for shard := range p.Shards.Len() {
		if err := p.Shards.Read(shard, &block); err != nil {
			t.Fatal(err)
		}
		for i := range sides(&block) {
			p.side(&block, i, &s)
			for k := range s.atA {
				ac, bc := p.legs(&s, k)
				if p.To[ac] != p.To[bc] {
					t.Fatalf("the legs of a triangle on %d %d do not meet", s.a, s.b)
				}
				triangles = append(triangles, newColumn(s.a, s.b, p.To[ac], 0).corners)
			}
		}
	}
	slices.SortFunc(triangles, func(x, y geom.Triangle) int { return slices.Compare(x[:], y[:]) })
	return triangles
}

// thinned drops a third of the inner edges of a complete face.
func thinned(face *geom.Face) *geom.Face {
	open := slices.DeleteFunc(oracle.Segments(face.Points), func(e geom.Edge) bool {
		return (7*e[0]+e[1])%3 == 0 ||
			slices.Contains(face.Boundary, e) || slices.Contains(face.Boundary, geom.Edge{e[1], e[0]})
	})
	return &geom.Face{Points: face.Points, Boundary: face.Boundary, Open: open}
}

func TestPricingMatchesBruteForce(t *testing.T) {
	oracle.EachSample(5, 4, 70, func(name string, points []geom.Point) {
		for _, face := range []*geom.Face{hullFace(points), thinned(hullFace(points))} {
			p, shares := newPricer(t, face, 2, 1<<20)
			prices := price(t, p, shares)
			want := slices.DeleteFunc(oracle.EmptyTriangles(points), func(c geom.Triangle) bool {
				sides := oracle.Sides(c)
				return slices.ContainsFunc(sides[:], func(e geom.Edge) bool { return !p.Allows(e) })
			})
			if got := stored(t, p); !slices.Equal(got, want) || p.Candidates() != int64(len(want)) {
				t.Fatalf("%s: %d candidates, want %d", name, len(got), len(want))
			}
			cost := func(c geom.Triangle) (sum int64) {
				for _, e := range oracle.Sides(c) {
					sum += p.Share(e)
				}
				return sum
			}
			least := int64(0)
			for _, c := range want {
				least = min(least, cost(c))
			}
			if p.proof.least != least || (least < -p.Tolerance) != (len(prices.Columns) > 0) ||
				len(prices.Columns) > 0 && cost(prices.Columns[0]) != least {
				t.Fatalf("%s: least reduced cost %d, want %d; %d columns", name, p.proof.least, least, len(prices.Columns))
			}
			for _, s := range shares {
				if p.Allows(s.Edge) && p.Share(s.Edge) != s.Value {
					t.Fatalf("%s: the master's share of %v moved", name, s.Edge)
				}
			}
		}
	})
}

func TestAnySharesProveABoundAndKeepTheCheapEdges(t *testing.T) {
	oracle.EachSample(8, 4, 9, func(name string, points []geom.Point) {
		face := hullFace(points)
		p, shares := newPricer(t, face, 1, 1<<20)
		bound, least := price(t, p, shares).Bound, math.Inf(1)
		oracle.Triangulations(points, func(triangles []geom.Triangle) { least = min(least, face.Cost(triangles)) })
		if bound > least {
			t.Fatalf("%s: bound %v, above the optimum %v", name, bound, least)
		}
		useful, err := p.Useful(t.Context(), least*1.02)
		if err != nil {
			t.Fatal(err)
		}
		oracle.Triangulations(points, func(triangles []geom.Triangle) {
			for _, e := range oracle.Edges(triangles) {
				inner := !slices.Contains(face.Boundary, e) && !slices.Contains(face.Boundary, geom.Edge{e[1], e[0]})
				if inner && face.Cost(triangles) < least*1.02 && !slices.Contains(useful, e) {
					t.Fatalf("%s: %v is ruled out", name, e)
				}
			}
		})
	})
}

func TestWorkersAndDiskChangeNothing(t *testing.T) {
	face := hullFace(oracle.Sample("uniform", 220, 1))
	one, shares := newPricer(t, face, 1, 1<<30)
	five, _ := newPricer(t, face, 5, 0)
	if !reflect.DeepEqual(price(t, one, shares), price(t, five, shares)) || !slices.Equal(one.share, five.share) {
		t.Error("the prices differ")
	}
	if one.Shards.Len() <= one.wave() {
		t.Errorf("%d shards make only one wave", one.Shards.Len())
	}
}

func TestShardsStaySmallInConvexPosition(t *testing.T) {
	var points []geom.Point
	for i := range 130 {
		points = append(points, geom.Point{X: float64(i), Y: float64(i * i)})
	}
	p, _ := newPricer(t, hullFace(points), 2, 1<<30)
	if err := p.enumerate(t.Context()); err != nil {
		t.Fatal(err)
	}
	if got := len(stored(t, p)); got != 130*129*128/6 || got/p.Shards.Len() > 1<<14 {
		t.Errorf("%d triangles in %d shards", got, p.Shards.Len())
	}
}

func TestTrianglesMatchesBruteForce(t *testing.T) {
	oracle.EachSample(2, 20, 50, func(name string, points []geom.Point) {
		var got []geom.Triangle
		err := Triangles(t.Context(), hullFace(points), parallel.NewPool(1), func(c geom.Triangle) error {
			got = append(got, c)
			return nil
		})
		slices.SortFunc(got, func(x, y geom.Triangle) int { return slices.Compare(x[:], y[:]) })
		if want := oracle.EmptyTriangles(points); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: %d triangles, want %d; %v", name, len(got), len(want), err)
		}
	})
}

// BenchmarkPricingPass times the completion of the duals and the confirming pass.
func BenchmarkPricingPass(b *testing.B) {
	p, shares := newPricer(b, hullFace(oracle.Sample("uniform", 500, 1)), 1, 1<<30)
	price(b, p, shares)
	for b.Loop() {
		p.pin(shares)
		if _, err := p.complete(b.Context()); err != nil {
			b.Fatal(err)
		}
		if _, err := p.confirm(b.Context(), 1000); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(p.Candidates()), "ns/triangle")
}

func BenchmarkShardDecoding(b *testing.B) {
	p, shares := newPricer(b, hullFace(oracle.Sample("uniform", 500, 1)), 1, 1<<30)
	price(b, p, shares)
	var block store.Block
	for b.Loop() {
		for i := range p.Shards.Len() {
			if err := p.Shards.Read(i, &block); err != nil {
				b.Fatal(err)
			}
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(p.Candidates()), "ns/triangle")
}

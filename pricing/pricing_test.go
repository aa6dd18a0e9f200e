package pricing

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
	"github.com/mwtcg/mwtcg/pricing/internal/duals"
)

func hullFace(points []geom.Point) *geom.Face {
	hull, _ := geom.Hull(points)
	return geom.HullFace(points, hull)
}

// newPricer also returns the greedy triangulation.
func newPricer(t testing.TB, face *geom.Face, workers int, memory int64) (*Pricer, []geom.Triangle) {
	greedy, err := face.Greedy(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	p, err := New(t.Context(), face, Config{
		Units: NewUnits(face, face.Cost(greedy)), Triangles: len(greedy), Tolerance: 1 << 10,
		SweepMemory: memory, Pool: parallel.NewPool(workers),
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := p.Close(); err != nil {
			t.Error(err)
		}
	})
	return p, greedy
}

func begin(t testing.TB, p *Pricer, triangles []geom.Triangle) {
	if _, err := p.Begin(t.Context(), triangles); err != nil {
		t.Fatal(err)
	}
}

// priceFrom begins with a triangulation, and leaves it tight.
func priceFrom(t testing.TB, p *Pricer, triangles []geom.Triangle) Prices {
	begin(t, p, triangles)
	return price(t, p, nil)
}

// arbitrary returns shares for the edges of a triangulation. With credits, it sets those too.
func arbitrary(t testing.TB, p *Pricer, triangles []geom.Triangle, credits bool) (master []Share) {
	random := rand.New(rand.NewPCG(1, 1))
	if credits {
		begin(t, p, triangles)
	}
	for v := range int32(len(p.Points)) {
		p.SetCredit(v, int64(float64(p.Credit(v))*2*random.Float64())+1000)
	}
	for _, e := range oracle.Edges(triangles) {
		master = append(master, Share{e, int64(float64(p.Units.Length(e[0], e[1])) * (3*random.Float64() - 1))})
	}
	return master
}

func price(t testing.TB, p *Pricer, shares []Share) Prices {
	prices, err := p.Price(t.Context(), shares, 1000)
	if err != nil {
		t.Fatal(err)
	}
	return prices
}

func reducedCost(p *Pricer, c geom.Triangle) (sum int64) {
	for _, e := range oracle.Sides(c) {
		sum += p.Share(e)
	}
	if v := p.Covered(c); v >= 0 {
		sum -= p.Credit(v)
	}
	return sum
}

// eachRound calls visit after a round with arbitrary duals, on all kinds of faces, with credits and without.
func eachRound(t *testing.T, count, most int, visit func(name string, p *Pricer, master []Share, prices Prices)) {
	oracle.EachSample(count, 4, most, func(name string, points []geom.Point) {
		for _, face := range oracle.Faces(points, 3) {
			for _, credits := range []bool{false, true} {
				p, greedy := newPricer(t, face, 2, 1<<20)
				master := arbitrary(t, p, greedy, credits)
				visit(name, p, master, price(t, p, master))
			}
		}
	})
}

func TestPricingMatchesBruteForce(t *testing.T) {
	eachRound(t, 4, 36, func(name string, p *Pricer, master []Share, prices Prices) {
		want, least := oracle.Candidates(p.face), int64(0)
		for _, c := range want {
			least = min(least, reducedCost(p, c))
		}
		if p.Candidates() > int64(len(want)) || p.proof.least != least || !p.Proved() ||
			(least < -p.Tolerance) != (len(prices.Columns) > 0) ||
			len(prices.Columns) > 0 && reducedCost(p, prices.Columns[0]) != least {
			t.Fatalf("%s: least reduced cost %d, want %d; %d columns", name, p.proof.least, least, len(prices.Columns))
		}
		for _, c := range prices.Columns {
			if !slices.Contains(want, c) || reducedCost(p, c) >= -p.Tolerance {
				t.Fatalf("%s: %v is no negative candidate", name, c)
			}
		}
		for _, s := range master {
			if p.Allows(s.Edge) && p.Share(s.Edge) != s.Value {
				t.Fatalf("%s: the master's share of %v moved", name, s.Edge)
			}
		}
	})
}

func TestDualsGiveTheSameReducedCostsWithoutCredits(t *testing.T) {
	eachRound(t, 3, 35, func(name string, p *Pricer, _ []Share, _ Prices) {
		duals := map[geom.Edge]float64{}
		for e, y := range p.Duals() {
			duals[e], duals[geom.Edge{e[1], e[0]}] = y, -y
		}
		for _, c := range oracle.Candidates(p.face) {
			sum := p.face.Cost([]geom.Triangle{c})
			for _, e := range oracle.Sides(c) {
				sum += duals[e]
			}
			if len(duals) != 2*p.Edges() || math.Abs(sum*p.Units.scale.PerUnit-float64(reducedCost(p, c))) > 1<<10 {
				t.Fatalf("%s: %v costs %v, want %v", name, c, sum*p.Units.scale.PerUnit, reducedCost(p, c))
			}
		}
	})
}

func TestAnyDualsProveABoundAndKeepTheCheapEdges(t *testing.T) {
	eachRound(t, 6, 9, func(name string, p *Pricer, _ []Share, prices Prices) {
		face, least := p.face, math.Inf(1)
		oracle.FaceTriangulations(face, func(triangles []geom.Triangle) { least = min(least, face.Cost(triangles)) })
		if prices.Bound > least || math.IsInf(least, 1) {
			t.Fatalf("%s: bound %v, where the optimum is %v", name, prices.Bound, least)
		}
		useful, err := p.Useful(t.Context(), least*1.02)
		if err != nil {
			t.Fatal(err)
		}
		oracle.FaceTriangulations(face, func(triangles []geom.Triangle) {
			for _, e := range oracle.Edges(triangles) {
				inner := !slices.Contains(face.Boundary, e) && !slices.Contains(face.Boundary, geom.Edge{e[1], e[0]})
				if inner && face.Cost(triangles) < least*1.02 && !slices.Contains(useful, e) {
					t.Fatalf("%s: %v is ruled out", name, e)
				}
			}
		})
	})
}

func TestTheSweepsProveAnOptimumWithoutAnLP(t *testing.T) {
	proved, all := 0, 0
	oracle.EachSample(4, 7, 9, func(name string, points []geom.Point) {
		for _, face := range oracle.Faces(points, 4) {
			var optimum []geom.Triangle
			oracle.FaceTriangulations(face, func(triangles []geom.Triangle) {
				if optimum == nil || face.Cost(triangles) < face.Cost(optimum) {
					optimum = triangles
				}
			})
			p, _ := newPricer(t, face, 1, 1<<20)
			prices := priceFrom(t, p, optimum)
			if slices.ContainsFunc(optimum, func(c geom.Triangle) bool { return reducedCost(p, c) != 0 }) {
				t.Fatalf("%s: the first triangulation is not tight", name)
			}
			if all++; len(prices.Columns) == 0 {
				if proved++; math.Abs(prices.Bound/face.Cost(optimum)-1) > 1e-12 {
					t.Fatalf("%s: bound %v, want %v", name, prices.Bound, face.Cost(optimum))
				}
			}
		}
	})
	if proved < all*9/10 {
		t.Errorf("proved %d of %d", proved, all)
	}
}

func TestWorkersChangeNothing(t *testing.T) {
	face := hullFace(oracle.Sample("clusters", 1500, 1))
	one, greedy := newPricer(t, face, 1, 1<<30)
	five, _ := newPricer(t, face, 5, 1<<30)
	want, got := priceFrom(t, one, greedy), priceFrom(t, five, greedy)
	if !reflect.DeepEqual(want, got) || one.duals.Len() != five.duals.Len() || len(want.Columns) == 0 {
		t.Fatal("the prices differ")
	}
	for h := range duals.Half(2 * one.duals.Len()) {
		if one.duals.Move(h) != five.duals.Move(h) {
			t.Fatal("the shares differ")
		}
	}
}

// Here edges cross the boundary, so that the triangles on them may hold only a part of one of its pieces.
func TestTrianglesAreEmptyWhateverTheEdges(t *testing.T) {
	oracle.EachSample(2, 20, 40, func(name string, points []geom.Point) {
		faces := oracle.Faces(points, 1)
		crossed := &geom.Face{Points: points, Boundary: faces[2].Boundary, Open: faces[1].Open}
		for face, fitting := range map[*geom.Face]*geom.Face{faces[0]: faces[0], crossed: faces[2]} {
			var got []geom.Triangle
			err := Triangles(t.Context(), face, parallel.NewPool(1), func(c geom.Triangle) error {
				got = append(got, c)
				return nil
			})
			slices.SortFunc(got, arrays.CompareTriangles)
			missing := func(c geom.Triangle) bool { return !slices.Contains(got, c) }
			full := func(c geom.Triangle) bool { return !oracle.Empty(points, c) }
			if err != nil || slices.ContainsFunc(oracle.Candidates(fitting), missing) || slices.ContainsFunc(got, full) ||
				len(slices.Compact(got)) != len(got) {
				t.Errorf("%s: %d triangles; %v", name, len(got), err)
			}
		}
	})
}

// BenchmarkRound times the first duals, the searches, the passes and the ascent.
func BenchmarkRound(b *testing.B) {
	p, greedy := newPricer(b, hullFace(oracle.Sample("uniform", 2000, 1)), 1, 1<<30)
	for b.Loop() {
		priceFrom(b, p, greedy)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(p.Candidates()), "ns/candidate")
}

package pricing

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
	"github.com/mwtcg/mwtcg/internal/plane/mesh"
	"github.com/mwtcg/mwtcg/pricing/internal/candidates"
	"github.com/mwtcg/mwtcg/store"
)

// start returns a pricer that has begun from the greedy triangulation.
func start(t *testing.T, face *geom.Face, sense float64, shards *store.List) *Pricer {
	greedy, err := face.Greedy(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	p, err := Start(t.Context(), face, mesh.New(face, greedy), Config{
		Units: NewUnits(face, sense*8*face.Cost(greedy)), Triangles: len(greedy), Tolerance: 1 << 10,
		Shards: shards, SweepMemory: 1 << 30, Pool: parallel.NewPool(2),
	})
	t.Cleanup(func() { _ = p.Close() })
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// listed returns what the shards hold, and fails if a triangle is there twice.
func listed(t *testing.T, name string, p *Pricer) map[geom.Triangle]bool {
	all := map[geom.Triangle]bool{}
	for i := range p.candidates.NumShards() {
		err := p.candidates.Read(i, new(store.Block), func(g candidates.Group) {
			for k := range g.First {
				all[arrays.LeastFirst(geom.Triangle{g.Centre, g.Rim[g.First[k]], g.Rim[g.Second[k]]})] = true
			}
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if int64(len(all)) != p.Candidates() {
		t.Fatalf("%s: %d candidates, of which %d are distinct", name, p.Candidates(), len(all))
	}
	return all
}

// shake moves some duals. Most moves take a triangle to just below zero, shared out among its sides and its credit,
// which is where a search that stops short would lose it.
func shake(p *Pricer, all []geom.Triangle, random *rand.Rand) {
	for range 1 + random.IntN(6) {
		c := all[random.IntN(len(all))]
		fall := float64(reducedCost(p, c)) * []float64{1, 1, 0.5, 3}[random.IntN(4)]
		var parts [4]float64
		for i := range parts {
			parts[i] = float64(random.IntN(2)) * random.Float64()
		}
		whole := parts[0] + parts[1] + parts[2] + parts[3] + 1e-30
		for k, e := range oracle.Sides(c) {
			if parts[k] > 0 {
				p.duals.SetShare(p.duals.Insert(e[0], e[1]), p.Share(e)-int64(fall*parts[k]/whole*(1+1e-12))-1)
			}
		}
		if v := p.Covered(c); v >= 0 {
			p.SetCredit(v, p.Credit(v)+int64(fall*parts[3]/whole))
		}
	}
	p.Forget()
}

// holdToFullPass compares lazy passes, after ever more moves, with pricing all the triangles.
func holdToFullPass(t *testing.T, name string, p *Pricer, all []geom.Triangle, steps int) (left int) {
	random, known := rand.New(rand.NewPCG(uint64(len(all)), 2)), map[geom.Triangle]bool{}
	for _, c := range all {
		known[c] = true
	}
	for step := range steps {
		if err := p.pass(t.Context()); err != nil {
			t.Fatal(err)
		}
		have, least := listed(t, name, p), int64(0)
		for _, c := range all {
			cost := reducedCost(p, c)
			if least = min(least, cost); cost < 0 && !have[c] {
				t.Fatalf("%s, step %d: %v costs %d, and is not listed", name, step, c, cost)
			}
		}
		for c := range have {
			if !known[c] {
				t.Fatalf("%s, step %d: %v is no triangle of the face", name, step, c)
			}
		}
		if p.proof.least != least {
			t.Fatalf("%s, step %d: least reduced cost %d, want %d", name, step, p.proof.least, least)
		}
		if step == 0 {
			left = len(all) - len(have)
		}
		shake(p, all, random)
	}
	return left
}

// The kinds include lattices, wheels, clusters and mixed scales, and the faces regions with holes.
func TestALazyPassMissesNoNegativeTriangle(t *testing.T) {
	left, total := 0, 0
	oracle.EachSample(4, 5, 45, func(name string, points []geom.Point) {
		faces := oracle.Faces(points, 3)
		implicit := &geom.Face{Points: points, Boundary: faces[2].Boundary, Complete: true}
		for i, face := range append(faces, implicit) {
			all := oracle.Candidates(faces[[]int{0, 1, 2, 3, 2}[i]])
			name := fmt.Sprintf("%s, face %d", name, i)
			left, total = left+holdToFullPass(t, name, start(t, face, 1, nil), all, 12), total+len(all)
			if holdToFullPass(t, name, start(t, face, -1, nil), all, 2) != 0 {
				t.Fatalf("%s: not everything is listed when maximising", name)
			}
		}
	})
	if left < total/3 {
		t.Errorf("only %d of %d triangles were left out at first", left, total)
	}
}

// everyTriangle lists faster than the oracle, by the rim of all points. The test above holds the two equal.
func everyTriangle(t *testing.T, face *geom.Face) (all []geom.Triangle) {
	err := Triangles(t.Context(), face, parallel.NewPool(1), func(c geom.Triangle) error {
		all = append(all, c)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

// These are large enough for a rim to be cut short by its radius, and to be skipped by arcs.
func TestALazyPassMissesNothingInLargerSets(t *testing.T) {
	for _, kind := range []string{"uniform", "lattice", "clusters", "scales", "chains"} {
		face := hullFace(oracle.Sample(kind, 300, 1))
		holdToFullPass(t, kind, start(t, face, 1, nil), everyTriangle(t, face), 5)
	}
}

// Here the moves are the ascent's own, and the passes skip what has not changed.
func TestRoundsEndWithTheLeastReducedCostOfAll(t *testing.T) {
	for _, kind := range oracle.Kinds {
		face := hullFace(oracle.Sample(kind, 90, 2))
		p, all, random := start(t, face, 1, nil), everyTriangle(t, face), rand.New(rand.NewPCG(1, 3))
		for range 4 {
			c := all[random.IntN(len(all))]
			e := geom.Edge{c[0], c[1]}
			p.SetCredit(c[2], p.Credit(c[2])+p.Credit(c[2])/5)
			price(t, p, []Share{{e, p.Share(e) - p.Units.Length(e[0], e[1])/3}})
			least := int64(0)
			for _, c := range all {
				least = min(least, reducedCost(p, c))
			}
			if listed(t, kind, p); p.proof.least != least {
				t.Fatalf("%s: least reduced cost %d, want %d", kind, p.proof.least, least)
			}
		}
	}
}

func TestReducedCostFixingKeepsEveryEdgeWithinTheGap(t *testing.T) {
	for _, kind := range oracle.Kinds {
		face := hullFace(oracle.Sample(kind, 70, 3))
		p, all := start(t, face, 1, nil), everyTriangle(t, face)
		bound := price(t, p, nil).Bound
		cutoff := bound + math.Abs(bound)/100
		useful, err := p.Useful(t.Context(), cutoff)
		if err != nil {
			t.Fatal(err)
		}
		least := map[geom.Edge]int64{}
		for _, c := range all {
			for _, e := range oracle.Sides(c) {
				if old, known := least[e]; !known || reducedCost(p, c) < old {
					least[e] = max(0, reducedCost(p, c))
				}
			}
		}
		for e, left := range least {
			right, inner := least[geom.Edge{e[1], e[0]}]
			kept, gap := slices.Contains(useful, arrays.Undirected(e[0], e[1])), p.gap(cutoff)
			if inner && left+right <= gap && !kept || kept && left+right > gap+gap/50 {
				t.Fatalf("%s: edge %v, of %d and %d in a gap of %d, kept: %v", kind, e, left, right, gap, kept)
			}
		}
	}
}

func TestScatteredPointsListFewTriangles(t *testing.T) {
	const n = 3000
	p := start(t, hullFace(oracle.Sample("uniform", n, 1)), 1, nil)
	if price(t, p, nil); p.Candidates() > 50*n || p.duals.Len() > 8*n {
		t.Errorf("%d candidates, and %d stored edges", p.Candidates(), p.duals.Len())
	}
}

func TestAWorkingSetThatIsTooSmallStillProvesTheSame(t *testing.T) {
	face := hullFace(oracle.Sample("rim", 80, 0))
	p, all := start(t, face, 1, nil), everyTriangle(t, face)
	p.SweepMemory = 400 << 10
	prices, least := price(t, p, nil), int64(0)
	for _, c := range all {
		least = min(least, reducedCost(p, c))
	}
	roomy := start(t, face, 1, nil)
	if price(t, roomy, nil); p.working.Len() >= roomy.working.Len()*3/4 || p.proof.least != least ||
		(len(prices.Columns) > 0) != (least < -p.Tolerance) {
		t.Errorf("%d of %d triangles at hand; least reduced cost %d, want %d",
			p.working.Len(), roomy.working.Len(), p.proof.least, least)
	}
	p.SweepMemory = 10 << 10
	if _, err := p.Price(t.Context(), nil, 1); !errors.As(err, new(*store.ShortError)) {
		t.Errorf("got %v, want a shortage", err)
	}
}

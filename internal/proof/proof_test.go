package proof

import (
	"bytes"
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
	"github.com/mwtcg/mwtcg/internal/lp/lptest"
	"github.com/mwtcg/mwtcg/internal/points/family"
	"github.com/mwtcg/mwtcg/internal/verify"
	"github.com/mwtcg/mwtcg/internal/verify/certificate"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// proved takes points through a file, and returns what that proves.
func proved(t *testing.T, name string, points []geom.Point, options colgen.Options) (*certificate.Proof, []byte) {
	t.Helper()
	plan := must(NewPlan(t.Context(), points, options))
	result := must(colgen.Solve(t.Context(), points, plan.Options))
	c, err := plan.Prove(t.Context(), result)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	var file bytes.Buffer
	must(0, c.Write(&file))
	c = must(certificate.Read(bytes.NewReader(file.Bytes()), 1<<30))
	proof := must(c.Check(t.Context(), options.Workers))
	if err := c.CheckPoints(points); err != nil || !proof.Optimal || !verify.Near(proof.Weight, result.Weight) {
		t.Errorf("%s: %v, %+v; the weight is %v", name, err, proof, result.Weight)
	}
	return proof, file.Bytes()
}

func TestBoundsAgreeWithExhaustiveSearch(t *testing.T) {
	oracle.EachSample(6, 3, 9, func(name string, points []geom.Point) {
		least, most := oracle.Extremes(points)
		for maximize, want := range map[bool]float64{false: least, true: most} {
			proof, _ := proved(t, name, append(points, points[1]), colgen.Options{Maximize: maximize})
			if !verify.Near(proof.OptimumBound, want) || (len(proof.Assumes) == 0) != maximize {
				t.Errorf("%s, maximize %v: %+v; the optimum is %v", name, maximize, proof, want)
			}
		}
	})
}

func TestDegenerateSets(t *testing.T) {
	prove := func(name string, points []geom.Point) { proved(t, name, points, colgen.Options{}) }
	oracle.EachSample(3, 15, 60, prove)
	oracle.EachTiedSample(2, 15, 30, prove)
	for n := 1; n < 5; n++ {
		path := []geom.Point{{X: 3, Y: 4}, {}, {X: 6, Y: 8}, {X: -3, Y: -4}}[:n]
		for _, maximize := range []bool{false, true} {
			proof, _ := proved(t, "path", path, colgen.Options{Maximize: maximize})
			if len(proof.Assumes) > 0 || proof.Fractional {
				t.Errorf("a path of %d: %+v", n, proof)
			}
		}
	}
}

func TestFractionalSets(t *testing.T) {
	for name := range lptest.Engines(t) {
		var options colgen.Options
		must(0, options.Engine.UnmarshalText([]byte(name)))
		for n, exponents := range map[int][]int{14: {-900, 900}, 16: {0}, 30: {-400, 0, 400}} {
			for _, exponent := range exponents {
				wheel := must(family.Generate("wheel", n, 1))
				for i, p := range wheel {
					wheel[i] = geom.Point{X: math.Ldexp(p.X, exponent), Y: math.Ldexp(p.Y, exponent)}
				}
				if proof, _ := proved(t, name, wheel, options); !proof.Fractional {
					t.Errorf("%s, wheel of %d, 2^%d: %+v", name, n, exponent, proof)
				}
			}
		}
		options.Maximize = true
		fractional := 0
		for seed := range uint64(4) {
			points := must(family.Generate("uniform", 25, seed))
			proof, _ := proved(t, name, points, options)
			if verdict := must(colgen.Integrality(t.Context(), points, options)); proof.Fractional == *verdict.Integral {
				t.Errorf("%s, seed %d: %+v, but the verdict is %+v", name, seed, proof, verdict)
			} else if proof.Fractional {
				fractional++
			}
		}
		if fractional == 0 {
			t.Errorf("%s: no maximum was fractional", name)
		}
	}
}

func TestPlacesApartGetATreeEach(t *testing.T) {
	points := must(family.Generate("clearings", 1000, 1))
	proof, file := proved(t, "clearings", points, colgen.Options{Workers: 1})
	if !proof.Fractional || proof.Trees < 4 || proof.Leaves > 12*proof.Trees {
		t.Errorf("got %+v", proof)
	}
	if _, again := proved(t, "clearings", points, colgen.Options{Workers: 3}); !bytes.Equal(again, file) {
		t.Error("the certificate depends on the workers")
	}
}

// With no fractional triangles to start from, zones have to grow and to join.
func TestZonesGrow(t *testing.T) {
	for name, n := range map[string]int{"wheel": 30, "clearings": 200} {
		points := must(family.Generate(name, n, 1))
		plan := must(NewPlan(t.Context(), points, colgen.Options{}))
		c := must(plan.Prove(t.Context(), must(colgen.Solve(t.Context(), points, plan.Options))))
		c.Trees, c.Solution = nil, nil
		must(0, Branch(t.Context(), c, colgen.Options{}))
		if proof := must(c.Seal(t.Context(), 0)); !proof.Optimal || proof.Trees == 0 {
			t.Errorf("%s: got %+v", name, proof)
		}
	}
}

func TestNoProofOfAWorseTriangulation(t *testing.T) {
	for name, n := range map[string]int{"wheel": 14, "uniform": 40} {
		points := must(family.Generate(name, n, 1))
		result := must(colgen.Solve(t.Context(), points, colgen.Options{}))
		hull, _ := geom.Hull(points)
		result.Triangles = must(geom.HullFace(points, hull).Delaunay(t.Context()))
		if c, err := must(NewPlan(t.Context(), points, colgen.Options{})).Prove(t.Context(), result); err == nil {
			t.Errorf("%s: proved %v for the Delaunay triangulation, where the optimum is %v", name, c.Bound, result.Weight)
		}
	}
}

func TestLimits(t *testing.T) {
	points := must(family.Generate("circle", 600, 1))
	options := colgen.Options{Memory: colgen.LeastMemory(len(points), colgen.Options{}) + 4<<20}
	_, err := NewPlan(t.Context(), points, options)
	short, ok := errors.AsType[*colgen.MemoryError](err)
	if !ok {
		t.Fatalf("got %v", err)
	}
	options.Memory = short.Least
	if _, err := NewPlan(t.Context(), points, options); err != nil {
		t.Errorf("with the memory that it asked for: %v", err)
	}

	points = must(family.Generate("wheel", 30, 1))
	plan, result := must(NewPlan(t.Context(), points, options)), must(colgen.Solve(t.Context(), points, options))
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := plan.Prove(stopped, result); !errors.Is(err, context.Canceled) {
		t.Errorf("after a stop: got %v", err)
	}
	c := must(plan.Prove(t.Context(), result))
	trees := slices.Clone(c.Trees)
	for _, room := range []int64{1 << 10, 1 << 17} {
		err := Branch(t.Context(), c, colgen.Options{Memory: colgen.LeastMemory(1, colgen.Options{}) + room})
		if !errors.Is(err, ErrMemory) || len(c.Trees) != len(trees) {
			t.Errorf("with %d bytes: got %v and %d trees", room, err, len(c.Trees))
		}
	}
}

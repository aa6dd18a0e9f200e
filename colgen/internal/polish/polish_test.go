package polish

import (
	"math"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
)

func improve(t *testing.T, face *geom.Face, heaviest bool, memory int64) (greedy, better []geom.Triangle) {
	greedy, err := face.Greedy(t.Context(), nil)
	if err == nil {
		better, err = Improve(t.Context(), face, greedy, heaviest, memory)
	}
	if err != nil {
		t.Fatal(err)
	}
	return greedy, better
}

func TestTheResultIsATriangulationAndNoWorse(t *testing.T) {
	gains := 0
	oracle.EachSample(5, 4, 60, func(name string, points []geom.Point) {
		for _, face := range oracle.Faces(points, 2) {
			for _, heaviest := range []bool{false, true} {
				greedy, better := improve(t, face, heaviest, 1<<30)
				full := func(c geom.Triangle) bool { return !oracle.Empty(points, c) }
				if len(better) != len(greedy) || !oracle.Fills(face, better) || slices.ContainsFunc(better, full) {
					t.Fatalf("%s: %v is no triangulation", name, better)
				}
				if before, after := face.Cost(greedy), face.Cost(better); before != after {
					if gains++; (after > before) != heaviest {
						t.Fatalf("%s: the cost went from %v to %v", name, before, after)
					}
				}
			}
		}
	})
	if gains < 100 {
		t.Errorf("only %d gains", gains)
	}
}

func TestAFaceWithoutHolesIsSolved(t *testing.T) {
	var points []geom.Point
	for i := range 10 {
		points = append(points, geom.Point{X: float64(i * i), Y: 40 * math.Sqrt(float64(i*(9-i)))})
	}
	hull, _ := geom.Hull(points)
	least, most := oracle.Extremes(points)
	for heaviest, want := range map[bool]float64{false: least, true: most} {
		_, better := improve(t, geom.HullFace(points, hull), heaviest, 1<<30)
		if got := oracle.Weight(points, better); len(hull) != len(points) || math.Abs(got/want-1) > 1e-14 {
			t.Errorf("weight %v, want %v", got, want)
		}
	}
}

func TestWithoutRoomNothingChanges(t *testing.T) {
	face := oracle.Faces(oracle.Sample("uniform", 60, 1), 1)[0]
	if greedy, better := improve(t, face, true, 1000); !slices.Equal(greedy, better) {
		t.Error("it was polished")
	}
}

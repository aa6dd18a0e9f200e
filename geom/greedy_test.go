package geom_test

import (
	"math"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
)

func TestGreedyByPartsFillsTheFace(t *testing.T) {
	oracle.EachSample(3, 10, 50, func(name string, points []geom.Point) {
		face := oracle.Faces(points, 1)[2]
		triangles, err := face.GreedyByParts(t.Context(), nil, 7)
		full := func(c geom.Triangle) bool { return !oracle.Empty(points, c) }
		if err != nil || !oracle.Fills(face, triangles) || slices.ContainsFunc(triangles, full) {
			t.Errorf("%s: %v, %v", name, triangles, err)
		}
	})
}

func TestGreedyByPartsIsNearlyGreedy(t *testing.T) {
	points := oracle.Sample("uniform", 2000, 1)
	tree, err := (&geom.Face{Points: points}).Index(t.Context(), parallel.NewPool(1))
	if err != nil {
		t.Fatal(err)
	}
	face := hullFace(tree.Points)
	want, _ := face.Greedy(t.Context(), nil)
	got, _ := face.GreedyByParts(t.Context(), nil, 300)
	if ratio := face.Cost(got) / face.Cost(want); !(math.Abs(ratio-1) < 0.003) {
		t.Errorf("it is %v times as heavy", ratio)
	}
}

package geom_test

import (
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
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

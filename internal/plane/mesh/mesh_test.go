package mesh

import (
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
)

func TestCrossMatchesBruteForce(t *testing.T) {
	oracle.EachSample(3, 4, 30, func(name string, points []geom.Point) {
		face := oracle.Faces(points, 1)[2]
		triangles, err := face.Greedy(t.Context(), nil)
		if err != nil {
			t.Fatal(err)
		}
		m, edges := New(face, triangles), oracle.Edges(triangles)
		for _, s := range oracle.Segments(points) {
			var got, want []int32
			inside := m.Cross(s[0], s[1], func(i int32) { got = append(got, i) })
			for i, c := range triangles {
				if sides := oracle.Sides(c); oracle.Crossed(points, s, sides[:]) {
					want = append(want, int32(i))
				}
			}
			slices.Sort(got)
			fits := !slices.Contains(edges, s) && !oracle.Crossed(points, s, face.Boundary)
			if inside != fits || inside && !slices.Equal(got, want) {
				t.Fatalf("%s: %v crosses %v, want %v; inside: %v", name, s, got, want, inside)
			}
		}
	})
}

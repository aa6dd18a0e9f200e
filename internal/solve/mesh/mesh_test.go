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
		m, edges := New(points, triangles), oracle.Edges(triangles)
		outline := slices.DeleteFunc(slices.Clone(face.Boundary), func(e geom.Edge) bool {
			return slices.Contains(face.Boundary, geom.Edge{e[1], e[0]})
		})
		for _, s := range oracle.Segments(points) {
			var got []geom.Edge
			inside := m.Cross(s[0], s[1], func(e geom.Edge) { got = append(got, geom.Edge{min(e[0], e[1]), max(e[0], e[1])}) })
			slices.SortFunc(got, oracle.CompareEdges)
			want := slices.DeleteFunc(slices.Clone(edges), func(e geom.Edge) bool {
				return !oracle.Crossed(points, s, []geom.Edge{e})
			})
			if inside != (len(want) > 0 && !oracle.Crossed(points, s, outline)) || inside && !slices.Equal(got, want) {
				t.Fatalf("%s: %v crosses %v, want %v; inside: %v", name, s, got, want, inside)
			}
		}
	})
}

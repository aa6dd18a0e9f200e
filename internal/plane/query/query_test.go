package query_test

import (
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
	"github.com/mwtcg/mwtcg/internal/plane/query"
)

func TestWithinMatchesAScan(t *testing.T) {
	oracle.EachSample(3, 4, 300, func(name string, points []geom.Point) {
		tree, err := (&geom.Face{Points: points}).Index(t.Context(), parallel.NewPool(1))
		if err != nil {
			t.Fatal(err)
		}
		for i, centre := range points {
			var want []int
			dist2 := geom.Dist2(centre, points[i/2])
			for v, p := range tree.Points {
				if geom.Dist2(p, centre) <= dist2 {
					want = append(want, v)
				}
			}
			if got := slices.Collect(query.Within(tree, centre, dist2)); !slices.Equal(got, want) {
				t.Fatalf("%s: got %v, want %v", name, got, want)
			}
		}
	})
}

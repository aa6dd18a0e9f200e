package colgen

import (
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
	"github.com/mwtcg/mwtcg/internal/lp/lptest"
)

// It starts from the greedy triangulation here, so that its limits have to do all the work.
func TestTheSettlerMatchesExhaustiveSearchAmongHolesAndFixedEdges(t *testing.T) {
	engines := lptest.Engines(t)
	oracle.EachTiedSample(3, 8, 10, func(name string, points []geom.Point) {
		scale, face := oracle.NewScale(points), oracle.Faces(points, 3)[2]
		least, most := scale.Extremes(face)
		for _, g := range []goal{false, true} {
			for _, engine := range engines {
				s, want := newSettler(newTools(t, engine, g), true), least
				if s.wholeLP = false; g {
					want = most
				}
				got, err := face.Greedy(t.Context(), nil)
				if err == nil {
					got, err = s.run(t.Context(), face, got)
				}
				if err != nil || !oracle.Fills(face, got) || oracle.Order(scale.Weigh(got), want) != 0 {
					t.Errorf("%s, maximising %t: not the optimum; %v", name, g, err)
				}
			}
		}
	})
}

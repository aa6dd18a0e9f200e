package skeleton

import (
	"math/big"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
)

// exactOptima returns the edges of each triangulation of a face that none betters by any amount.
func exactOptima(face *geom.Face, heaviest bool) (optima [][]geom.Edge) {
	var best *big.Int
	scale, better := oracle.NewScale(face.Points), map[bool]int{false: -1, true: 1}[heaviest]
	oracle.FaceTriangulations(face, func(triangles []geom.Triangle) {
		weight := scale.Weigh(triangles)
		if best == nil || oracle.Order(weight, best) == better {
			best, optima = weight, nil
		}
		if oracle.Order(weight, best) == 0 {
			optima = append(optima, oracle.Edges(triangles))
		}
	})
	return optima
}

func TestRulesKeepEveryExactOptimumAmongNearTies(t *testing.T) {
	tied := 0
	oracle.EachTiedSample(4, 6, 9, func(name string, points []geom.Point) {
		p := newProblem(t, points)
		check := func(rule string, v verdicts, optima [][]geom.Edge) {
			for _, edges := range optima {
				if tied += min(1, len(optima)-1); !v.allow(edges) {
					t.Errorf("%s: %s loses %v", name, rule, edges)
				}
			}
		}
		faces := oracle.Faces(p.Tree.Points, 1)
		optima := exactOptima(faces[0], false)
		check("beta", reduce(t, p.Beta), optima)
		check("diamond", reduce(t, p.Diamond), optima)
		check("lmt", reduce(t, p.LMT), optima)
		check("tiled", reduce(t, tiled(p, 1)), optima)
		for _, face := range faces[1:3] {
			for _, heaviest := range []bool{false, true} {
				parts, err := Split(t.Context(), face, heaviest, p.Pool)
				if parts == nil {
					t.Fatalf("%s: Split leaves nothing; %v", name, err)
				}
				v := verdicts{}
				v.add(parts)
				check("Split", v, exactOptima(face, heaviest))
			}
		}
	})
	if tied < 100 {
		t.Errorf("only %d optima were tied", tied)
	}
}

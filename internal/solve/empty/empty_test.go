package empty

import (
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
)

func eachGraph(t *testing.T, visit func(name string, g *Graph, want []geom.Triangle)) {
	oracle.EachSample(4, 3, 54, func(name string, points []geom.Point) {
		for _, face := range oracle.Faces(points, 1) {
			g, err := New(t.Context(), face, parallel.NewPool(2))
			if err != nil {
				t.Fatal(err)
			}
			visit(name, g, oracle.Candidates(face))
		}
	})
}

func sorted(triangles []geom.Triangle) []geom.Triangle {
	for i, t := range triangles {
		triangles[i] = arrays.LeastFirst(t)
	}
	slices.SortFunc(triangles, arrays.CompareTriangles)
	return triangles
}

func TestAboveMatchesBruteForce(t *testing.T) {
	eachGraph(t, func(name string, g *Graph, want []geom.Triangle) {
		var l Lister
		var got []geom.Triangle
		for a := range int32(len(g.Points)) {
			l.Above(g, a, func(batch []Triangle) {
				for _, c := range batch {
					corners, covered := geom.Triangle{a, g.Ups(a)[c.I], g.Ups(a)[c.J]}, int32(-1)
					if c.Far.Down() == 1 {
						covered = corners[2]
					}
					if got = append(got, corners); c.Far != g.Half(corners[1], corners[2]) || g.Covered(corners) != covered {
						t.Fatalf("%s: %v has the far side %d, and covers %d", name, corners, c.Far, g.Covered(corners))
					}
				}
			})
		}
		if !slices.Equal(sorted(got), want) {
			t.Fatalf("%s: %d triangles, want %d", name, len(got), len(want))
		}
	})
}

func TestBesideMatchesBruteForce(t *testing.T) {
	eachGraph(t, func(name string, g *Graph, want []geom.Triangle) {
		var l Lister
		var got []geom.Triangle
		take := func(a, b int32, apexes []Apex) {
			for _, c := range apexes {
				if got = append(got, geom.Triangle{a, b, c.Point}); c.To != g.Half(b, c.Point) || c.Back != g.Half(c.Point, a) {
					t.Fatalf("%s: %d %d has the apex %+v", name, a, b, c)
				}
			}
		}
		for a := range int32(len(g.Points)) {
			for _, b := range g.Ups(a) {
				if low, high := g.Ends(g.Half(a, b).Edge()); low != a || high != b || g.Half(b, a) != g.Half(a, b)+1 {
					t.Fatalf("%s: %d %d has the ends %d %d", name, a, b, low, high)
				}
				up, down := l.Beside(g, a, b)
				take(a, b, up)
				take(b, a, down)
			}
		}
		if !slices.Equal(sorted(got), sorted(slices.Repeat(want, 3))) {
			t.Fatalf("%s: %d triangles on the edges, want %d", name, len(got), 3*len(want))
		}
	})
}

func TestEndsOfTheLargestCompleteFace(t *testing.T) {
	const n = 46341
	g := &Graph{complete: true, Height: make([]int32, n)}
	for v := range g.Height {
		g.Height[v] = int32(v)
	}
	for b := int32(1); b < n; b++ {
		for _, a := range [...]int32{0, b - 1} {
			if low, high := g.Ends(g.pair(a, b).Edge()); low != a || high != b {
				t.Fatalf("%d %d has the ends %d %d", a, b, low, high)
			}
		}
	}
}

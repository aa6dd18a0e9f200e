package geom_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/parallel"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
)

func hullFace(points []geom.Point) *geom.Face {
	hull, _ := geom.Hull(points)
	return geom.HullFace(points, hull)
}

// walledFace is the hull with a few random edges fixed inside it. It also returns the segments that still fit.
func constrainedFace(points []geom.Point) (*geom.Face, []geom.Edge) {
	face := hullFace(points)
	face.Complete = false
	segments := oracle.Segments(points)
	fits := func(e geom.Edge) bool {
		return !oracle.Crossed(points, e, face.Boundary) &&
			!slices.Contains(face.Boundary, e) && !slices.Contains(face.Boundary, geom.Edge{e[1], e[0]})
	}
	random := rand.New(rand.NewPCG(5, uint64(len(points))))
	for range len(points) / 4 {
		if e := segments[random.IntN(len(segments))]; fits(e) {
			face.Boundary = append(face.Boundary, e, geom.Edge{e[1], e[0]})
		}
	}
	return face, slices.DeleteFunc(segments, func(e geom.Edge) bool { return !fits(e) })
}

func sameEdges(a, b []geom.Edge) bool {
	sorted := func(edges []geom.Edge) []geom.Edge {
		return slices.SortedFunc(slices.Values(edges), oracle.CompareEdges)
	}
	return slices.Equal(sorted(a), sorted(b))
}

func TestHullMatchesBruteForce(t *testing.T) {
	oracle.EachSample(12, 3, 90, func(name string, points []geom.Point) {
		if got, want := hullFace(points).Boundary, oracle.Outline(points); !sameEdges(got, want) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	})
}

func TestHullOfALineIsItsOrder(t *testing.T) {
	hull, flat := geom.Hull([]geom.Point{{X: 6, Y: 3}, {}, {X: 4, Y: 2}, {X: 2, Y: 1}})
	if !flat || !slices.Equal(hull, []int32{1, 3, 2, 0}) {
		t.Errorf("got %v, flat %v", hull, flat)
	}
}

func TestTreeHoldsItsPointsAndFindsEmptyTriangles(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	oracle.EachSample(5, 4, 300, func(name string, points []geom.Point) {
		tree, err := hullFace(points).Index(t.Context(), parallel.NewPool(2))
		if err != nil {
			t.Fatal(err)
		}
		for i, p := range tree.Points {
			if p != points[tree.IDs[i]] {
				t.Fatalf("%s: point %d lost its label", name, i)
			}
		}
		for node := 1; node < tree.Leaves(); node++ {
			if l, r := tree.Boxes[2*node], tree.Boxes[2*node+1]; l.Max.X > r.Min.X && l.Max.Y > r.Min.Y {
				t.Fatalf("%s: the children of node %d overlap", name, node)
			}
		}
		for range 300 {
			near := random.IntN(len(points))
			pick := func() int32 { return tree.IDs[(near+random.IntN(12))%len(points)] }
			c := geom.Triangle{pick(), pick(), pick()}
			p, q, r := points[c[0]], points[c[1]], points[c[2]]
			if geom.Orient(p, q, r) > 0 && tree.Empty(p, q, r) != oracle.Empty(points, c) {
				t.Fatalf("%s: wrong about %v", name, c)
			}
		}
	})
}

func TestFansHoldEachClearSegmentInOrder(t *testing.T) {
	oracle.EachSample(4, 3, 60, func(name string, points []geom.Point) {
		fans, err := hullFace(points).Fans(t.Context(), parallel.NewPool(2))
		if err != nil {
			t.Fatal(err)
		}
		for a := range int32(len(points)) {
			for b := range int32(len(points)) {
				if a == b {
					continue
				}
				if h := fans.Find(a, b); (h >= 0) != oracle.Clear(points, a, b) || h >= 0 && fans.To[h] != b {
					t.Fatalf("%s: half-edge %d from %d to %d", name, h, a, b)
				}
			}
		}
	})
}

func TestVisibleAndFittingMatchBruteForce(t *testing.T) {
	oracle.EachSample(8, 4, 50, func(name string, points []geom.Point) {
		face, want := constrainedFace(points)
		if got, err := face.Visible(t.Context()); err != nil || !sameEdges(got, want) {
			t.Errorf("%s: %d visible, want %d; %v", name, len(got), len(want), err)
		}
		face.Open = oracle.Segments(points)
		if got, err := face.Fitting(t.Context()); err != nil || !sameEdges(got, want) {
			t.Errorf("%s: %d fit, want %d; %v", name, len(got), len(want), err)
		}
	})
}

// With ties there are many greedy triangulations. In each, every absent segment is crossed by an edge no longer.
func TestGreedyTakesTheShortestThatFits(t *testing.T) {
	oracle.EachSample(10, 3, 60, func(name string, points []geom.Point) {
		face, segments := constrainedFace(points)
		triangles, err := face.Greedy(t.Context(), nil)
		if err = cmp.Or(err, oracle.Check(points, triangles)); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		edges := oracle.Edges(triangles)
		for _, e := range face.Boundary {
			if oracle.Crossed(points, e, edges) {
				t.Fatalf("%s: the fixed edge %v is crossed", name, e)
			}
		}
		length := func(e geom.Edge) float64 { return geom.Dist(points[e[0]], points[e[1]]) }
		for _, e := range segments {
			shorter := slices.DeleteFunc(slices.Clone(edges), func(f geom.Edge) bool { return length(f) > length(e)*(1+1e-9) })
			if !slices.Contains(edges, e) && !oracle.Crossed(points, e, shorter) {
				t.Fatalf("%s: %v was passed over", name, e)
			}
		}
	})
}

func TestGreedyKeepsOutOfHolesAndTakesPreferredEdges(t *testing.T) {
	face := &geom.Face{
		Points:   []geom.Point{{}, {X: 9}, {X: 9, Y: 9}, {Y: 9}, {X: 3, Y: 3}, {X: 3, Y: 5}, {X: 5, Y: 5}, {X: 5, Y: 3}},
		Boundary: []geom.Edge{{0, 1}, {1, 2}, {2, 3}, {3, 0}, {4, 5}, {5, 6}, {6, 7}, {7, 4}},
	}
	triangles, err := face.Greedy(t.Context(), []geom.Edge{{4, 6}, {1, 4}, {0, 7}})
	edges := oracle.Edges(triangles)
	if err != nil || len(triangles) != 8 ||
		!slices.Contains(edges, geom.Edge{1, 4}) || slices.Contains(edges, geom.Edge{4, 6}) {
		t.Errorf("got %v, %v", triangles, err)
	}
}

// Each polygon is a triangulation's hull cut open along a spanning tree of its edges, so that it touches itself.
func TestPolygonProgramMatchesExhaustiveSearch(t *testing.T) {
	var program geom.PolygonProgram
	oracle.EachSample(12, 4, 9, func(name string, points []geom.Point) {
		face := hullFace(points)
		greedy, _ := face.Greedy(t.Context(), nil)
		ring, slits := cutOpen(face, greedy)
		want := math.Inf(1)
		oracle.Triangulations(points, func(triangles []geom.Triangle) {
			edges := oracle.Edges(triangles)
			if !slices.ContainsFunc(slits, func(e geom.Edge) bool { return !slices.Contains(edges, e) }) {
				want = min(want, oracle.Weight(points, triangles))
			}
		})
		listed := geom.Polygon{Ring: ring}
		for i := range int32(len(ring)) {
			for j := i + 1; int(j) < len(ring); j++ {
				listed.Diagonals = append(listed.Diagonals, geom.Edge{i, j})
			}
		}
		for _, polygon := range []geom.Polygon{listed, {Ring: ring, Complete: true}} {
			triangles, ok, err := program.Solve(t.Context(), points, &polygon, nil)
			if err = cmp.Or(err, oracle.Check(points, triangles)); !ok || err != nil {
				t.Fatalf("%s: %v, %v", name, ok, err)
			}
			if got := oracle.Weight(points, triangles); math.Abs(got-want) > 1e-13*want {
				t.Errorf("%s: weight %v, want %v", name, got, want)
			}
		}
		if _, ok, _ := program.Solve(t.Context(), points, &geom.Polygon{Ring: ring}, nil); ok {
			t.Errorf("%s: solved without diagonals", name)
		}
	})
}

// cutOpen glues the triangles into one ring, and returns the inner edges that were not glued.
func cutOpen(face *geom.Face, triangles []geom.Triangle) (ring []int32, slits []geom.Edge) {
	ring, rest := slices.Clone(triangles[0][:]), slices.Clone(triangles[1:])
	for i := 0; i < len(ring); {
		back := geom.Edge{ring[(i+1)%len(ring)], ring[i]}
		k := slices.IndexFunc(rest, func(t geom.Triangle) bool { s := oracle.Sides(t); return slices.Contains(s[:], back) })
		if k >= 0 {
			ring = slices.Insert(ring, i+1, rest[k][0]+rest[k][1]+rest[k][2]-back[0]-back[1])
			rest = slices.Delete(rest, k, k+1)
			continue
		}
		if i++; back[0] < back[1] && !slices.Contains(face.Boundary, geom.Edge{back[1], back[0]}) {
			slits = append(slits, back)
		}
	}
	return ring, slits
}

// Each annulus is the hull with all its inner points joined into one hole by the short edges of a triangulation.
func TestAnnulusMatchesExhaustiveSearch(t *testing.T) {
	solved := 0
	oracle.EachSample(60, 4, 10, func(name string, points []geom.Point) {
		face := hullFace(points)
		greedy, _ := face.Greedy(t.Context(), nil)
		onHull := func(v int32) bool {
			return slices.ContainsFunc(face.Boundary, func(e geom.Edge) bool { return e[0] == v })
		}
		var slits []geom.Edge
		constrained := &geom.Face{Points: points, Boundary: slices.Clone(face.Boundary)}
		for _, e := range oracle.Edges(greedy) {
			if piece := constrained.Pieces(); !onHull(e[0]) && !onHull(e[1]) && piece[e[0]] != piece[e[1]] {
				slits, constrained.Boundary = append(slits, e), append(constrained.Boundary, e, geom.Edge{e[1], e[0]})
			}
		}
		constrained.Open, _ = constrained.Visible(t.Context())
		want := map[bool]float64{false: math.Inf(1)}
		oracle.Triangulations(points, func(triangles []geom.Triangle) {
			edges := oracle.Edges(triangles)
			if !slices.ContainsFunc(slits, func(e geom.Edge) bool { return !slices.Contains(edges, e) }) {
				want[false], want[true] = min(want[false], face.Cost(triangles)), max(want[true], face.Cost(triangles))
			}
		})
		for heaviest, cost := range want {
			annulus, _ := constrained.Annulus(t.Context(), parallel.NewPool(1))
			if annulus == nil {
				return
			}
			triangles, err := annulus.Solve(t.Context(), heaviest)
			err = cmp.Or(err, oracle.Check(points, triangles))
			if err != nil || math.Abs(face.Cost(triangles)-cost) > 1e-14*cost {
				t.Fatalf("%s: cost %v, want %v; %v", name, face.Cost(triangles), cost, err)
			}
			solved++
		}
	})
	if solved < 300 {
		t.Errorf("only %d were annuli", solved)
	}
}

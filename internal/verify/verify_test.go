package verify

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/dev/oracle"
)

// box is a 6 by 8 rectangle with its centre, and a repeat of its first corner.
const box = `{"format":1,"summary":{"status":"optimal","weight":48,"bound":48,"num_points":6,"num_distinct":5,
"num_hull":4,"num_edges":8,"num_triangles":4,"stats":{"note":"a \"}\" sign"}},
"points":[[0,0],[6,0],[6,8],[0,8],[3,4],[-0,0]],
"edges":[[0,1],[1,2],[2,3],[0,3],[0,4],[1,4],[2,4],[3,4]],
"triangles":[[0,1,4],[1,2,4],[2,3,4],[3,0,4]]}`

func checkText(text string) (*Report, error) {
	r, err := Read(strings.NewReader(text))
	if err != nil {
		return nil, err
	}
	return Check(r)
}

func TestAccepts(t *testing.T) {
	for text, weight := range map[string]float64{
		box:                             48,
		`{"points":[[1,1]],"edges":[]}`: 0,
		`{"points":[[0,2],[0,0],[0,1]],"edges":[[0,2],[1,2]],"triangles":[]}`:                                     2,
		`{"solution_info":{"total_weight_ub":12},"points":[[0,0],[3,0],[0,4],[0,0]],"edges":[[3,1],[1,2],[2,0]]}`: 12,
		`{"points":[[0,0],[3e-320,0],[0,4e-320]],"edges":[[0,1],[1,2],[2,0]]}`:                                    12e-320,
		`{"points":[[0,0],[3e306,0],[0,4e306]],"edges":[[0,1],[1,2],[2,0]]}`:                                      12e306,
	} {
		if report, err := checkText(text); err != nil || !Near(report.Weight, weight) {
			t.Errorf("%s: %+v, %v", text, report, err)
		}
	}
}

func TestAStatedRangeMustHoldTheWeight(t *testing.T) {
	ranges := map[[2]string]bool{{"11.9", "12.1"}: true, {"12.1", "12.2"}: false, {"11.8", "11.9"}: false}
	for bounds, holds := range ranges {
		_, err := checkText(`{"solution_info":{"total_weight_lb":` + bounds[0] + `,"total_weight_ub":` + bounds[1] +
			`},"points":[[0,0],[3,0],[0,4]],"edges":[[0,1],[1,2],[2,0]]}`)
		if (err == nil) != holds {
			t.Errorf("%v: got %v", bounds, err)
		}
	}
}

func TestNamesTheFault(t *testing.T) {
	for _, c := range [][3]string{
		{`"weight":48`, `"weight":48.0000001`, "stated weight is 48.0000001, but the edges weigh 48"},
		{`"bound":48`, `"bound":49`, "beats it"},
		{`"bound":48`, `"bound":47`, "does not meet"},
		{`"num_hull":4`, `"num_hull":5`, "num_hull is stated as 5"},
		{`[-0,0]`, `[1,2]`, "point 5, (1, 2), is missing"},
		{`[3,4],[-0,0]`, `[7,4],[0,0]`, "edges [1 2] and [0 4] cross"},
		{`[0,4],[1,4]`, `[0,2],[1,4]`, "edge [0 2] passes over point 4"},
		{`[0,4],[1,4]`, `[1,4]`, "an edge is missing"},
		{`[0,1],[1,2],`, `[1,2],`, "hull edge [0 1] is missing"},
		{`[0,4],[1,4]`, `[4,1],[1,4]`, "edge [1 4] is listed twice"},
		{`[0,4],[1,4]`, `[5,4],[1,4]`, "repeats point 0"},
		{`[0,4],[1,4]`, `[6,4],[1,4]`, "names point 6"},
		{`[0,4],[1,4]`, `[4,4],[1,4]`, "to itself"},
		{`[0,1,4],`, ``, "a triangle is missing"},
		{`[0,1,4]`, `[1,0,4]`, "clockwise"},
		{`[0,1,4]`, `[0,2,4]`, "flat"},
		{`[0,1,4]`, `[0,1,2]`, "not among the edges"},
		{`[0,1,4]`, `[1,2,4]`, "overlaps"},
		{`[0,1,4]`, `[0,1,-4]`, "names point -4"},
		{`"format":1`, `"format":3`, "reads only formats 1 to 2"},
		{`"weight":48,`, ``, "must have"},
		{`"triangles":[[`, `"edges":[[`, "appears twice"},
		{`[6,8]`, `[6,1e999]`, "line 3: \"1e999\" is not a finite"},
		{`[6,8]`, `[6]`, "fewer than 2"},
		{`[3,0,4]]}`, `[3,0,4]]`, "the file ends"},
		{`[3,0,4]]}`, `[3,0,4]]}{}`, "the end of the file"},
	} {
		if _, err := checkText(strings.Replace(box, c[0], c[1], 1)); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s for %s: got %v, want %q", c[1], c[0], err, c[2])
		}
	}
}

// maximal is the definition: the edges are distinct and clear, and a segment is one exactly if none crosses it.
func maximal(points []geom.Point, edges []geom.Edge) bool {
	var free []geom.Edge
	for _, e := range oracle.Segments(points) {
		if !oracle.Crossed(points, e, edges) {
			free = append(free, e)
		}
	}
	return slices.Equal(free, slices.SortedFunc(slices.Values(edges), oracle.CompareEdges))
}

func TestAgainstTheDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	outcomes := map[bool]int{}
	oracle.EachSample(12, 4, 18, func(name string, points []geom.Point) {
		segments := oracle.Segments(points)
		random.Shuffle(len(segments), func(i, j int) { segments[i], segments[j] = segments[j], segments[i] })
		var edges []geom.Edge
		for _, e := range segments {
			if !oracle.Crossed(points, e, edges) {
				edges = append(edges, e)
			}
		}
		triangles := slices.DeleteFunc(oracle.EmptyTriangles(points), func(t geom.Triangle) bool {
			sides := oracle.Sides(t)
			return slices.ContainsFunc(sides[:], func(e geom.Edge) bool { return !slices.Contains(edges, named(e[0], e[1])) })
		})
		report, err := Check(&Result{Points: points, Edges: edges, Triangles: triangles})
		if err != nil || !Near(report.Weight, oracle.Weight(points, triangles)) {
			t.Fatalf("%s: %+v, %v", name, report, err)
		}
		for range 60 {
			changed := slices.Clone(edges)
			for range random.IntN(3) {
				changed[random.IntN(len(edges))] = named(random.Int32N(int32(len(points))), random.Int32N(int32(len(points))))
			}
			want := maximal(points, changed)
			outcomes[want]++
			if _, err := Check(&Result{Points: points, Edges: changed}); (err == nil) != want {
				t.Fatalf("%s, edges %v: got %v", name, changed, err)
			}
			slices.SortFunc(changed, oracle.CompareEdges)
			_, err := Check(&Result{Points: points, Edges: changed, Triangles: triangles})
			if (err == nil) != slices.Equal(changed, oracle.Edges(triangles)) {
				t.Fatalf("%s, edges %v with triangles: got %v", name, changed, err)
			}
		}
	})
	if outcomes[true] < 100 || outcomes[false] < 100 {
		t.Errorf("lopsided outcomes: %v", outcomes)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(box)
	f.Add(`{"points":[[0,0],[2,0],[2,2],[0,2],[1,0]],"edges":[[0,4],[4,1],[1,2],[2,3],[3,0],[4,2],[4,3]]}`)
	f.Fuzz(func(t *testing.T, text string) {
		r, err := Read(strings.NewReader(text))
		if err != nil || len(r.Points) > 30 {
			return
		}
		report, err := Check(r)
		if err != nil || report.NumDistinct < report.NumPoints {
			return
		}
		for i, e := range r.Edges {
			r.Edges[i] = named(e[0], e[1])
		}
		if !maximal(r.Points, r.Edges) || math.IsNaN(report.Weight) {
			t.Errorf("accepted %s", text)
		}
	})
}

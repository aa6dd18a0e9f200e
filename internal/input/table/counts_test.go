package table_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/dev/inputtest"
	"github.com/mwtcg/mwtcg/internal/input"
)

const (
	six       = "[{10.5 20.25} {48.75 22.5} {52.25 61.5} {12.25 58.5} {30.5 39.75} {25.5 30.5}]"
	sixZ      = "[3.1 3.4 4.2 3.9 5.5 4.4]"
	sixWhole  = "[{105 202} {487 225} {522 615} {122 585} {305 397} {255 305}]"
	wholeRows = "105 202\n487 225\n522 615\n122 585\n305 397\n255 305\n"
)

// rows writes the six points through a pattern with the letters X, Y and Z, and I for the ids.
func rows(pattern string, ids ...any) string {
	var text string
	for i, p := range [][3]string{
		{"10.5", "20.25", "3.1"}, {"48.75", "22.5", "3.4"}, {"52.25", "61.5", "4.2"},
		{"12.25", "58.5", "3.9"}, {"30.5", "39.75", "5.5"}, {"25.5", "30.5", "4.4"},
	} {
		id := any(i + 1)
		if ids != nil {
			id = ids[i]
		}
		text += strings.NewReplacer("X", p[0], "Y", p[1], "Z", p[2], "I", fmt.Sprint(id)).Replace(pattern) + "\n"
	}
	return text
}

const edges = "0 1\n1 2\n2 3\n3 0\n"

var counted = []inputtest.Example{
	{Name: "dimension and count", Text: "2 6\n" + rows("X Y"), Points: six, Note: "line 1 was read as a count"},
	{Name: "count and dimension", Text: "6,2\n" + rows("X,Y"), Points: six, Note: "line 1 was read as a count"},
	{Name: "over whole numbers", Text: "# a\n2 6\n" + wholeRows, Points: sixWhole, Note: "line 2 was read as a count"},
	{
		Name: "under a title", Text: "The north field\n6 0\n" + rows("X Y"), Points: six, Note: "a count",
		Title: "The north field",
	},
	{Name: "count and something else", Text: "6 9\n" + rows("X Y"), Points: six, Note: "a count"},
	{Name: "dimension 3 first", Text: "3 6\n" + rows("X Y Z"), Points: six, Z: sixZ, Note: "x y z"},
	{Name: "dimension 3 last", Text: "6 3\n" + rows("X Y Z"), Points: six, Z: sixZ, Note: "x y z"},
	{
		Name: "over a typed square", Text: "2 5\n0 0\n10 0\n10 10\n0 10\n5 5\n", Note: "a count",
		Points: "[{0 0} {10 0} {10 10} {0 10} {5 5}]",
	},
	{Name: "no edges", Text: "6 0\n" + wholeRows, Points: sixWhole, Note: "a count"},
	{Name: "edges", Text: "6 4\n" + rows("X Y") + edges, Points: six, Note: "6 points and 4 edges"},
	{Name: "two edges from 1", Text: "6 2\n" + wholeRows + "1 6\n2 3\n", Points: sixWhole, Note: "2 edges"},
	{
		Name: "edges of a small square", Text: "4 4\n0 0\n2 0\n2 2\n0 2\n" + edges, Points: "[{0 0} {2 0} {2 2} {0 2}]",
		Note: "4 edges",
	},
	{Name: "edges under z", Text: "6 4\n" + rows("X Y Z") + edges, Points: six, Z: sixZ, Note: "4 edges"},
	{Name: "edges under ids", Text: "6 4\n" + rows("I X Y") + edges, Points: six, Note: "4 edges"},
	{Name: "two edges under z", Text: "6 2\n" + rows("X Y Z") + edges[:8], Points: six, Z: sixZ, Note: "2 edges"},
	{Name: "node of three numbers", Text: "6 2 0\n" + rows("I X Y"), Points: six},
	{Name: "node with gaps", Text: "6 2 0\n" + rows("I X Y", 4, 9, 10, 11, 20, 21), Points: six, Note: "ids do not"},
	{Name: "node, picked", Text: "6 2 0 1\n" + rows("I Y X 1"), Opts: input.Options{Columns: "3,2"}, Points: six},
	{Name: "OFF without its keyword", Text: "6 0 0\n" + rows("X Y Z"), Points: six, Z: sixZ, Note: "a count"},
	{Name: "pandas", Text: "0,1\n" + rows("X,Y"), Points: six, Note: "pandas"},
	{Name: "pts", Text: "6\n" + rows("X Y Z -1200 9 9 9"), Points: six, Z: sixZ, Note: "first three"},
	{Name: "pts without colours", Text: "6\n" + rows("X Y Z 7"), Points: six, Z: sixZ, Note: "first three"},
	{Name: "pts of two scans", Text: "1\n5 6 1 0\n2\n-7.5 8 2 0\n9 100 3 0\n", Z: inputtest.Heights, Note: "first three"},
	{Name: "CloudCompare", Text: "//X,Y,Z,Scalar field\n6\n" + rows("X,Y,Z,0.5"), Points: six, Z: sixZ, Note: "z"},
	{Name: "CloudCompare, apart", Text: "// Y X Z Nz\n" + rows("Y X Z 1"), Points: six, Z: sixZ, Note: "z"},
	{Name: "colours", Text: rows("X Y Z 255 0 17"), Points: six, Z: sixZ, Note: "first three"},
	{Name: "normals", Text: rows("X Y Z 0.6 0 -0.8"), Points: six, Z: sixZ, Note: "first three"},

	{
		Name: "a typed point", Text: "4 0\n4 4\n0 4\n0 0\n2.5 2\n", Points: "[{4 0} {4 4} {0 4} {0 0} {2.5 2}]",
		Note: "--skip 1",
	},
	{Name: "a triangle", Text: "3 0\n0 0\n0 4\n1 1\n", Points: "[{3 0} {0 0} {0 4} {1 1}]"},
	{
		Name: "a circle", Text: "4 0\n2.83 2.83\n-2.83 2.83\n-2.83 -2.83\n0.5 0.5\n", Note: "--skip 1",
		Points: "[{4 0} {2.83 2.83} {-2.83 2.83} {-2.83 -2.83} {0.5 0.5}]",
	},
	{Name: "almost edges", Text: "3 2\n5 6\n7 8\n9 9\n0 1\n2 2\n", Points: "[{3 2} {5 6} {7 8} {9 9} {0 1} {2 2}]"},
	{Name: "named", Text: "x y\n2 6\n" + rows("X Y"), Points: "[{2 6} " + six[1:]},

	{Name: "qhull cut short", Text: "2 7\n" + rows("X Y"), Refusal: "1: promises 7 points, but the file has 6"},
	{Name: "qhull in space cut short", Text: "3 7\n" + rows("X Y Z"), Refusal: "1: promises 7"},
	{Name: "edges cut short", Text: "6 5\n" + rows("X Y") + edges, Refusal: "1: are not 5 edges"},
	{Name: "more edges", Text: "6 3\n" + rows("X Y") + edges, Refusal: "1: are not 3 edges"},
	{Name: "bare faces", Text: "6 2 5\n" + rows("X Y Z") + "0 1 2\n2 3 4\n", Refusal: "1: may count 6 points"},
	{Name: "edges under z cut short", Text: "6 5\n" + rows("X Y Z") + edges, Refusal: "1: promises 5 edges"},
	{Name: "node of three cut short", Text: "7 2 0\n" + rows("I X Y"), Refusal: "1: promises 7"},
	{Name: "poly", Text: nodes + "2 1 # segments\n1 1 2 7\n2 3 2 7\n1\n1 0.5 2#a hole\n1\n1 0 0 1 0.1\n",
		Constraints: "{[] [{[] [[0 1] [2 1]] [{0.5 2}]}]}"},
	{Name: "poly from 0", Text: "3 2 0 0\n0 5 6\n1 -7.5 8\n2 9 100\n1 0\n0 0 2\n0\n",
		Constraints: "{[] [{[] [[0 2]] []}]}"},
	{Name: "poly ignored", Text: nodes + "1 0\n1 1 2\n0\n", Opts: input.Options{Constraints: "ignore"}},
	{Name: "poly without segments", Text: nodes + "0 0\n0\n"},
	{Name: "poly without nodes", Text: "0 2 0 1\n3 0\n1 1 2\n2 2 3\n3 3 1\n0\n", Refusal: "1: .node file"},
	{Name: "poly with no such node", Text: nodes + "1 0\n1 0 2\n0\n", Refusal: "6: the nodes are 1 to 3"},
	{Name: "poly with nodes astray", Text: "3 2 0 0\n1 5 6\n3 -7.5 8\n2 9 100\n1 0\n1 1 2\n0\n", Refusal: "6: in order"},
	{Name: "poly cut short", Text: nodes + "2 0\n1 1 2\n", Refusal: "5: promises 2 segments"},
	{Name: "poly without its holes", Text: nodes + "1 0\n1 1 2\n", Refusal: "0: holes is missing"},
	{Name: "poly with more", Text: nodes + "1 0\n1 1 2\n2 2 3\n0\n", Refusal: "7: more follows the 1 segments"},
	{Name: "edges from 0", Text: "3 3\n5 6\n-7.5 8\n9 100\n0 1\n1 2\n2 0\n", Note: "3 edges",
		Opts: input.Options{Constraints: "use"}, Constraints: "{[[0 1] [1 2] [2 0]] []}"},
	{Name: "edges from 1", Text: "3 3\n5 6 1\n-7.5 8 2\n9 100 3\n1 2\n2 3\n3 1\n",
		Z: inputtest.Heights, Note: "count from 1",
		Opts: input.Options{Constraints: "use"}, Constraints: "{[[0 1] [1 2] [2 0]] []}"},
	{Name: "edges from neither", Text: "3 3\n5 6\n-7.5 8\n9 100\n0 1\n1 2\n2 3\n",
		Opts: input.Options{Constraints: "use"}, Refusal: "1: both point 0 and point 3"},
	{Name: "counted faces", Text: "6\n" + rows("X Y Z") + "1\n0 1 2\n", Refusal: "8: edges or faces"},
	{Name: "a time first", Text: rows("I.5 X Y Z 1 2 3"), Refusal: "1: found 7"},
}

func TestCounts(t *testing.T) { inputtest.Run(t, counted) }

// The counts must hold beyond the sample, and whole numbers that merely start like them must all stay.
func TestCountsOfLargeFiles(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 40 {
		n, m := 21+random.IntN(600), 3+random.IntN(900)
		var want []geom.Point
		var points, links string
		for range n {
			p := geom.Point{X: float64(random.IntN(5000)), Y: float64(random.IntN(5000))}
			want, points = append(want, p), points+fmt.Sprintln(p.X, p.Y)
		}
		for i := range m {
			links += fmt.Sprintln(i%n, (i+1)%n)
		}
		for _, text := range []string{
			fmt.Sprintln(2, n) + points, fmt.Sprintln(n, 2) + points, fmt.Sprintln(n, m) + points + links,
		} {
			if set := inputtest.Sane(t, text, input.Options{}); set == nil || !slices.Equal(set.Points, want) {
				t.Fatalf("%.30q: the points differ", text)
			}
		}
		set := inputtest.Sane(t, fmt.Sprintln(n, m+1)+points+links+"1 1\n", input.Options{})
		if set == nil || len(set.Points) != n+m+2 || set.Points[n+2] != (geom.Point{X: 1, Y: 2}) {
			t.Fatalf("%d points and %d pairs: rows were lost", n, m)
		}
	}
}

const nodes = "3 2 0 0\n1 5 6\n2 -7.5 8\n3 9 100\n"

package main

import (
	"math/rand/v2"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
)

// The figures of A. P. Nunes and C. C. de Souza, technical report IC-96-19, UNICAMP, 1996. Times are seconds on a Sun
// SPARC 1000 with CPLEX 3.0.

// comparison is a row of table 1 or 2: the times of preprocessing and of branch-and-cut, with a family and without.
type comparison struct {
	n             int
	with, without [2]int
}

var paperTable1 = []comparison{
	{20, [2]int{1, 0}, [2]int{1, 4}},
	{25, [2]int{3, 0}, [2]int{4, 54}},
	{30, [2]int{3, 0}, [2]int{12, 357}},
	{35, [2]int{8, 5}, [2]int{13, 3206}},
}

// Planarity cuts do not change the preprocessing, so the paper gives one time for it.
var paperTable2 = []comparison{
	{50, [2]int{49, 65}, [2]int{49, 78}},
	{55, [2]int{53, 177}, [2]int{53, 340}},
	{60, [2]int{117, 5158}, [2]int{117, 4561}},
	{65, [2]int{110, 9902}, [2]int{110, 23674}},
	{70, [2]int{151, 16847}, [2]int{151, 28848}},
}

var paperTable3 = []struct {
	n       int
	counts  [4]int // empty triangles and segments, then variables and constraints after preprocessing
	seconds int    // in all
}{
	{50, [4]int{3875, 1215, 1518, 523}, 5},
	{75, [4]int{9431, 2764, 3003, 960}, 21},
	{100, [4]int{17647, 4935, 4602, 1429}, 49},
	{125, [4]int{28463, 7731, 5886, 1813}, 102},
	{150, [4]int{41505, 11153, 7643, 2311}, 199},
	{175, [4]int{57362, 15202, 7908, 2623}, 299},
	{200, [4]int{75100, 19874, 10170, 3088}, 448},
	{225, [4]int{95510, 25170, 12300, 3687}, 631},
	{250, [4]int{118641, 31088, 13699, 4094}, 841},
	{275, [4]int{145274, 37627, 15561, 4613}, 1152},
	{300, [4]int{171917, 44796, 17660, 5197}, 1626},
	{325, [4]int{201975, 52586, 19284, 5627}, 1922},
	{350, [4]int{234755, 60998, 21518, 6257}, 2865},
}

// gridSide is not in the paper. This one leaves about as many pairs with a point between them as its table 3 shows.
const gridSide = 1000

// gridPoints returns n distinct random points of the grid.
func gridPoints(n, seed int) (points []geom.Point) {
	random := rand.NewPCG(uint64(seed), uint64(n))
	for len(points) < n {
		p := geom.Point{X: float64(random.Uint64() % gridSide), Y: float64(random.Uint64() % gridSide)}
		if !slices.Contains(points, p) {
			points = append(points, p)
		}
	}
	return points
}

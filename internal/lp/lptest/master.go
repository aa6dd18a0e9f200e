package lptest

import (
	"math"
	"math/rand/v2"

	"github.com/mwtcg/mwtcg/internal/lp"
)

type (
	point    struct{ x, y float64 }
	edge     [2]int32 // directed
	triangle [3]int32 // anticlockwise
)

func (t triangle) sides() [3]edge { return [3]edge{{t[0], t[1]}, {t[1], t[2]}, {t[2], t[0]}} }

// master collects triangles into the edits of a triangle master.
type master struct {
	points []point
	row    map[edge]int32 // by the direction that ascends
	known  map[triangle]bool
	edit   Edit
}

func newMaster(points []point) *master {
	return &master{points: points, row: map[edge]int32{}, known: map[triangle]bool{}}
}

// entry is the coefficient of a triangle to the left of e. A new row requires that side to total rhs more than the
// other.
func (m *master) entry(e edge, rhs float64) lp.Entry {
	sign := 1.0
	if e[0] > e[1] {
		e, sign = edge{e[1], e[0]}, -1
	}
	i, ok := m.row[e]
	if !ok {
		i = int32(len(m.row))
		m.row[e] = i
		m.edit.Rows = append(m.edit.Rows, lp.Row{Lower: sign * rhs, Upper: sign * rhs})
	}
	return lp.Entry{Index: i, Value: sign}
}

func (m *master) add(t triangle, cost float64) {
	for t[0] > t[1] || t[0] > t[2] {
		t = triangle{t[1], t[2], t[0]}
	}
	if m.known[t] {
		return
	}
	m.known[t] = true
	column := lp.Column{Cost: cost, Upper: math.Inf(1)}
	for _, e := range t.sides() {
		column.Entries = append(column.Entries, m.entry(e, 0))
	}
	m.edit.Columns = append(m.edit.Columns, column)
}

func (m *master) flush() Edit {
	e := m.edit
	m.edit = Edit{}
	return e
}

func (m *master) anticlockwise(t triangle) bool {
	a, b, c := m.points[t[0]], m.points[t[1]], m.points[t[2]]
	return (b.x-a.x)*(c.y-a.y)-(b.y-a.y)*(c.x-a.x) > 1e-9
}

func (m *master) perimeter(t triangle) float64 {
	total := 0.0
	for _, e := range t.sides() {
		a, b := m.points[e[0]], m.points[e[1]]
		total += math.Hypot(a.x-b.x, a.y-b.y)
	}
	return total
}

// Grid returns the life of a master on about n jittered grid points. The first edit is one triangulation at no cost.
// Each round then adds about 0.3n triangles, with costs of either sign, that come from flips and flips of flips.
func Grid(seed uint64, n, rounds int) []Edit {
	random := rand.New(rand.NewPCG(seed, 1))
	side := int32(max(2, math.Round(math.Sqrt(float64(n)))))
	points := make([]point, side*side)
	for i := range side * side {
		points[i] = point{float64(i%side) + 0.45*random.Float64(), float64(i/side) + 0.45*random.Float64()}
	}
	var start []triangle
	for a := range side * (side - 1) {
		b, c, d := a+1, a+1+side, a+side
		switch {
		case b%side == 0:
		case random.IntN(2) == 0:
			start = append(start, triangle{a, b, c}, triangle{a, c, d})
		default:
			start = append(start, triangle{a, b, d}, triangle{b, c, d})
		}
	}
	m := newMaster(points)
	mesh := newMesh(start)
	for _, t := range start {
		for _, e := range t.sides() {
			if _, inner := mesh.left[edge{e[1], e[0]}]; !inner {
				m.entry(e, 1)
			}
		}
		m.add(t, 0)
	}
	edits := []Edit{m.flush()}
	for range rounds {
		for range 1 + n/5 {
			for _, t := range mesh.flip(random.IntN(len(start)), random.IntN(3), m.anticlockwise) {
				m.add(t, 100*random.Float64()-40)
			}
		}
		edits = append(edits, m.flush())
	}
	return edits
}

// mesh is a triangulation that can flip its edges.
type mesh struct {
	triangles []triangle
	left      map[edge]int
}

func newMesh(triangles []triangle) *mesh {
	m := &mesh{triangles: make([]triangle, len(triangles)), left: map[edge]int{}}
	for i, t := range triangles {
		m.put(i, t)
	}
	return m
}

func (m *mesh) put(i int, t triangle) {
	m.triangles[i] = t
	for _, e := range t.sides() {
		m.left[e] = i
	}
}

// flip flips side k of triangle i if both new triangles are valid, and returns them.
func (m *mesh) flip(i, k int, valid func(triangle) bool) []triangle {
	a, b, c := m.triangles[i][k], m.triangles[i][(k+1)%3], m.triangles[i][(k+2)%3]
	j, inner := m.left[edge{b, a}]
	if !inner {
		return nil
	}
	d := m.triangles[j][0] + m.triangles[j][1] + m.triangles[j][2] - a - b
	first, second := triangle{a, d, c}, triangle{d, b, c}
	if !valid(first) || !valid(second) {
		return nil
	}
	delete(m.left, edge{a, b})
	delete(m.left, edge{b, a})
	m.put(i, first)
	m.put(j, second)
	return []triangle{first, second}
}

// Wheel returns the life of a master on a regular polygon, with an odd number of corners, and its centre. The first
// edit is the spokes' triangulation; the rounds add every other empty triangle, roughly the short ones first.
func Wheel(rim, rounds int) []Edit {
	n := int32(rim)
	points := make([]point, n+1) // the centre is last
	for i := range n {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(n))
		points[i] = point{100 * cos, 100 * sin}
	}
	m := newMaster(points)
	add := func(t triangle) { m.add(t, m.perimeter(t)) }
	for a := range n {
		m.entry(edge{a, (a + 1) % n}, 1)
		add(triangle{a, (a + 1) % n, n})
	}
	edits := []Edit{m.flush()}
	for round := range rounds {
		for span := int32(2); int(span) <= rim/2*(round+1)/rounds; span++ {
			for a := range n {
				add(triangle{a, (a + span) % n, n})
				for between := int32(1); between < span; between++ {
					add(triangle{a, (a + between) % n, (a + span) % n})
				}
			}
		}
		edits = append(edits, m.flush())
	}
	return edits
}

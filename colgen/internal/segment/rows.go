package segment

import (
	"cmp"
	"slices"

	"github.com/mwtcg/mwtcg/internal/base/arrays"
)

// kind is a family of rows.
type kind uint8

const (
	edgeCount          kind = iota // (II), and (VI), which every triangulation meets with equality too
	localMaximality                // (V)
	monotoneMaximality             // (VII)
	crossing                       // (III)
	clique
	oddHole
	planarity // (VIII)
)

func (k kind) atMost() bool { return k > localMaximality }

// row holds the total of some segments to a limit. It may leave out those that are dropped for good.
type row struct {
	kind     kind
	segments []int32
	limit    int
	idle     int // solves since it last had a dual
}

const (
	// noise is more than an engine's error in a value.
	noise = 1e-7
	// minViolation is the least by which a cut must be broken to be worth a row.
	minViolation = 1e-3
)

func (r *row) violation(x []float64) float64 {
	excess := -float64(r.limit)
	for _, j := range r.segments {
		excess += x[j]
	}
	if r.kind.atMost() {
		return excess
	}
	return -excess
}

// separator finds the rows that a point of the LP breaks. Each holds for every triangulation by the live segments.
type separator struct {
	*face
	graph graph
	live  arrays.Bitset
	x     []float64

	support    arrays.Bitset // where x is above 0
	fractional arrays.Bitset // and below 1
	byValue    []int32       // the support, the greatest x first
}

func newSeparator(f *face, g graph, live arrays.Bitset, x []float64) *separator {
	s := &separator{face: f, graph: g, live: live, x: x}
	s.support, s.fractional = arrays.NewBitset(len(x)), arrays.NewBitset(len(x))
	for j := range live.All {
		if x[j] > noise {
			s.support.Add(j)
			if s.byValue = append(s.byValue, j); x[j] < 1-noise {
				s.fractional.Add(j)
			}
		}
	}
	slices.SortStableFunc(s.byValue, func(i, j int32) int { return cmp.Compare(x[j], x[i]) })
	return s
}

// crossingRows returns for each segment its most broken row (III).
func (s *separator) crossingRows() (rows []*row) {
	for _, j := range s.byValue {
		for _, i := range s.byValue {
			if s.x[i]+s.x[j] <= 1+noise {
				break
			}
			if s.graph[j].Has(i) {
				rows = append(rows, &row{kind: crossing, segments: []int32{i, j}, limit: 1})
				break
			}
		}
	}
	return distinct(rows)
}

// maximalityRows returns broken rows (V), or (VII). It skips a segment that crosses one already chosen, since their
// rows are long and much alike. A dropped segment has a row too: a triangulation must cross it.
func (s *separator) maximalityRows(monotone bool) (rows []*row) {
	least := 1.0
	if monotone {
		least -= float64(s.need)
		for _, j := range s.byValue {
			least += s.x[j]
		}
	}
	var broken []int32
	cover := make([]float64, len(s.x))
	for j := range int32(len(s.x)) {
		cover[j] = s.x[j]
		for i := range s.graph[j].Within(s.support) {
			cover[j] += s.x[i]
		}
		if cover[j] < least-noise {
			broken = append(broken, j)
		}
	}
	slices.SortStableFunc(broken, func(i, j int32) int {
		return cmp.Or(cmp.Compare(cover[i], cover[j]), cmp.Compare(s.cost[i], s.cost[j]))
	})
	var chosen []int32
	for _, j := range broken {
		if !slices.ContainsFunc(chosen, s.graph[j].Has) {
			chosen, rows = append(chosen, j), append(rows, s.maximalityRow(j, monotone))
		}
	}
	return distinct(rows)
}

func (s *separator) maximalityRow(j int32, monotone bool) *row {
	r := &row{kind: localMaximality, limit: 1}
	if monotone {
		r.kind, r.limit = monotoneMaximality, s.need-1
	}
	for i := range s.live.All {
		if near := i == j || s.graph[j].Has(i); near != monotone {
			r.segments = append(r.segments, i)
		}
	}
	return r
}

// distinct drops the repeats among rows of one kind.
func distinct(rows []*row) []*row {
	for _, r := range rows {
		slices.Sort(r.segments)
	}
	compare := func(a, b *row) int { return cmp.Or(slices.Compare(a.segments, b.segments), a.limit-b.limit) }
	slices.SortFunc(rows, compare)
	return slices.CompactFunc(rows, func(a, b *row) bool { return compare(a, b) == 0 })
}

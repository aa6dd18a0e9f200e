// Package verify checks that a result triangulates its points and has the weight that it states, in O(n log n) and
// with exact predicates. It does not check optimality. It shares only geom with the solver.
//
// Triangles that turn left, and whose sides cancel everywhere but on the hull, cover the hull exactly once. Where a
// result lists no triangles, a sweep shows that its edges meet only at their ends; 3n-3-h such edges, with h points on
// the hull, are a triangulation. A result with constraints has a boundary, which takes the place of the hull.
package verify

import (
	"fmt"
	"math"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
)

// Tolerance is the relative distance within which two weights count as equal.
const Tolerance = 1e-10

// Result is the content of a result file.
type Result struct {
	// Format is 0 for another program's file, which may name a repeated point by any of its rows.
	Format int
	Points []geom.Point
	Edges  []geom.Edge
	// Triangles is nil if the file has no such list.
	Triangles []geom.Triangle
	// Segments are required, and Boundary has the region on its left. They count only in format 2.
	Segments, Boundary []geom.Edge
	Stated             Stated
}

// Stated holds what a file says of itself. A nil field was not stated.
type Stated struct {
	Status       string   `json:"status"`
	Maximize     bool     `json:"maximize"`
	Weight       *float64 `json:"weight"`
	Bound        *float64 `json:"bound"`
	NumPoints    *int     `json:"num_points"`
	NumDistinct  *int     `json:"num_distinct"`
	NumHull      *int     `json:"num_hull"`
	NumEdges     *int     `json:"num_edges"`
	NumTriangles *int     `json:"num_triangles"`
	NumSegments  *int     `json:"num_segments"`
	NumOutside   *int     `json:"num_outside"`
	// Range is how solve_mwt states a weight. It widens with the number of edges, past Tolerance at a million points.
	Range struct {
		Least *float64 `json:"total_weight_lb"`
		Most  *float64 `json:"total_weight_ub"`
	} `json:"-"`
}

// Report describes a result that passed. Its figures are computed, not copied.
type Report struct {
	Weight       float64 `json:"weight"`
	WeightStated bool    `json:"weight_stated"`
	NumPoints    int     `json:"num_points"`
	NumDistinct  int     `json:"num_distinct"`
	NumHull      int     `json:"num_hull"`
	NumEdges     int     `json:"num_edges"`
	NumTriangles int     `json:"num_triangles"`
	NumSegments  int     `json:"num_segments,omitempty"`
	NumOutside   int     `json:"num_outside,omitempty"`
}

// Check returns the first fault of r as its error. The points must be finite.
func Check(r *Result) (*Report, error) {
	s := NewSites(r.Points)
	g, err := newGraph(s, r.Edges, r.Format == 0)
	if err != nil {
		return nil, err
	}
	if r.Format == constrainedFormat {
		err = g.checkRegion(r)
	} else {
		err = g.checkHull(r.Triangles)
	}
	if err != nil {
		return nil, err
	}
	ruler := NewRuler(r.Points)
	var sum geom.Sum
	for _, e := range r.Edges {
		sum.Add(ruler.Length(r.Points[e[0]], r.Points[e[1]]))
	}
	report := &Report{
		Weight:       math.Ldexp(sum.Value(), ruler.Exponent),
		WeightStated: r.Stated.Weight != nil || r.Stated.Range.Least != nil && r.Stated.Range.Most != nil,
		NumPoints:    len(r.Points), NumDistinct: len(s.Order), NumHull: len(s.Hull),
		NumEdges: len(r.Edges), NumTriangles: s.NumTriangles(),
	}
	if r.Format == constrainedFormat {
		report.NumTriangles, report.NumSegments = len(r.Triangles), len(r.Segments)
		report.NumOutside = len(slices.DeleteFunc(g.used, func(used bool) bool { return used }))
	}
	if err := r.Stated.check(report); err != nil {
		return nil, err
	}
	return report, nil
}

func (s *Stated) check(r *Report) error {
	switch {
	case !(r.Weight <= math.MaxFloat64):
		return fmt.Errorf("the edges weigh more than %.3g", math.MaxFloat64)
	case s.Weight != nil && !Near(*s.Weight, r.Weight):
		return fmt.Errorf("the stated weight is %v, but the edges weigh %v", *s.Weight, r.Weight)
	case s.Range.Least != nil && r.Weight < *s.Range.Least && !Near(*s.Range.Least, r.Weight):
		return fmt.Errorf("the stated weight is at least %v, but the edges weigh %v", *s.Range.Least, r.Weight)
	case s.Range.Most != nil && r.Weight > *s.Range.Most && !Near(*s.Range.Most, r.Weight):
		return fmt.Errorf("the stated weight is at most %v, but the edges weigh %v", *s.Range.Most, r.Weight)
	case s.Bound == nil || Near(*s.Bound, r.Weight):
	case (*s.Bound > r.Weight) != s.Maximize:
		return fmt.Errorf("the stated bound is %v, but this very triangulation, of weight %v, beats it", *s.Bound, r.Weight)
	case s.Status == "optimal":
		return fmt.Errorf("the status is optimal, but the stated bound, %v, does not meet the weight, %v", *s.Bound, r.Weight)
	}
	for _, c := range []struct {
		key    string
		stated *int
		found  int
	}{
		{"num_points", s.NumPoints, r.NumPoints},
		{"num_distinct", s.NumDistinct, r.NumDistinct},
		{"num_hull", s.NumHull, r.NumHull},
		{"num_edges", s.NumEdges, r.NumEdges},
		{"num_triangles", s.NumTriangles, r.NumTriangles},
		{"num_segments", s.NumSegments, r.NumSegments},
		{"num_outside", s.NumOutside, r.NumOutside},
	} {
		if c.stated != nil && *c.stated != c.found {
			return fmt.Errorf("%s is stated as %d, but is %d", c.key, *c.stated, c.found)
		}
	}
	return nil
}

// Near reports whether x is within Tolerance of y, or as close as subnormal numbers allow.
func Near(x, y float64) bool {
	return math.Abs(x-y) <= Tolerance*math.Abs(y)+2*math.SmallestNonzeroFloat64
}

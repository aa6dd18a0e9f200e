package colgen

import (
	"iter"

	"github.com/mwtcg/mwtcg/geom"
)

// Verdict says whether the triangle LP of a point set is integral. Its JSON form is what `mwtcg integrality --json`
// prints. Indices refer to the points given to [Integrality].
type Verdict struct {
	// Integral says whether LPValue and Weight agree to 1e-10. With ties, a fractional Solution does not refute that.
	// It is nil if the work stopped before a verdict.
	Integral *bool `json:"integral"`
	// LPValue is a proven bound on the LP's optimum. Unless the work stopped early, it is that optimum to 1e-10.
	LPValue float64 `json:"lp_value"`
	// Weight is that of the best triangulation found, and Ratio is Weight over LPValue.
	Weight float64 `json:"weight"`
	Ratio  float64 `json:"ratio"`
	// Reduce is the reduction that the verdict assumes.
	Reduce   Reduction `json:"reduce"`
	Maximize bool      `json:"maximize,omitempty"`
	Status   Status    `json:"status"`

	// Result holds the best triangulation.
	Result *Result `json:"-"`
	// Solution lists the triangles with a value above zero in an optimum of the LP. It is nil if the LP was not solved.
	Solution []Fraction `json:"-"`
	// Duals yields, once each, every segment ab that passes over no point, with a number y. A triangle on its left gets
	// the share |ab|/2 + y and one on its right |ab|/2 - y, where lengths count as negative if maximising. But for the
	// 1e-10, no empty triangle's shares then add up to less than zero. It is nil unless the LP was solved with
	// ReduceNone, and if the points lie on one line.
	Duals iter.Seq2[geom.Edge, float64] `json:"-"`
	// Segments stands in for Solution and Duals with [FormulationSegment], whose LP has no cuts. It gives each edge
	// with a value above zero in an optimum, and is nil if the LP was not solved.
	Segments map[geom.Edge]float64 `json:"-"`
}

// Fraction is a triangle with its value in the LP.
type Fraction struct {
	Triangle geom.Triangle
	Value    float64
}

package integrality

import (
	"context"
	"fmt"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/verify"
	"github.com/mwtcg/mwtcg/internal/verify/certificate"
)

// MemoryBesideCertificate returns what a ceiling leaves to the solver, whose duals stay live while they are copied.
func MemoryBesideCertificate(ceiling int64, points int) (int64, error) {
	if ceiling == 0 {
		return 0, nil
	}
	need := certificate.Size(int64(points), 4*int64(points))
	if need >= float64(ceiling) {
		return 0, &certificate.SizeError{Points: int64(points), Need: need}
	}
	return ceiling - int64(need), nil
}

// Certify turns the verdict into a certificate. It runs the checker, so that none is written that would not verify.
func (f *Finding) Certify(ctx context.Context, rows []geom.Point, workers int) (*certificate.Certificate, error) {
	var points []geom.Point
	index, seen := make([]int32, len(rows)), make(map[geom.Point]bool, len(rows))
	for row, p := range rows {
		if !seen[p] { // a verdict names only first rows
			seen[p], index[row], points = true, int32(len(points)), append(points, p)
		}
	}
	renumber := func(t geom.Triangle) geom.Triangle { return geom.Triangle{index[t[0]], index[t[1]], index[t[2]]} }
	c := certificate.New(points)
	c.Maximize = f.Maximize
	for _, t := range f.Result.Triangles {
		c.Triangles = append(c.Triangles, renumber(t))
	}
	for _, x := range f.Solution {
		c.Solution = append(c.Solution, certificate.Fraction{Triangle: renumber(x.Triangle), Value: x.Value})
	}
	if f.Duals != nil {
		for e, y := range f.Duals {
			c.SetDual(index[e[0]], index[e[1]], y)
		}
	}
	proof, err := c.Seal(ctx, workers)
	switch {
	case err != nil:
		return nil, fmt.Errorf("no certificate was written, since it fails its own check: %w", err)
	case !verify.Near(proof.Bound, f.LPValue) || f.isIntegral() && !proof.Optimal:
		return nil, fmt.Errorf("no certificate was written, since its duals prove only %v, where the LP's value is %v",
			proof.Bound, f.LPValue)
	}
	return c, nil
}

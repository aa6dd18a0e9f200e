package integrality

import (
	"context"
	"errors"
	"fmt"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/proof"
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
//
// A fractional LP takes trees, which are made until ctx ends and with the options' memory. If that is not enough, the
// certificate still proves the LP's value, and the note says what it lacks.
func (f *Finding) Certify(
	ctx context.Context, rows []geom.Point, options colgen.Options,
) (c *certificate.Certificate, note string, err error) {
	c = f.plainCertificate(rows)
	f.Duals = nil // which holds the pricer's memory
	fractional := f.Integral != nil && !*f.Integral
	if fractional {
		if err := proof.Branch(ctx, c, options); err != nil {
			if fractional = false; ctx.Err() != nil {
				err = errStopped
			}
			note = fmt.Sprintf("the certificate proves the LP's value, but not that it is fractional: %v", err)
		}
	}
	proved, err := c.Seal(context.WithoutCancel(ctx), options.Workers)
	switch {
	case err != nil:
		return nil, "", fmt.Errorf("no certificate was written, since it fails its own check: %w", err)
	case !verify.Near(proved.Bound, f.LPValue) || f.isIntegral() && !proved.Integral:
		return nil, "", fmt.Errorf("no certificate was written, since its duals prove only %v, where the LP's value is %v",
			proved.Bound, f.LPValue)
	case fractional && !proved.Fractional:
		note = "the certificate does not prove the LP fractional; 'mwtcg verify' says what it does prove"
	}
	return c, note, nil
}

var errStopped = errors.New("the branching was stopped early")

// plainCertificate returns one without trees, which the first release reads too.
func (f *Finding) plainCertificate(rows []geom.Point) *certificate.Certificate {
	points := proof.NewPoints(rows) // a verdict names only first rows
	c, index := certificate.New(points.Distinct), points.Index
	c.Maximize, c.Triangles = f.Maximize, points.Triangles(f.Result.Triangles)
	for _, x := range f.Solution {
		t := geom.Triangle{index[x.Triangle[0]], index[x.Triangle[1]], index[x.Triangle[2]]}
		c.Solution = append(c.Solution, certificate.Fraction{Triangle: t, Value: x.Value})
	}
	if f.Duals != nil {
		for e, y := range f.Duals {
			c.SetDual(index[e[0]], index[e[1]], y)
		}
	}
	return c
}

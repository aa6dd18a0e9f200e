package certificate

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/verify"
)

// Proof says what a certificate proved. "Meets" means to within [verify.Tolerance], relatively.
type Proof struct {
	Maximize       bool  `json:"maximize"`
	NumPoints      int   `json:"num_points"`
	EmptyTriangles int64 `json:"empty_triangles"`
	// Bound is what the duals prove. It is at least as strong as StatedBound.
	Bound       float64 `json:"bound"`
	StatedBound float64 `json:"stated_bound"`
	// LPValue is nil unless an exactly feasible solution meets the bound. LPNote then says why.
	LPValue *float64 `json:"lp_value"`
	LPNote  string   `json:"lp_note,omitempty"`
	// Weight is that of the certificate's triangulation, which was checked.
	Weight float64 `json:"weight"`
	// Optimal says that Weight meets the bound, so that the triangulation is optimal and the LP integral. False proves
	// nothing.
	Optimal bool `json:"optimal_and_integral"`

	worst geom.Triangle // the triangle of least reduced cost
}

// Check proves the stated bound, or returns the first fault. If workers is 0 it uses all cores.
func (c *Certificate) Check(ctx context.Context, workers int) (*Proof, error) {
	proof, err := c.prove(ctx, workers)
	if err != nil {
		return nil, err
	}
	if c.sign()*c.Bound <= c.sign()*proof.Bound {
		return proof, nil
	}
	where := ""
	if proof.worst != (geom.Triangle{}) {
		where = fmt.Sprintf("; triangle %v has the least reduced cost", proof.worst)
	}
	return nil, fmt.Errorf("the stated bound is %v, but the duals prove only %v%s", c.Bound, proof.Bound, where)
}

// Seal states the bound that the duals prove, less a margin so that a checker which rounds otherwise proves it too.
func (c *Certificate) Seal(ctx context.Context, workers int) (*Proof, error) {
	proof, err := c.prove(ctx, workers)
	if err != nil {
		return nil, err
	}
	c.Bound = proof.Bound - float64(c.sign()*math.Abs(proof.Bound)*0x1p-38)
	proof.StatedBound = c.Bound
	return proof, c.validate()
}

func (c *Certificate) prove(ctx context.Context, workers int) (*Proof, error) {
	if err := c.validate(); err != nil {
		return nil, err
	}
	k := &checker{c, verify.NewSites(c.Points), verify.NewRuler(c.Points)}
	if len(k.sites.Order) < len(c.Points) {
		return nil, errors.New("the points are not distinct")
	}
	// This also shows that the weight is finite, and with it every distance.
	edges := k.edges()
	report, err := verify.Check(&verify.Result{Points: c.Points, Edges: edges, Triangles: c.Triangles})
	if err != nil {
		return nil, fmt.Errorf("in the triangulation: %w", err)
	}
	priced := k.price(ctx, workers)
	if priced.err != nil {
		return nil, priced.err
	}
	bound, err := k.dualBound(priced.least)
	if err != nil {
		return nil, err
	}
	proof := &Proof{
		Maximize: c.Maximize, NumPoints: len(c.Points), EmptyTriangles: priced.count, worst: priced.worst,
		Bound: k.weight(bound, big.ToNegativeInf), StatedBound: c.Bound,
		Weight: report.Weight, Optimal: meets(bound, k.costAbove(edges)),
	}
	if proof.Optimal { // a triangulation is a feasible solution
		proof.LPValue = &proof.Weight
	} else if cost, err := k.solutionCost(); err != nil {
		proof.LPNote = err.Error()
	} else if value := k.weight(cost, big.ToPositiveInf); meets(bound, cost) {
		proof.LPValue = &value
	} else {
		proof.LPNote = fmt.Sprintf("the solution is feasible, but its value, %v, does not meet the bound", value)
	}
	return proof, nil
}

// edges returns the edges of the triangulation, if that is what it is.
func (c *checker) edges() (edges []geom.Edge) {
	seen := map[geom.Edge]bool{}
	add := func(list ...geom.Edge) {
		for _, e := range list {
			if e = (geom.Edge{min(e[0], e[1]), max(e[0], e[1])}); !seen[e] {
				seen[e], edges = true, append(edges, e)
			}
		}
	}
	add(c.sites.Outline()...)
	for _, t := range c.Triangles {
		three := sides(t)
		add(three[:]...)
	}
	return edges
}

// meets reports whether a cost is within the tolerance of a bound below it.
func meets(bound, cost *big.Rat) bool {
	allowed := new(big.Rat).Abs(cost)
	return new(big.Rat).Sub(cost, bound).Cmp(allowed.Mul(allowed, exact(verify.Tolerance))) <= 0
}

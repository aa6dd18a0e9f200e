package main

import (
	"context"
	"fmt"
	"math"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/output/export"
)

// table3 prints means over the instances.
func (b *bench) table3() error {
	b.header("Table 3: the triangle formulation",
		"points", "empty triangles", "segments", "variables", "constraints", "total time", "integral", "stopped")
	for _, paper := range paperTable3 {
		if paper.n > b.largest {
			break
		}
		var sum triangleTotals
		for seed := 1; seed <= b.instances; seed++ {
			if err := b.addTriangles(&sum, gridPoints(paper.n, seed)); err != nil {
				return fmt.Errorf("%d points, seed %d: %w", paper.n, seed, err)
			}
		}
		cells := []string{comma(paper.n)}
		for i, theirs := range paper.counts {
			ours := float64(sum.counts[i]) / float64(b.instances)
			cells = append(cells,
				fmt.Sprintf("%s (%s) %+.1f%%", comma(int(math.Round(ours))), comma(theirs), 100*(ours/float64(theirs)-1)))
		}
		b.row(append(cells,
			seconds(sum.seconds/float64(b.instances), paper.seconds), comma(sum.integral), comma(sum.stopped))...)
	}
	return nil
}

type triangleTotals struct {
	counts            [4]int // as in paperTable3
	seconds           float64
	integral, stopped int
}

func (b *bench) addTriangles(sum *triangleTotals, points []geom.Point) error {
	for i, reduce := range []colgen.Reduction{colgen.ReduceNone, colgen.ReduceBeta} {
		counts, err := export.Count(context.Background(), points, export.Options{Reduce: reduce, Workers: 1})
		if err != nil {
			return err
		}
		sum.counts[2*i] += int(counts.Triangles)
		sum.counts[2*i+1] += counts.Edges
	}
	ctx, cancel := context.WithTimeout(context.Background(), b.limit)
	defer cancel()
	start := cpuSeconds()
	v, err := colgen.Integrality(ctx, points, colgen.Options{Reduce: colgen.ReduceBeta, Engine: b.engine, Workers: 1})
	if err != nil {
		return err
	}
	if sum.seconds += cpuSeconds() - start; v.Integral == nil {
		sum.stopped++
	} else if *v.Integral {
		sum.integral++
	}
	return nil
}

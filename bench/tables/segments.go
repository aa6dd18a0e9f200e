package main

import (
	"context"
	"fmt"
	"math"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/geom"
)

// The paper's runs used the monotone form.

func (b *bench) table1() error {
	return b.compare("Table 1: local maximality", "(VII)", paperTable1,
		colgen.SegmentOptions{Monotone: true, NoPlanarity: true},
		colgen.SegmentOptions{Monotone: true, NoPlanarity: true, NoMaximality: true})
}

func (b *bench) table2() error {
	return b.compare("Table 2: planarity cuts", "(VIII)", paperTable2,
		colgen.SegmentOptions{Monotone: true}, colgen.SegmentOptions{Monotone: true, NoPlanarity: true})
}

// compare prints, for each size and variant, the instance that took longest.
func (b *bench) compare(title, inequality string, paper []comparison, with, without colgen.SegmentOptions) error {
	b.header(title, "points", inequality, "preprocessing", "branch-and-cut", "nodes", "nodes, all instances", "stopped")
	for _, c := range paper {
		if c.n > b.largest {
			break
		}
		if err := b.worst(c.n, "with", with, c.with); err != nil {
			return err
		}
		if err := b.worst(c.n, "without", without, c.without); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) worst(n int, label string, variant colgen.SegmentOptions, paper [2]int) error {
	var worst run
	var nodes, stopped int
	var gap float64
	for seed := 1; seed <= b.instances; seed++ {
		r, err := b.branchAndCut(gridPoints(n, seed), variant)
		if err != nil {
			return fmt.Errorf("%d points, seed %d: %w", n, seed, err)
		}
		if r.preprocessing+r.search >= worst.preprocessing+worst.search {
			worst = r
		}
		if nodes += r.Stats.Nodes; r.Status != colgen.Optimal {
			stopped, gap = stopped+1, max(gap, r.Gap)
		}
	}
	search, note := seconds(worst.search, paper[1]), "0"
	if stopped > 0 {
		search, note = "over "+search, fmt.Sprintf("%d, gap up to %.2g%%", stopped, 100*gap)
	}
	b.row(comma(n), label, seconds(worst.preprocessing, paper[0]), search, comma(worst.Stats.Nodes), comma(nodes), note)
	return nil
}

// run is a result with the CPU time of its two phases.
type run struct {
	*colgen.Result
	preprocessing, search float64
}

// branchAndCut also checks the result against the triangle formulation.
func (b *bench) branchAndCut(points []geom.Point, variant colgen.SegmentOptions) (run, error) {
	options := colgen.Options{Reduce: colgen.ReduceBeta, Engine: b.engine, Workers: 1}
	want, err := colgen.Solve(context.Background(), points, options)
	if err != nil {
		return run{}, err
	}
	middle := math.Inf(1)
	options.Formulation, options.Segment = colgen.FormulationSegment, variant
	options.Progress = func(e colgen.Event) {
		if e.Round == nil && (e.Stage == colgen.StageFaces || e.Stage == colgen.StageFinish) {
			middle = min(middle, cpuSeconds())
		}
	}
	ctx, cancel := context.WithTimeout(context.Background(), b.limit)
	defer cancel()
	start := cpuSeconds()
	got, err := colgen.Solve(ctx, points, options)
	if err != nil {
		return run{}, err
	}
	if got.Bound > want.Weight || got.Weight < want.Bound {
		return run{}, fmt.Errorf("the formulations disagree: %v against %v", got.Weight, want.Weight)
	}
	return run{got, middle - start, cpuSeconds() - middle}, nil
}

package progress

import (
	"fmt"
	"io"
	"math"
	"time"

	"github.com/mwtcg/mwtcg/colgen"
)

// freeRounds is how many rounds are all printed. After them there is one a second.
const freeRounds = 40

// table prints a row as each stage and each round ends.
type table struct {
	out       io.Writer
	started   bool
	rounds    int
	lastRound time.Duration
}

const (
	stageLayout = "%8v  %-8v %7v"
	roundLayout = stageLayout + " %6v %6v %6v %11v %8v %16v %16v %9v"
)

func (t *table) row(layout string, cells ...any) {
	if !t.started {
		t.started = true
		t.row(roundLayout,
			"at", "stage", "seconds", "face", "round", "nodes", "candidates", "columns", "weight", "bound", "gap")
	}
	fmt.Fprintf(t.out, layout+"\n", cells...)
}

func (t *table) stage(at time.Duration, stage colgen.Stage, took time.Duration) {
	t.row(stageLayout, seconds(at), stage, seconds(took))
	t.rounds = 0
}

func (t *table) round(at time.Duration, r *colgen.Round) {
	if t.rounds++; t.rounds > freeRounds && at-t.lastRound < time.Second {
		return
	}
	t.lastRound = at
	t.row(roundLayout, seconds(at), "pricing", "", r.Face, r.Number, r.Nodes, r.Candidates, r.Columns,
		fmt.Sprintf("%.10g", r.Weight), fmt.Sprintf("%.10g", r.Bound), gap(r))
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.2f", d.Seconds()) }

func gap(r *colgen.Round) string {
	relative := math.Abs(r.Weight-r.Bound) / r.Weight
	if relative <= 1e-10 {
		return "closed"
	}
	return fmt.Sprintf("%.2g%%", 100*relative)
}

package progress

import (
	"fmt"
	"io"
	"math"
	"time"

	"github.com/dustin/go-humanize"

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

// The rows fit in 80 columns.
const (
	stageLayout = "%-8v %7v"
	roundLayout = stageLayout + " %4v %5v %5v %5v %7v %11v %11v %8v"
)

func (t *table) row(layout string, cells ...any) {
	if !t.started {
		t.started = true
		t.row(roundLayout, "stage", "seconds", "face", "round", "nodes", "tried", "columns", "weight", "bound", "gap")
	}
	fmt.Fprintf(t.out, layout+"\n", cells...)
}

func (t *table) stage(stage colgen.Stage, took time.Duration) {
	t.row(stageLayout, stage, seconds(took))
	t.rounds, t.lastRound = 0, 0
}

// round takes the time since its stage began.
func (t *table) round(at time.Duration, r *colgen.Round) {
	if t.rounds++; t.rounds > freeRounds && at-t.lastRound < time.Second {
		return
	}
	t.lastRound = at
	tried, unit := humanize.ComputeSI(float64(r.Candidates))
	t.row(roundLayout, " pricing", seconds(at), r.Face, r.Number, r.Nodes, fmt.Sprintf("%.3g%s", tried, unit), r.Columns,
		fmt.Sprintf("%.6g", r.Weight), fmt.Sprintf("%.6g", r.Bound), gap(r))
}

func seconds(d time.Duration) string { return fmt.Sprintf("%.2f", d.Seconds()) }

func gap(r *colgen.Round) string {
	relative := math.Abs(r.Weight-r.Bound) / r.Weight
	if relative <= 1e-10 {
		return "closed"
	}
	return fmt.Sprintf("%.2g%%", 100*relative)
}

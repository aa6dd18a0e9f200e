// Command tables reruns the three tables of Nunes and de Souza on seeded random grid points, and prints them as
// Markdown with the paper's figures beside ours.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/internal/lp/engines"
)

// bench holds the settings of a run.
type bench struct {
	out       io.Writer
	engine    colgen.Engine
	limit     time.Duration
	instances int
	largest   int
}

func main() {
	b := bench{out: os.Stdout}
	flag.TextVar(&b.engine, "lp", colgen.EngineBuiltin, "LP `engine`: builtin, highs or auto")
	flag.DurationVar(&b.limit, "time-limit", 10*time.Second, "stop each run after this much wall time")
	flag.IntVar(&b.instances, "instances", 5, "instances of each size, with seeds from 1")
	flag.IntVar(&b.largest, "largest", 350, "skip the sizes above this")
	only := flag.Int("table", 0, "run only this table, from 1 to 3")
	flag.Parse()
	runtime.GOMAXPROCS(1)
	if err := b.run(*only); err != nil {
		fmt.Fprintln(os.Stderr, "tables:", err)
		os.Exit(1)
	}
}

func (b *bench) run(only int) error {
	tables := []func() error{b.table1, b.table2, b.table3}
	if only < 0 || only > len(tables) || b.instances < 1 || b.limit <= 0 {
		return errors.New("-table must be from 1 to 3, and -instances and -time-limit above 0")
	}
	_, engine, err := engines.Choose(b.engine.String())
	if err != nil {
		return err
	}
	fmt.Fprintf(b.out, "Engine %s, %d instances a size, %v a run. Times are CPU seconds; the paper's are in brackets.\n",
		engine, b.instances, b.limit)
	for i, table := range tables {
		if only == 0 || only == i+1 {
			if err := table(); err != nil {
				return fmt.Errorf("table %d: %w", i+1, err)
			}
		}
	}
	return nil
}

func (b *bench) header(title string, columns ...string) {
	fmt.Fprintf(b.out, "\n## %s\n\n", title)
	b.row(columns...)
	fmt.Fprintln(b.out, strings.Repeat("|--:", len(columns))+"|")
}

func (b *bench) row(cells ...string) { fmt.Fprintf(b.out, "| %s |\n", strings.Join(cells, " | ")) }

func comma(n int) string { return humanize.Comma(int64(n)) }

func seconds(ours float64, paper int) string { return fmt.Sprintf("%.3f (%s)", ours, comma(paper)) }

// Command targets measures whole runs of mwtcg against the project's targets for memory and speed, and prints a
// Markdown table. It exits with 1 if one is missed.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"regexp"

	"github.com/mwtcg/mwtcg/bench/internal/measure"
	"github.com/mwtcg/mwtcg/internal/lp/highs"
)

var (
	program = flag.String("mwtcg", "", "the `binary` to measure (default: build this checkout)")
	only    = flag.String("only", "", "take only the jobs whose names match this `pattern`")
	dir     = flag.String("dir", "", "solve this `folder` of real point sets as one batch")
	model   = flag.String("highs", "", "only have HiGHS solve this model `file`; the command runs itself so")
)

func main() {
	flag.Parse()
	var err error
	if *model != "" {
		_, err = highs.SolveFile(*model)
	} else {
		err = run()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "targets:", err)
		os.Exit(1)
	}
}

func run() error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	pattern, err := regexp.Compile(*only)
	if err != nil {
		return err
	}
	b, err := measure.New(ctx, *program)
	if err != nil {
		return err
	}
	defer b.Close()
	fmt.Println("| job | target | measured | met |")
	fmt.Println("|---|---|---|---|")
	s := &suite{Bench: b}
	var missed error
	for _, j := range s.jobs() {
		if !pattern.MatchString(j.name) {
			continue
		}
		measured, met, err := j.run(ctx)
		if err != nil {
			measured, met = err.Error(), false
		}
		verdict := "yes"
		if !met {
			verdict, missed = "**no**", errors.New("a target was missed")
		}
		fmt.Printf("| %s | %s | %s | %s |\n", j.name, j.target, measured, verdict)
	}
	return missed
}

// Command compare times whole runs of mwtcg, and of the peer or an earlier build if its binary is given, and
// prints a Markdown table.
//
// The two take turns on the same file of distinct points, and write no result. One further run of the peer writes its
// triangulation, whose weight must agree.
package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mwtcg/mwtcg/bench/internal/measure"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/input"
)

var (
	program = flag.String("mwtcg", "", "the `binary` to measure (default: build this checkout)")
	peer    = flag.String("peer", "", "the peer's solve_mwt `binary`")
	earlier = flag.String("earlier", "", "an earlier mwtcg `binary`, to stand in for the peer")
	cases   = flag.String("cases", "uniform:10000,uniform:100000,uniform:1000000,normal:1000000,clustered:1000000,"+
		"grid:1000000,wheel:294", "generated inputs, as `family:points,...`")
	dir     = flag.String("dir", "", "also take each file in this `folder`")
	runs    = flag.Int("runs", 3, "timed runs of each program")
	timeout = flag.Duration("timeout", 2*time.Minute, "give up on a run of the peer after this long")
	plot    = flag.String("plot", "", "draw time and memory against size for the uniform cases in this `file`.svg")
	plain   = flag.String("plain", "", "only copy the argument's points to this `file`; the command runs itself so")
)

func main() {
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx)
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, "compare:", err)
		os.Exit(1)
	}
}

// row is the outcome on one input. The peer's cost is zero if it has none.
type row struct {
	name       string
	points     int
	ours, peer measure.Cost
	note       string
}

func run(ctx context.Context) error {
	if *plain != "" {
		return writePlain(flag.Arg(0), *plain)
	}
	if *runs < 1 {
		return errors.New("-runs must be at least 1")
	}
	b, err := measure.New(ctx, *program)
	if err != nil {
		return err
	}
	defer b.Close()
	fmt.Println("| input | points | seconds | MiB | peer's seconds | peer's MiB | speed ratio | memory ratio |")
	fmt.Println("|---|--:|--:|--:|--:|--:|--:|--:|")
	var uniform, files []row
	for spec := range strings.FieldsFuncSeq(*cases, func(r rune) bool { return r == ',' }) {
		family, size, _ := strings.Cut(spec, ":")
		n, _ := strconv.Atoi(size)
		path, err := b.Generate(ctx, family, n)
		if err != nil {
			return fmt.Errorf("case %s: %w", spec, err)
		}
		r, err := compare(ctx, b, family, path)
		if err != nil {
			return err
		}
		if family == "uniform" {
			uniform = append(uniform, r)
		}
	}
	if *dir != "" {
		if files, err = compareFolder(ctx, b); err != nil {
			return err
		}
		summarise(files)
	}
	if *plot == "" {
		return nil
	}
	return draw(uniform, *plot)
}

func compareFolder(ctx context.Context, b *measure.Bench) (rows []row, err error) {
	entries, err := os.ReadDir(*dir)
	if err != nil {
		return nil, err
	}
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		if entry.IsDir() {
			continue
		}
		path := filepath.Join(b.Dir, "plain.txt")
		if _, _, err := measure.Run(ctx, self, "-plain", path, filepath.Join(*dir, entry.Name())); err != nil {
			return nil, err
		}
		r, err := compare(ctx, b, entry.Name(), path)
		if err != nil {
			return nil, err
		}
		rows = append(rows, r)
	}
	return rows, nil
}

func compare(ctx context.Context, b *measure.Bench, name, path string) (row, error) {
	r, result := row{name: name}, filepath.Join(b.Dir, "peer.json")
	var theirs measure.Summary
	withPeer := *peer != "" || *earlier != ""
	if *earlier == "" && withPeer {
		_, _, err := runPeer(ctx, path, "-o", result)
		if withPeer = err == nil; !withPeer {
			r.note = err.Error()
		} else if _, theirs, err = b.Ask(ctx, "verify", result); err != nil {
			return r, fmt.Errorf("%s: the peer's result: %w", name, err)
		}
	}
	var ourCosts, peerCosts []measure.Cost
	for range *runs {
		cost, ours, err := b.Ask(ctx, "solve", path)
		if err != nil {
			return r, fmt.Errorf("%s: %w", name, err)
		}
		if r.points, ourCosts = ours.Distinct, append(ourCosts, cost); !withPeer {
			continue
		}
		cost, out, err := runPeer(ctx, path)
		if err == nil && *earlier != "" {
			err = json.Unmarshal(out, &theirs)
		}
		if err != nil {
			r.note = err.Error()
			break
		}
		if math.Abs(ours.Weight-theirs.Weight) > 1e-10*ours.Weight {
			return r, fmt.Errorf("%s: our weight is %v and the peer's %v", name, ours.Weight, theirs.Weight)
		}
		peerCosts = append(peerCosts, cost)
		r.peer = measure.Median(peerCosts)
	}
	r.ours = measure.Median(ourCosts)
	fmt.Println(r)
	return r, ctx.Err()
}

func runPeer(ctx context.Context, path string, flags ...string) (measure.Cost, []byte, error) {
	ctx, cancel := context.WithTimeout(ctx, *timeout)
	defer cancel()
	command := []string{*peer, "-i", path, "--verification", "none"}
	if *earlier != "" {
		command = []string{*earlier, "solve", path, "--json"}
	}
	cost, out, err := measure.Run(ctx, append(command, flags...)...)
	switch {
	case err == nil:
		return cost, out, nil
	case ctx.Err() != nil:
		return cost, nil, fmt.Errorf("over %.0f", timeout.Seconds())
	case strings.Contains(err.Error(), "No LP backend"):
		return cost, nil, errors.New("needs Gurobi")
	}
	fmt.Fprintln(os.Stderr, err)
	return cost, nil, errors.New("failed")
}

func (r row) String() string {
	line := fmt.Sprintf("| %s | %d | %.2f | %.0f |", r.name, r.points, r.ours.Seconds, r.ours.MiB)
	if r.peer.Seconds == 0 {
		return line + " " + r.note + " | | | |"
	}
	return line + fmt.Sprintf(" %.2f | %.0f | %.1f | %.2f |",
		r.peer.Seconds, r.peer.MiB, r.peer.Seconds/r.ours.Seconds, r.ours.MiB/r.peer.MiB)
}

// summarise leaves out the small files, where starting the process is most of the time.
func summarise(rows []row) {
	const fewest = 3000
	count, logs, least := 0, 0.0, math.Inf(1)
	for _, r := range rows {
		if ratio := r.peer.Seconds / r.ours.Seconds; r.points >= fewest && ratio > 0 {
			count, logs, least = count+1, logs+math.Log(ratio), min(least, ratio)
		}
	}
	if count > 0 {
		fmt.Printf("\nOn the %d files of %d points or more that both solve, the speed ratio is at least %.1f, "+
			"and %.1f in the geometric mean.\n", count, fewest, least, math.Exp(logs/float64(count)))
	}
}

// writePlain copies the distinct points of a file as lines of x y, which both programs read.
func writePlain(from, to string) error {
	set, err := input.ReadFile(from, input.Options{})
	if err != nil {
		return err
	}
	slices.SortFunc(set.Points, func(p, q geom.Point) int { return cmp.Or(cmp.Compare(p.X, q.X), cmp.Compare(p.Y, q.Y)) })
	var text []byte
	for _, p := range slices.Compact(set.Points) {
		text = fmt.Appendln(text, p.X, p.Y)
	}
	return os.WriteFile(to, text, 0o600)
}

// Package measure runs whole processes, and reports their wall time and the system's count of their peak memory.
//
// On Linux a child's peak is never below its parent's size at the start, so the benchmarks leave all heavy work to
// other processes.
package measure

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Cost is what a process took.
type Cost struct{ Seconds, MiB float64 }

// Run runs a command, and returns its standard output.
func Run(ctx context.Context, command ...string) (Cost, []byte, error) {
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	var stderr strings.Builder
	cmd.Stderr = &stderr
	start := time.Now()
	out, err := cmd.Output()
	cost := Cost{time.Since(start).Seconds(), peakMiB(cmd.ProcessState)}
	if err != nil {
		err = fmt.Errorf("%s: %w: %s", filepath.Base(command[0]), err, strings.TrimSpace(stderr.String()))
	}
	return cost, out, err
}

// Median returns the median time and the greatest peak.
func Median(costs []Cost) (median Cost) {
	var times []float64
	for _, c := range costs {
		times, median.MiB = append(times, c.Seconds), max(median.MiB, c.MiB)
	}
	slices.Sort(times)
	median.Seconds = (times[(len(times)-1)/2] + times[len(times)/2]) / 2
	return median
}

// Bench is a scratch folder with the program under test.
type Bench struct{ Dir, Program string }

// New builds the program from the current module, unless one is given. The bench must be closed.
func New(ctx context.Context, program string) (*Bench, error) {
	dir, err := os.MkdirTemp("", "mwtcg-bench-")
	if err != nil {
		return nil, err
	}
	b := &Bench{dir, program}
	if program == "" {
		b.Program = filepath.Join(dir, "mwtcg.exe")
		if _, _, err = Run(ctx, "go", "build", "-o", b.Program, "github.com/mwtcg/mwtcg/cmd/mwtcg"); err != nil {
			b.Close()
			return nil, err
		}
	}
	return b, nil
}

// Close removes the folder.
func (b *Bench) Close() { _ = os.RemoveAll(b.Dir) }

// Generate returns a file of a family's points.
func (b *Bench) Generate(ctx context.Context, family string, n int) (string, error) {
	path := filepath.Join(b.Dir, fmt.Sprintf("%s-%d.txt", family, n))
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	file, err := os.Create(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	cmd := exec.CommandContext(ctx, b.Program, "gen", family, "-n", strconv.Itoa(n))
	cmd.Stdout, cmd.Stderr = file, os.Stderr
	return path, cmd.Run()
}

// Summary is what the benchmarks read of the program's JSON.
type Summary struct {
	Weight   float64 `json:"weight"`
	Gap      float64 `json:"gap"`
	Distinct int     `json:"num_distinct"`
	Stats    struct {
		Engine     string `json:"engine"`
		Candidates int64  `json:"candidates"`
		Columns    int    `json:"columns"`
	} `json:"stats"`
}

// Ask runs the program with --json, which fails unless the answer is proven.
func (b *Bench) Ask(ctx context.Context, args ...string) (cost Cost, summary Summary, err error) {
	cost, out, err := Run(ctx, append([]string{b.Program}, append(args, "--json")...)...)
	err = cmp.Or(err, json.Unmarshal(out, &summary))
	return cost, summary, err
}

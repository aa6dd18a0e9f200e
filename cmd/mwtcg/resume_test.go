//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"
)

// resumable is a solve in a folder of its own, with a work folder and a result.
type resumable struct {
	t    *testing.T
	dir  string
	args []string
}

func newResumable(t *testing.T, family string, n int, reduce string) *resumable {
	r := &resumable{t: t, dir: t.TempDir()}
	points, err := exec.CommandContext(t.Context(), "mwtcg", "gen", family, "-n", strconv.Itoa(n)).Output()
	if err == nil {
		err = os.WriteFile(filepath.Join(r.dir, "points.txt"), points, 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
	r.args = []string{"mwtcg", "solve", "points.txt", "--json", "--reduce", reduce}
	return r
}

// command returns the solve, with its files limited to so many blocks as ulimit counts them.
func (r *resumable) command(blocks string, flags ...string) *exec.Cmd {
	script := fmt.Sprintf("ulimit -f %s && exec %s %s", blocks, strings.Join(r.args, " "), strings.Join(flags, " "))
	cmd := exec.CommandContext(r.t.Context(), "sh", "-c", script)
	cmd.Dir = r.dir
	return cmd
}

func (r *resumable) weight(flags ...string) float64 {
	var summary struct{ Weight float64 }
	text, err := r.command("unlimited", flags...).Output()
	if err == nil {
		err = json.Unmarshal(text, &summary)
	}
	if err != nil {
		r.t.Fatal(err)
	}
	return summary.Weight
}

func (r *resumable) names() (names []string) {
	entries, _ := os.ReadDir(r.dir)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

var resumableJobs = map[string]int{"lmt": 40_000, "none": 400}

func TestKilledRunsResumeToTheSameWeight(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, reduce := range []string{"lmt", "none"} {
		r := newResumable(t, "uniform", resumableJobs[reduce], reduce)
		start := time.Now()
		want, whole := r.weight(), time.Since(start)
		for range 4 {
			cmd := r.command("unlimited", "--work-dir", "work")
			if err := cmd.Start(); err != nil {
				t.Fatal(err)
			}
			time.Sleep(time.Duration((0.2 + 0.5*random.Float64()) * float64(whole)))
			_ = cmd.Process.Kill() // it may have ended
			_ = cmd.Wait()
		}
		if got := r.weight("--work-dir", "work"); got != want {
			t.Errorf("%s: weight %v, want %v", reduce, got, want)
		}
	}
}

func TestFailedWritesAreReportedAndResumed(t *testing.T) {
	for reduce, n := range resumableJobs {
		r := newResumable(t, "uniform", n, reduce)
		for _, flags := range []string{"--work-dir work -o out.json", "-o out.json"} {
			cmd := r.command("8", flags)
			message, _ := cmd.CombinedOutput()
			if cmd.ProcessState.ExitCode() != exitFailed || !strings.Contains(string(message), "cannot") ||
				strings.Join(r.names(), " ") != "points.txt work" {
				t.Errorf("%s %s: %q, leaving %v", reduce, flags, message, r.names())
			}
		}
		if got, want := r.weight("--work-dir", "work"), r.weight(); got != want {
			t.Errorf("%s: weight %v, want %v", reduce, got, want)
		}
	}
}

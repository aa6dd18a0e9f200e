//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/mwtcg/mwtcg/internal/points/family"
)

func TestBatchSignalStillWritesTheSummary(t *testing.T) {
	t.Chdir(t.TempDir())
	points, err := family.Generate("uniform", 3000, 1)
	if err != nil {
		t.Fatal(err)
	}
	// The id column earns a note, the first line on standard error, which tells that this file is under way.
	var slow []byte
	for i, p := range points {
		slow = fmt.Appendln(slow, i, p.X, p.Y)
	}
	quick := []byte("0 0\n4 0\n0 3\n")
	for name, data := range map[string][]byte{"a.txt": quick, "b.txt": slow, "c.txt": quick} {
		if err := os.WriteFile(name, data, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.CommandContext(t.Context(), "mwtcg", "batch", ".", "--out", "out", "--reduce", "none")
	message := signalAfterFirstLine(t, cmd, syscall.SIGTERM)
	const totals = "1 solved, 0 skipped, 1 stopped early, 0 failed, 1 not started"
	if code := cmd.ProcessState.ExitCode(); code != 3 || !strings.Contains(message, totals) {
		t.Errorf("exit %d with %q", code, message)
	}
	summary, err := os.ReadFile("out/summary.csv")
	if text := string(summary); !strings.Contains(text, `a.txt",optimal,`) ||
		!strings.Contains(text, `b.txt",interrupted,`) || strings.Contains(text, "c.txt") {
		t.Errorf("the summary is %q; error %v", text, err)
	}
}

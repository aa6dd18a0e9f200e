//go:build unix

package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/mwtcg/mwtcg/internal/points/family"
)

func TestASignalLeavesAResultAndNothingElse(t *testing.T) {
	points, err := family.Generate("uniform", 3000, 1)
	if err != nil {
		t.Fatal(err)
	}
	// The id column earns a note, which is printed once signals are caught.
	var rows []byte
	for i, p := range points {
		rows = fmt.Appendln(rows, i, p.X, p.Y)
	}
	for _, sig := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		dir := t.TempDir()
		cmd := exec.CommandContext(t.Context(), "mwtcg", "solve", "-", "--reduce", "none",
			"-o", filepath.Join(dir, "out.json"))
		cmd.Env, cmd.Stdin = append(os.Environ(), "TMPDIR="+dir), bytes.NewReader(rows)
		message := signalAfterFirstLine(t, cmd, sig)
		if code := cmd.ProcessState.ExitCode(); code != exitStopped || !strings.Contains(message, "stopped early") {
			t.Errorf("%v: exit %d with %q", sig, code, message)
		}
		if result, _ := os.ReadFile(filepath.Join(dir, "out.json")); !bytes.Contains(result, []byte(`"interrupted"`)) {
			t.Errorf("%v: the result is %.200s", sig, result)
		}
		if left, err := os.ReadDir(dir); err != nil || len(left) != 1 {
			t.Errorf("%v left %v; error %v", sig, left, err)
		}
	}
}

// signalAfterFirstLine runs cmd to its end, and returns the rest of its standard error.
func signalAfterFirstLine(t *testing.T, cmd *exec.Cmd, sig os.Signal) string {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	pipe, err := cmd.StderrPipe()
	must(err)
	must(cmd.Start())
	stderr := bufio.NewReader(pipe)
	_, err = stderr.ReadString('\n')
	must(err)
	must(cmd.Process.Signal(sig))
	rest, err := io.ReadAll(stderr)
	must(err)
	_ = cmd.Wait() // the caller checks the exit code
	return string(rest)
}

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func TestStaticBuildSolvesAlone(t *testing.T) {
	t.Chdir("../../..")
	binary, _, err := build("linux", runtime.GOARCH, true) // which checks that it needs no loader
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), binary.name)
	if err := os.WriteFile(path, binary.data, 0o755); err != nil {
		t.Fatal(err)
	}
	for engine, want := range map[string]string{"auto": `"weight":12,`, "highs": "only the built-in engine"} {
		cmd := exec.CommandContext(t.Context(), path, "solve", "-", "--json", "--lp", engine)
		cmd.Stdin, cmd.Env = strings.NewReader("0 0\n4 0\n0 3\n"), []string{}
		if out, err := cmd.CombinedOutput(); !strings.Contains(string(out), want) {
			t.Errorf("--lp %s printed %q; error %v", engine, out, err)
		}
	}
}

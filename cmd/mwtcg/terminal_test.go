//go:build unix

package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestNamesDoNotReachTheTerminalRaw(t *testing.T) {
	t.Chdir(t.TempDir())
	const name, shown = "é\x1b[2J\n\u009b\u202e", `é\x1b[2J\n\u009b\u202e`
	for ending, text := range map[string]string{".txt": "0 0 1\n4 0 1\n0 3 1\n", ".bad": "0 0\n1\n"} {
		if err := os.WriteFile(name+ending, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	for _, line := range []string{
		"solve @.txt -o @.json", "solve @.bad", "solve @.absent", "solve @.txt -o @/a.json", "verify @.json", "verify @.bad",
		"export @.txt -o @.lp", "integrality @.txt", "integrality @.txt @.bad", "batch @.txt @.bad --out @.out",
		"batch @.txt @.bad --out @.out --json", "verify @.json --json",
	} {
		args := strings.Fields(line)
		for i := range args {
			args[i] = strings.ReplaceAll(args[i], "@", name)
		}
		out, _ := exec.CommandContext(t.Context(), "mwtcg", args...).CombinedOutput() // some are meant to fail
		text := strings.ReplaceAll(string(out), `\u001b`, `\x1b`)
		if strings.ContainsAny(text, "\x1b\u009b\u202e") || !strings.Contains(text, shown) {
			t.Errorf("%s printed %q", line, out)
		}
	}
}

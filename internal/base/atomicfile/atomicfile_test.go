package atomicfile

import (
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"testing"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// wantFolder checks that the current folder holds just these files, and that the last has this content.
func wantFolder(t *testing.T, content string, names ...string) {
	t.Helper()
	entries, err := os.ReadDir(".")
	must(t, err)
	if !slices.EqualFunc(entries, names, func(e os.DirEntry, name string) bool { return e.Name() == name }) {
		t.Errorf("the folder holds %v, want %v", entries, names)
	}
	if data, _ := os.ReadFile(names[len(names)-1]); string(data) != content {
		t.Errorf("the file holds %.40q, want %q", data, content)
	}
}

func TestWriteReplaces(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Probe("probed"))
	must(t, WriteBytes("out", []byte("old")))
	must(t, WriteBytes("out", []byte("new")))
	wantFolder(t, "new", "out")
}

func TestCancellationKeepsTheOldFile(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, WriteBytes("out", []byte("old")))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := Write(ctx, "out", func(w io.Writer) error {
		_, _ = io.WriteString(w, "half")
		cancel()
		_, _ = io.WriteString(w, "lost") // Write must notice by itself
		return nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want a cancellation", err)
	}
	wantFolder(t, "old", "out")
}

func TestSweepTakesOnlyOurStaleFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	stale, live, foreign := tempName(), tempName(), ".mwtcg-notes.tmp"
	for _, name := range []string{stale, live, foreign} {
		must(t, os.WriteFile(name, []byte("data"), 0o644))
		if name != live {
			must(t, os.Chtimes(name, time.Time{}, time.Now().Add(-2*staleAfter)))
		}
	}
	Sweep(".")
	wantFolder(t, "data", live, foreign)
}

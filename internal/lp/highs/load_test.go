package highs

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

const box = "highsbox/highs_dist/lib"

// fake writes a file with the library's name, which no loader accepts.
func fake(t *testing.T, folder ...string) string {
	t.Helper()
	dir := filepath.Join(folder...)
	path := filepath.Join(dir, fileNames(runtime.GOOS)[0])
	if err := errors.Join(os.MkdirAll(dir, 0o700), os.WriteFile(path, []byte("not a library"), 0o600)); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestSearchOrder(t *testing.T) {
	root, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	want := []string{
		fake(t, root, "project/bin"),
		fake(t, root, "project/bin/.highs", box),
		fake(t, root, "project/.highs", box),
		fake(t, root, "venv/lib/python3.13/site-packages", box),
		fake(t, root, "conda/lib"),
		fake(t, root, "only-on-path/lib/python3.11/site-packages", box),
		fake(t, root, "shimmed/versions/3.12.1/lib/python3.12/site-packages", box),
		fake(t, root, "home/.pyenv/versions/3.10.4/lib/python3.10/site-packages", box),
		fake(t, root, "project/lib/python3.12/site-packages", box),
		fake(t, root, "base/lib/python3.12/site-packages", box),
		fake(t, root, "project", box),
		fake(t, root, "home/.local/lib/python3.12/site-packages", box),
	}
	if err := os.Symlink(fake(t, root, "base/bin"), filepath.Join(root, "project", "bin", "python3")); err != nil {
		t.Skip(err)
	}
	env := map[string]string{
		"VIRTUAL_ENV":  filepath.Join(root, "venv"),
		"CONDA_PREFIX": filepath.Join(root, "conda"),
		"PATH": filepath.Join(root, "only-on-path", "bin") + string(filepath.ListSeparator) +
			filepath.Join(root, "shimmed", "shims"),
		"HOME": filepath.Join(root, "home"),
	}
	executable := filepath.Join(root, "project", "bin", "mwtcg")
	got := candidates(runtime.GOOS, executable, func(name string) string { return env[name] })
	got = slices.DeleteFunc(got, func(path string) bool { return !strings.HasPrefix(path, root) })
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSearchAvoidsCurrentDirectory(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, dir := range []string{".", "lib", ".highs/" + box, ".local/lib/python3/site-packages/" + box} {
		fake(t, dir)
	}
	for _, path := range candidates(runtime.GOOS, "", func(string) string { return "." }) {
		if isRelative(path) {
			t.Errorf("%s is a candidate", path)
		}
	}
}

func TestNamedLibraryMustLoad(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{filepath.Join(dir, "missing"), t.TempDir(), fake(t, dir), dir} {
		_, err := loadNamed(name)
		if err == nil || errors.Is(err, ErrNotFound) || !strings.Contains(err.Error(), variable+"="+name) {
			t.Errorf("%s: error %v", name, err)
		}
	}
}

func TestNotFoundSaysWhatToDo(t *testing.T) {
	broken := fake(t, t.TempDir())
	_, err := loadFirst([]string{broken})
	if !errors.Is(err, ErrNotFound) {
		t.Fatalf("error %v", err)
	}
	for _, want := range []string{"pip install highsbox", variable, broken} {
		if !strings.Contains(err.Error(), want) {
			t.Errorf("%q does not mention %q", err, want)
		}
	}
}

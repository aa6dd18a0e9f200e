package batch

import (
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/mwtcg/mwtcg/colgen"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// create makes files that hold their own paths, and so differ.
func create(t *testing.T, paths ...string) {
	t.Helper()
	for _, path := range paths {
		must(t, os.MkdirAll(filepath.Dir(path), 0o755))
		must(t, os.WriteFile(path, []byte(path), 0o644))
	}
}

func start(t *testing.T, args ...string) (*Folder, []*Input) {
	t.Helper()
	inputs, _, err := Find(args, "out")
	must(t, err)
	folder, err := Open("out", inputs)
	must(t, err)
	must(t, folder.Assign(t.Context()))
	return folder, inputs
}

func wantNames(t *testing.T, args, want string) {
	t.Helper()
	_, inputs := start(t, strings.Fields(args)...)
	var got []string
	for _, in := range inputs {
		got = append(got, filepath.ToSlash(in.Path)+"="+in.Name)
	}
	if strings.Join(got, " ") != want {
		t.Errorf("%s gives %v, want %s", args, got, want)
	}
}

func TestFindIgnoresArgumentOrderAndRepeats(t *testing.T) {
	t.Chdir(t.TempDir())
	create(t, "d/b", "d/Z", "d/sub/a", "d/.hidden", "d/.git/c", "e/b", ".named")
	const want = ".named=.named.json d/Z=Z.json d/sub/a=a.json d/b=b.json e/b=b~2.json"
	wantNames(t, "e .named d", want)
	must(t, os.RemoveAll("out"))
	wantNames(t, "d/b d d/sub .named e e/b", want)
}

func TestFindAndLinks(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links")
	}
	t.Chdir(t.TempDir())
	create(t, "d/z", "store/blob")
	for link, to := range map[string]string{"d/a": "z", "d/b": "../store/blob", "d/loop": ".", "alias": "d"} {
		must(t, os.Symlink(to, link))
	}
	wantNames(t, "d", "d/b=b.json d/z=z.json")
	wantNames(t, "d alias", "alias/b=b.json alias/z=z.json")
	if _, notes, _ := Find([]string{"d"}); len(notes) != 1 || !strings.Contains(notes[0], "d/loop") {
		t.Errorf("notes %q", notes)
	}
}

func TestNamesNeverCollideOrChange(t *testing.T) {
	t.Chdir(t.TempDir())
	create(t, "a/x", "b/x", "b/x~2", "c/X", "a/\u00e9", "b/E\u0301", "a/mine", "out/mine.json")
	wantNames(t, "b/x", "b/x=x.json")
	wantNames(t, "a/x b/x~2", "a/x=x~3.json b/x~2=x~2.json")
	wantNames(t, "c/X", "c/X=X~4.json")
	wantNames(t, "a/x b/x c/X", "c/X=X~4.json a/x=x~3.json b/x=x.json")
	wantNames(t, "a/\u00e9 b/E\u0301", "b/E\u0301=E\u0301.json a/\u00e9=\u00e9~2.json")
	wantNames(t, "a/mine", "a/mine=mine~2.json")
}

func TestNamesFollowOnlyAMovedInput(t *testing.T) {
	t.Chdir(t.TempDir())
	create(t, "old/a/x", "old/b/x", "other/x")
	wantNames(t, "old", "old/a/x=x.json old/b/x=x~2.json")
	must(t, os.Rename("old", "new"))
	wantNames(t, "other", "other/x=x~3.json")
	wantNames(t, "new/b", "new/b/x=x~2.json")
	wantNames(t, "new", "new/a/x=x.json new/b/x=x~2.json")
}

func TestAwkwardNames(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs names that are not UTF-8")
	}
	t.Chdir(t.TempDir())
	stem := strings.Repeat("n", 250)
	create(t, "d/\xfe", "d/"+stem+"1", "d/"+stem+"2")
	for range 2 {
		wantNames(t, "d", fmt.Sprintf("d/%s1=%[1]s.json d/%[1]s2=%s~2.json d/\xfe=\xfe.json", stem, stem[2:]))
	}
}

func TestOtherFormatIsRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	create(t, "x")
	folder, _ := start(t, "x")
	must(t, os.WriteFile(folder.Path(namesFile), []byte(`{"format":2,"data":[]}`), 0o644))
	if err := folder.Assign(t.Context()); !errors.Is(err, errUnusable) {
		t.Errorf("got %v", err)
	}
}

func runPart(t *testing.T, shard Shard) error {
	inputs, _, err := Find([]string{"d"})
	if err != nil {
		return err
	}
	folder, err := Open("out", inputs)
	if err != nil {
		return err
	}
	err = folder.Assign(t.Context())
	for _, in := range shard.Take(inputs) {
		err = errors.Join(err, os.WriteFile(folder.Path(in.Name), []byte(in.Path), 0o644),
			folder.Record(in, Outcome{Summary: &colgen.Summary{Status: colgen.Optimal}}))
	}
	return errors.Join(err, folder.WriteSummary(t.Context()))
}

func TestPartsAtOnceLoseNoRow(t *testing.T) {
	t.Chdir(t.TempDir())
	const files, parts = 20, 6
	for i := range files {
		create(t, fmt.Sprintf("d/%d/\u00e9,same", i))
	}
	var group errgroup.Group
	for i := range parts {
		group.Go(func() error { return runPart(t, Shard{i, parts}) })
	}
	must(t, group.Wait())
	data, err := os.ReadFile("out/summary.csv")
	must(t, err)
	text, marked := strings.CutPrefix(string(data), "\ufeff")
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	must(t, err)
	if !marked || len(rows) != 1+files {
		t.Fatalf("the summary is %q", data)
	}
	for _, row := range rows[1:] {
		result, err := os.ReadFile(filepath.Join("out", row[slices.Index(columns, "result")]))
		if err != nil || "./"+string(result) != row[0] {
			t.Errorf("the result of %s holds %s; error %v", row[0], result, err)
		}
	}
}

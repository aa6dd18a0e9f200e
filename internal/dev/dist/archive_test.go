package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"testing"
	"testing/fstest"
	"time"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestArchivesKeepNothingOfTheMachine(t *testing.T) {
	files, err := collect(fstest.MapFS{
		"docs/a.md":      {Data: []byte("manual"), Mode: 0o600, ModTime: time.Now()},
		"docs/.DS_Store": {},
	}, "docs")
	must(t, err)
	files = append(files, file{name: "mwtcg", data: []byte("code"), executable: true})
	date := time.Date(2020, 2, 2, 0, 0, 0, 0, time.UTC)
	var asTar, asZip bytes.Buffer
	must(t, packTar(&asTar, "v1", date, files))
	must(t, packZip(&asZip, "v1", date, files))

	var got []string
	list := func(name string, info fs.FileInfo, r io.Reader) {
		data, err := io.ReadAll(r)
		must(t, err)
		got = append(got, fmt.Sprintf("%s %v %v %s", name, info.Mode(), info.ModTime().Equal(date), data))
	}
	plain, err := gzip.NewReader(&asTar)
	must(t, err)
	tarred := tar.NewReader(plain)
	for header, err := tarred.Next(); err == nil; header, err = tarred.Next() {
		list(header.Name, header.FileInfo(), tarred)
	}
	zipped, err := zip.NewReader(bytes.NewReader(asZip.Bytes()), int64(asZip.Len()))
	must(t, err)
	for _, f := range zipped.File {
		r, err := f.Open()
		must(t, err)
		list(f.Name, f.FileInfo(), r)
	}
	want := []string{"v1/docs/a.md -rw-r--r-- true manual", "v1/mwtcg -rwxr-xr-x true code"}
	if !slices.Equal(got, slices.Repeat(want, 2)) {
		t.Errorf("the archives hold %q", got)
	}
}

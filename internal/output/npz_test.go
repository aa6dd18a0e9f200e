package output

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/input"
)

// NumPy itself reads the archive in the Python tests.
func TestNPZHoldsTheResult(t *testing.T) {
	doc := square()
	doc.Z = []float64{5, 6, 7, 8}
	doc.Result.Segments = []geom.Edge{{0, 2}}
	var file bytes.Buffer
	must(t, writeNPZ(&file, doc))
	archive, err := zip.NewReader(bytes.NewReader(file.Bytes()), int64(file.Len()))
	must(t, err)
	summary, err := json.Marshal(doc.Result.Summary)
	must(t, err)

	for name, want := range map[string]struct {
		shape string
		data  any
	}{
		"format":    {"()", int32(1)},
		"summary":   {"()", []rune(string(summary))},
		"triangles": {"(2, 3)", doc.Result.Triangles},
		"segments":  {"(1, 2)", doc.Result.Segments},
		"edges":     {"(5, 2)", slices.Collect(doc.Result.Edges())},
	} {
		got, err := fs.ReadFile(archive, name+".npy")
		must(t, err)
		data, err := binary.Append(nil, binary.LittleEndian, want.data)
		must(t, err)
		start := 10 + int(binary.LittleEndian.Uint16(got[8:]))
		if start%64 != 0 || !strings.Contains(string(got[:start]), want.shape) || !bytes.Equal(got[start:], data) {
			t.Errorf("%s is %q", name, got)
		}
	}

	points, err := archive.Open("points.npy")
	must(t, err)
	set, err := input.Read(points, "points", input.Options{})
	must(t, err)
	if !slices.Equal(set.Points, doc.Points) || !slices.Equal(set.Z, doc.Z) {
		t.Errorf("the points are %v, with z %v", set.Points, set.Z)
	}
}

package input

import (
	"strings"
	"testing"
)

func TestMeshesAreNotTakenForPoints(t *testing.T) {
	for name, text := range map[string]string{
		"bare.obj":   "v 0 0 0\nv 4 0 0\nv 0 3 0\nf 1 2 3\n",
		"titled.obj": "# terrain\r\no hill\r\n\r\nv 0 0 1.5\r\nv 4e0 0 -2\r\nv 0 3 0\r\nf 1 2 3\r\n",
		"a.ply":      "ply\nformat ascii 1.0\n",
		"a.vtk":      "# vtk DataFile Version 3.0\n",
		"a.ELE":      "3 3 0\n0 0 1 2\n1 1 3 2\n2 3 4 2\n",
	} {
		_, err := Read(strings.NewReader(text), name, Options{})
		if err == nil || !strings.Contains(err.Error(), "points; give") {
			t.Errorf("%s: got %v", name, err)
		}
	}
	set, err := Read(strings.NewReader("u 0 0 1\nv 4 0 1\nw 0 3 1\n"), "labelled.txt", Options{})
	if err != nil || len(set.Points) != 3 {
		t.Errorf("got %v, %v", set, err)
	}
}

package obj_test

import (
	"strings"
	"testing"

	"github.com/mwtcg/mwtcg/internal/dev/inputtest"
	"github.com/mwtcg/mwtcg/internal/input"
)

const vertices = "v 5 6 1\nv -7.5 8 2\nv 9 1e2 3\n"

var examples = []inputtest.Example{
	{Name: "bare", Text: vertices, Z: inputtest.Heights, Note: "z"},
	{
		Name: "normals first", Text: "vn 0 0 1\nv 5 6 1\nvn 0 1 0\nv -7.5 8 2\nvt 0.5 0.5\nv 9 100 3",
		Z: inputtest.Heights, Note: "z",
	},
	{
		Name: "more normals than the head holds", Text: strings.Repeat("vn 0 0 1\n", 9000) + vertices,
		Z: inputtest.Heights, Note: "z",
	},
	{
		Name: "mesh", Z: inputtest.Heights, Note: "faces",
		Text: "# a\r\nmtllib a.mtl\r\no hill\r\n" + vertices + "s off\nusemtl b\nf 1/1/1 2/1/1 \\\n 3/1/1\nl 1 2\n",
	},
	{
		Name: "colours and weights", Text: "v 5 6 1 0.1 0.2 0.3\nv\t-7.5 8 2 1.0\nv 9 100 3 # a\n", Z: inputtest.Heights,
		Note: "z",
	},
	{Name: "flat", Text: "v 5 6\nv -7.5 8\nv 9 100\nf 1 2 3\n", Note: "faces"},
	{Name: "y is up", Text: "v 5 0 6\nv -7.5 0 8\nv 9 0 100\n", Opts: input.Options{Columns: "x,z"}},
	{Name: "labels", Text: "u 5 6 1\nv -7.5 8 2\nv 9 100 3\n", Z: inputtest.Heights, Note: "x y z"},
	{Name: "short vertex", Text: vertices + "v 1 2\n", Refusal: "4: expected 3 numbers"},
	{Name: "bad vertex", Text: vertices + "v 1 nan 2\n", Refusal: "4: not a finite"},
	{Name: "lost keyword", Text: vertices + "vn 0 0 1\n1 2 3\n", Refusal: "5: starts no row"},
}

func TestExamples(t *testing.T) { inputtest.Run(t, examples) }

func FuzzRead(f *testing.F) { inputtest.Fuzz(f, examples) }

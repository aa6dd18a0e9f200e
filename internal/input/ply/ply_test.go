package ply_test

import (
	"encoding/binary"
	"strings"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/dev/inputtest"
	"github.com/mwtcg/mwtcg/internal/input"
)

const (
	xyz      = "element vertex 3\nproperty float x\nproperty float y\nproperty float z\n"
	face     = "element face 1\nproperty list uchar int vertex_indices\n"
	vertices = "5 6 1\n-7.5 8 2\n9 100 3\n"
)

func text(elements, rows string) string {
	return "ply\nformat ascii 1.0\n" + elements + "end_header\n" + rows
}

// mixed puts the faces first, and gives the vertices a list and coordinates of three types in another order.
func mixed(name string, order binary.ByteOrder) string {
	file := "ply\r\nformat " + name + " 1.0\r\n" + face + "element vertex 3\nproperty short z\n" +
		"property list ushort uchar seen\nproperty double y\nproperty float32 x\nend_header\r\n" +
		inputtest.Pack(order, uint8(3), []int32{0, 1, 2})
	for i, p := range []geom.Point{{X: 5, Y: 6}, {X: -7.5, Y: 8}, {X: 9, Y: 100}} {
		file += inputtest.Pack(order, int16(i+1), uint16(i), make([]byte, i), p.Y, float32(p.X))
	}
	return file
}

var little = mixed("binary_little_endian", binary.LittleEndian)

var examples = []inputtest.Example{
	{
		Name: "cloud", Text: "ply \nformat ascii 1.0\ncomment a\nobj_info b\n" + xyz + "end_header \n" + vertices,
		Z: inputtest.Heights, Note: "z",
	},
	{Name: "mesh", Text: text(xyz+face, vertices+"3 0 1 2\n"), Z: inputtest.Heights, Note: "faces"},
	{Name: "CR", Text: strings.ReplaceAll(text(xyz, vertices), "\n", "\r"), Z: inputtest.Heights, Note: "z"},
	{
		Name: "other properties", Points: "[{5 6}]",
		Text: text("element vertex 1\nproperty float nx\nproperty list uchar int a\nproperty int y\nproperty int x\n",
			"nan 2 0 0 6 5"),
	},
	{Name: "picked", Text: text(xyz, vertices), Opts: input.Options{Columns: "z,x"}, Points: "[{1 5} {2 -7.5} {3 9}]"},
	{Name: "little end first", Text: little, Z: inputtest.Heights, Note: "faces"},
	{
		Name: "big end first", Text: mixed("binary_big_endian", binary.BigEndian) + "\n", Z: inputtest.Heights,
		Note: "faces",
	},
	{Name: "cut short", Text: text(xyz, vertices[:6]), Refusal: "3: ends after 1"},
	{Name: "a face for a vertex", Text: text(xyz+face, vertices[6:]+"3 0 1 2\n"), Refusal: "12: more than the 3"},
	{Name: "more rows", Text: text(xyz, vertices+"1 1 1\n"), Refusal: "11: more rows"},
	{Name: "more bytes", Text: little + "\x00", Refusal: "0: more than its header"},
	{Name: "vast", Text: strings.Replace(little, "vertex 3", "vertex 300000000", 1), Refusal: "0: promises 300000000"},
	{Name: "no x", Text: text("element vertex 1\nproperty int a\nproperty int b\n", "1 2"), Refusal: "0: fields a, b"},
	{Name: "no vertices", Text: text(face, "3 0 1 2"), Refusal: "0: no points"},
	{Name: "unknown type", Text: text("element vertex 1\nproperty real x\n", "1"), Refusal: "4: no meaning"},
}

func TestCutShort(t *testing.T) { inputtest.RefusesCuts(t, little) }

func TestExamples(t *testing.T) { inputtest.Run(t, examples) }

func FuzzRead(f *testing.F) { inputtest.Fuzz(f, examples) }

package shapefile_test

import (
	"encoding/binary"
	"math"
	"testing"

	"github.com/mwtcg/mwtcg/internal/dev/inputtest"
)

func file(kind int32, shapes ...string) string {
	var records string
	for i, s := range shapes {
		records += inputtest.Pack(binary.BigEndian, int32(i+1), int32(len(s)/2)) + s
	}
	return inputtest.Pack(binary.BigEndian, [7]int32{0: 9994, 6: int32(50 + len(records)/2)}) +
		inputtest.Pack(binary.LittleEndian, int32(1000), kind, [8]float64{}) + records
}

func point(kind int32, numbers ...float64) string {
	return inputtest.Pack(binary.LittleEndian, kind, numbers)
}

func multipoint(kind, count int32, numbers ...float64) string {
	return inputtest.Pack(binary.LittleEndian, kind, [4]float64{}, count, numbers)
}

func parts(kind, count int32, starts []int32, numbers ...float64) string {
	return inputtest.Pack(binary.LittleEndian, kind, [4]float64{}, int32(len(starts)), count, starts, numbers)
}

var (
	polygons  = file(15, parts(15, 1, []int32{0}, 5, 6, 1, 1, 1), parts(15, 2, []int32{0, 1}, -7.5, 8, 9, 100, 2, 3, 2, 3))
	withZ     = file(11, point(11, 5, 6, 1, 0), point(11, -7.5, 8, 2), point(11, 9, 100, 3, -1e39))
	manyWithZ = file(18, multipoint(18, 2, 5, 6, -7.5, 8, 1, 2, 1, 2), multipoint(18, 1, 9, 100, 3, 3, 3, 0, 0, 0))
)

var examples = []inputtest.Example{
	{Name: "points", Text: file(1, point(1, 5, 6), point(1, -7.5, 8), point(1, 9, 100))},
	{Name: "z", Text: withZ, Z: inputtest.Heights, Note: "z"},
	{Name: "measures", Text: file(21, point(21, 5, 6, 1)), Points: "[{5 6}]"},
	{Name: "multipoints", Text: file(8, multipoint(8, 2, 5, 6, -7.5, 8), multipoint(8, 0), multipoint(8, 1, 9, 100))},
	{Name: "multipoints with z", Text: manyWithZ, Z: inputtest.Heights, Note: "z"},
	{Name: "multipoints with measures", Text: file(28, multipoint(28, 1, 5, 6, 1, 1, 1)), Points: "[{5 6}]"},
	{Name: "null", Text: file(1, point(0), point(1, 5, 6)), Points: "[{5 6}]", Note: "left out: 1"},
	{Name: "no z", Text: file(11, point(11, 5, 6, -1e39)), Points: "[{5 6}]", Note: "only some"},
	{Name: "no x", Text: file(1, point(1, -math.MaxFloat64, 6)), Refusal: "0: record 1: point 0"},
	{Name: "multipatches", Text: file(31), Refusal: "0: of multipatches"},
	{Name: "lines", Text: file(3, parts(3, 3, []int32{0, 1}, 5, 6, -7.5, 8, 9, 100)), Constraints: "{[[1 2]] []}"},
	{Name: "polygons", Text: polygons, Z: inputtest.Heights, Note: "z", Constraints: "{[] [{[[[0]] [[1] [2]]] [] []}]}"},
	{Name: "parts astray", Text: file(3, parts(3, 1, []int32{0, 2}, 5, 6)), Refusal: "0: part 2 starts at point 2 of 1"},
	{Name: "index", Text: file(1) + "\x00\x00\x00\x32\x00\x00\x00\x0a", Refusal: "0: give the .shp"},
	{Name: "mixed", Text: file(1, point(1, 5, 6), point(11, 1, 2, 3)), Refusal: "0: record 2: a shape of type 11"},
	{Name: "vast", Text: file(18, multipoint(18, 1<<30, 5, 6)), Refusal: "0: too short"},
	{Name: "more", Text: withZ + withZ, Refusal: "0: has more"},
}

func TestCutShort(t *testing.T) {
	inputtest.RefusesCuts(t, withZ)
	inputtest.RefusesCuts(t, polygons)
	inputtest.RefusesCuts(t, manyWithZ)
}

func TestExamples(t *testing.T) { inputtest.Run(t, examples) }

func FuzzRead(f *testing.F) { inputtest.Fuzz(f, examples) }

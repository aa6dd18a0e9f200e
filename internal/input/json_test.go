package input

import "testing"

func feature(geometry string) string {
	return `{"type":"Feature","properties":{"x":0,"coordinates":[0,0]},"geometry":` + geometry + "}"
}

const (
	onePoint  = `{"type":"Point","coordinates":[5,6]}`
	twoPoints = `{"coordinates":[[-7.5,8],[9,100]],"type":"MultiPoint"}`
)

var documents = []example{
	{
		name: "features", note: "plane", title: "wells",
		text: `{"features":[` + feature(onePoint) + "," + feature(twoPoints) + `],"name":"wells","type":"FeatureCollection"}`,
	},
	{name: "geometries", text: `{"geometries":[` + onePoint + "," + twoPoints + "]}", note: "plane"},
	{name: "feature lines", text: feature(onePoint) + "\n" + feature(twoPoints), note: "plane"},
	{name: "projected", text: `{"type":"Point","coordinates":[500,600,7]}`, points: "[{500 600}]", z: "[7]", note: "z"},
	{name: "some z", text: `{"type":"MultiPoint","coordinates":[[5,6,1],[-7.5,8],[9,100,1]]}`, note: "only some"},
	{name: "record lines", text: `{"x":5,"y":6}` + "\n" + `{"X":"-7.5","Y":8}{"x":9,"y":100,"type":"well"}`},
	{name: "lon and lat", text: `[{"lat":2,"lng":1,"height":"tall"}]`, points: "[{1 2}]", note: "plane"},
	{name: "lists", text: `{"y":[6,8,100],"x":[5,-7.5,9],"z":[1,2,3]}`, z: heights, note: "z"},
	{name: "keys picked", text: `[{"a":2,"B":1,"x":0}]`, opts: Options{Columns: "b,a"}, points: "[{1 2}]"},
	{name: "places picked", text: `[["a",2,0,1]]`, opts: Options{Columns: "4,2"}, points: "[{1 2}]"},
	{name: "CG:SHOP name", text: `{"points":[[1,2]],"name":"caf\u00e9\n"}`, points: "[{1 2}]", title: "café"},
	{name: "TSPLIB name", text: "NAME : a\x1bb\nNODE_COORD_SECTION\n" + nodeRows, title: "a b"},

	{name: "TSPLIB, own keyword", text: "AUTHOR\u00a0: a\nNODE_COORD_SECTION\n" + nodeRows + "EOF\n"},
	{name: "commented", text: "// a\n[[1,2]]", refusal: "1: before the JSON"},
	{name: "line", text: feature(`{"coordinates":[[0,0],[1,1]],"type":"LineString"}`), refusal: `1: "LineString"`},
	{name: "polygon", text: `{"type":"Polygon","coordinates":[[[0,0],[1,1]]]}`, refusal: `1: "Polygon"`},
	{name: "null", text: `{"features":[` + feature(onePoint) + ",\n" + feature("null") + "]}", refusal: "2: is null"},
	{name: "no geometry", text: `{"features":[{"type":"Feature"}]}`, refusal: "1: without coordinates"},
	{name: "empty point", text: `{"type":"Point","coordinates":[]}`, refusal: "1: found 0"},
	{name: "wrong depth", text: `{"type":"Point","coordinates":[[1,2]]}`, refusal: "1: do not fit"},
	{name: "null in a record", text: `[{"x":null,"y":1}]`, refusal: "1: not a number"},
	{name: "names change", text: `[{"x":1,"y":1},{"lon":1,"lat":1}]`, refusal: "1: point 1: expected both"},
}

func TestDocuments(t *testing.T) {
	for _, c := range documents {
		t.Run(c.name, c.check)
	}
}

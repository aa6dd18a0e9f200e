package verify

import (
	"strings"
	"testing"
)

// yard is two triangles on a required diagonal, with a point outside. Points 5 to 7 are spare.
const yard = `{"format":2,"summary":{"weight":19,"num_segments":5,"num_outside":4},
"points":[[0,0],[4,0],[4,3],[0,3],[9,9],[5,1],[6,1],[5,2]],
"segments":[[0,1],[1,2],[2,3],[0,3],[0,2]],
"boundary":[[0,1],[1,2],[2,3],[3,0]],
"edges":[[0,2],[0,1],[1,2],[2,3],[0,3]],
"triangles":[[0,1,2],[0,2,3]]}`

func TestRegions(t *testing.T) {
	island := []string{
		`"segments":[`, `"segments":[[5,6],[6,7],[5,7],`, `"boundary":[`, `"boundary":[[5,6],[6,7],[7,5],`,
		`"edges":[`, `"edges":[[5,6],[6,7],[5,7],`, `"triangles":[`, `"triangles":[[5,6,7],`,
		`"weight":19,"num_segments":5,"num_outside":4`, `"weight":22.414213562373096`,
	}
	for _, c := range []struct {
		fault   string
		changes []string
	}{
		{"", nil},
		{"", island},
		{"", []string{`"format":2,`, ``, `]]}`, `]],"format":2}`}},
		{"lies on another", append(island, `[5,1],[6,1],[5,2]`, `[2,0.5],[3,0.5],[2,1.2]`)},
		{"cross", append(island, `[5,1],[6,1],[5,2]`, `[-1,1],[1,1],[-1,2]`)},
		{"point 4, (1, 2), is missing", []string{`[9,9]`, `[1,2]`}},
		{"point 4, (2, 1.5), is missing", []string{`[9,9]`, `[2,1.5]`}},
		{"passes over point 4", []string{`[9,9]`, `[4,1]`}},
		{"segment [0 2] is not an edge", []string{`"edges":[[0,2]`, `"edges":[[1,3]`, `[0,1,2],[0,2,3]`, `[0,1,3],[1,2,3]`}},
		{"missing beside boundary edge [2 3]", []string{`,[0,2,3]`, ``}},
		{"missing beside edge", []string{`[[0,1],[1,2],[2,3],[3,0]]`, `[[0,1],[1,2],[2,3]]`}},
		{"outside the region", []string{`[[0,1],[1,2],[2,3],[3,0]]`, `[[0,1],[1,2],[2,0]]`}},
		{"[1 2] is neither a segment", []string{`"segments":[[0,1],[1,2],`, `"segments":[`}},
		{"names point 8", []string{`"segments":[`, `"segments":[[0,8],`}},
		{"listed twice", []string{`"segments":[`, `"segments":[[2,0],`}},
		{"num_outside is stated as 3", []string{`"num_outside":4`, `"num_outside":3`}},
		{"must have segments and a boundary", []string{`"boundary"`, `"other"`}},
	} {
		_, err := checkText(strings.NewReplacer(c.changes...).Replace(yard))
		if (err == nil) != (c.fault == "") || err != nil && !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%v: got %v, want %q", c.changes, err, c.fault)
		}
	}
}

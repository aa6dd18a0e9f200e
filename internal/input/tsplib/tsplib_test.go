package tsplib_test

import (
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/mwtcg/mwtcg/internal/dev/inputtest"
	"github.com/mwtcg/mwtcg/internal/input"
)

const nodeRows = "1 5 6\n2 -7.5 8\n3 9 1.0e+02\n"

var examples = []inputtest.Example{
	{
		Name: "TSPLIB", Title: "a",
		Text: "NAME : a\nDIMENSION: 3\nEDGE_WEIGHT_TYPE : ATT\nNODE_COORD_SECTION \n" + nodeRows + "EOF \n",
	},
	{
		Name: "TSPLIB, CRLF, no EOF", Title: "a",
		Text: strings.ReplaceAll("NAME: a\nNODE_COORD_SECTION\n"+nodeRows, "\n", "\r\n"),
	},
	{Name: "TSPLIB, GEO", Text: "EDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n" + nodeRows, Note: "latitude"},
	{Name: "TSPLIB, Manhattan", Text: "EDGE_WEIGHT_TYPE: MAN_2D\nNODE_COORD_SECTION:\n" + nodeRows, Note: "Euclidean"},
	{Name: "TSPLIB, display", Text: "EDGE_WEIGHT_SECTION:\n0 1\nDISPLAY_DATA_SECTION\n" + nodeRows, Note: "display"},
	{Name: "TSPLIB, both", Title: "a", Text: "NAME: a\nDISPLAY_DATA_SECTION\n1 0 0\nNODE_COORD_SECTION\n" + nodeRows},
	{Name: "TSPLIB, routing", Text: "NODE_COORD_SECTION\n" + nodeRows + "DEMAND_SECTION\n1 0\nDEPOT_SECTION\n1\n-1\nEOF"},
	{Name: "TSPLIB, 3D", Text: "NODE_COORD_SECTION\n1 2 3 4\n", Points: "[{2 3}]", Z: "[4]", Note: "z"},
	{Name: "TSPLIB name", Text: "NAME : a\x1bb\nNODE_COORD_SECTION\n" + nodeRows, Title: "a b"},
	{Name: "TSPLIB, own keyword", Text: "AUTHOR\u00a0: a\nNODE_COORD_SECTION\n" + nodeRows + "EOF\n"},

	{Text: "NAME: a\nEDGE_WEIGHT_SECTION\n0 1 0\nEOF\n", Refusal: "0: no coordinates"},
	{Text: "NAME: a\nDIMENSION: 4\nNODE_COORD_SECTION\n" + nodeRows, Refusal: "2: promises 4 points, but the file has 3"},
	{Text: "DIMENSION: 2\nNODE_COORD_SECTION\n" + nodeRows, Refusal: "1: promises 2 points"},
	{Text: "DIMENSION: many\n", Refusal: "1: DIMENSION"},
	{Text: "DIMENSION: 3\n" + nodeRows, Refusal: "2: outside NODE_COORD_SECTION"},
	{Text: "NODE_COORD_SECTION\n1 2\n", Refusal: "2: found 2"},
	{Text: "NODE_COORD_SECTION\n1 2 3\n2 4\n", Refusal: "3: found 2"},
	{Text: "NODE_COORD_SECTION\n1 2 3\nNaN 4 5\n", Refusal: "3: neither"},
	{Text: "NODE_COORD_SECTION: 1 2 3\n2 4 5\n", Refusal: "1: on the line of"},
	{Text: "NODE_COORD_SECTION\n1 2 3\nEOF\n2 4 5\n", Refusal: "4: after EOF"},
	{Text: "NODE_COORD_SECTION\n1 2 3\nNODE_COORD_SECTION\n", Refusal: "3: a second"},
}

func TestExamples(t *testing.T) { inputtest.Run(t, examples) }

// plainRows is the obvious reader of a table.
func plainRows(t *testing.T, text string) (rows [][]float64) {
	t.Helper()
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		line, _, _ = strings.Cut(line, "#")
		var row []float64
		for field := range strings.FieldsSeq(line) {
			v, err := strconv.ParseFloat(field, 64)
			if err != nil {
				t.Fatalf("accepted %q", field)
			}
			row = append(row, v)
		}
		if row != nil {
			rows = append(rows, row)
		}
	}
	return rows
}

func FuzzTSPLIB(f *testing.F) {
	f.Add(nodeRows)
	for _, c := range examples {
		f.Add(c.Text)
	}
	keyword := regexp.MustCompile(`(^|[\r\n])[ \t]*[A-Za-z]`)
	f.Fuzz(func(t *testing.T, text string) {
		sane(t, "NAME: a\n"+text)
		if set := sane(t, "NODE_COORD_SECTION\n"+text); set != nil && !keyword.MatchString(text) {
			inputtest.WantRows(t, set, plainRows(t, text))
		}
	})
}

func sane(t *testing.T, text string) *input.Set { return inputtest.Sane(t, text, input.Options{}) }

package input

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/spf13/pflag"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// An example reads as points and z, by default as three without z, or is refused with the given start of a message.
type example struct {
	name, text             string
	opts                   Options
	points, z, note, title string
	refusal                string
}

func (c example) check(t *testing.T) {
	t.Helper()
	set, err := Read(iotest.HalfReader(strings.NewReader(c.text)), "in", c.opts)
	if c.refusal != "" || err != nil {
		line, cause, _ := strings.Cut(c.refusal, ": ")
		if c.refusal == "" {
			t.Fatal(err)
		}
		n, _ := strconv.Atoi(line)
		wantRefusal(t, err, n, cause)
		return
	}
	if got, want := fmt.Sprint(set.Points, set.Z), cmp.Or(c.points, three)+" "+cmp.Or(c.z, "[]"); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if notes := strings.Join(set.Notes, "\n"); !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
		t.Errorf("the notes are %q, want %q", notes, c.note)
	}
	if set.Name != c.title {
		t.Errorf("the name is %q, want %q", set.Name, c.title)
	}
}

const (
	csvRows   = "5,6\n-7.5,8\n9,100\n"
	textRows  = "5 6\n-7.5 8\n9 100\n"
	large     = "[{1234.5 6} {7 1e+06}]"
	heights   = "[1 2 3]"
	withZRows = "5 6 1\n-7.5 8 2\n9 100 3\n"
)

var tables = []example{
	{name: "commas", text: csvRows},
	{name: "commas and spaces", text: "5, 6\n-7.5 ,8\n9 , 100 # c\n"},
	{name: "bars", text: "x|y\n5|6\n-7.5|8\n9|100\n"},
	{name: "tabs and spaces mixed", text: "5\t6\n-7.5 8\n9\t\t100\n"},
	{name: "no-break spaces between", text: "5\u00a06\n-7.5\u00a08\n\u00a0\n9 100\n"},
	{name: "empty rows, trailing separators", text: ",,\nx,y,\n5,6,\n,,\n-7.5,8\n\u00a0,\n9,100,\n,,\n\x1a"},
	{name: "sep line", text: "sep=:\nx:y\n5:6\n-7.5:8\n9:100\n"},
	{name: "all quoted", text: "\"x\",\"y\"\n\"5\", \"6\"\n\" -7.5\",\"8\"\n\"9\",\"100\"\n"},
	{name: "quoted text", text: "n,x,y\n\"a, \"\"b\"\",\",5,6\n\"Big\" Rock,-7.5,8\n5\" pipe,9,100\n"},
	{name: "quoted newline", text: "n,x,y\n\"a\n\n# 1,2,3\nb\",5,6\nc,-7.5,8\nd,9,100\n", note: "spans"},
	{name: "labels with #", text: "colour,x,y\n#ff0000,5,6\n#2,-7.5,8\n#N/A,9,100\n"},
	{name: "row commented out", text: "x,y\n#1,2\n" + csvRows, note: "line 2"},
	{name: "text may be missing", text: "x,y,remark\n5,6,a\n-7.5,8\n9,100,\n"},
	{name: "text with blanks", text: "x y town\n5 6 Ulm\n-7.5 8 New York\n9 100 Rome\n"},
	{name: "tabs with prose", text: "site name\tx\ty\nA 1 2\t5\t6\n\t-7.5\t8\nC\t9\t100\n"},
	{name: "two files joined", text: "x,y\n5,6\n\ufeffx,y\n-7.5,8\n9,100\n", note: "again on line 3"},

	{name: "pandas", text: ",x,y\n4,5,6\n2,-7.5,8\n7,9,100\n"},
	{name: "pandas without names", text: ",0,1\n4,5,6\n2,-7.5,8\n7,9,100\n", note: "header"},
	{name: "R csv", text: "\"\",\"V1\",\"V2\"\n\"3\",5,6\n\"1\",-7.5,8\n\"2\",9,100\n", note: "header"},
	{name: "R table", text: "\"x\" \"y\"\n\"3\" 5 6\n\"a \\\"b\\\"\" -7.5 8\n\"2\" 9 100\n", note: "row names"},
	{name: "R print", text: "    y    x\n1   6  5.0\n4   8 -7.5\n5 100  9.0\n", note: "row names"},
	{name: "R twice saved", text: "X,x,y\n1,5,6\n2,-7.5,8\n3,9,100\n"},
	{name: "NumPy header", text: "# y x\n6 5\n8 -7.5\n100 9\n"},
	{name: "header after #", text: "#y,x\n6,5\n8,-7.5\n100,9\n"},
	{name: "prose is no header", text: "# random x y\n" + withZRows, z: heights, note: "x y z"},

	{name: "lat first", text: "LAT,Long\n6,5\n8,-7.5\n100,9\n", note: "plane"},
	{name: "long names", text: "decimalLatitude,decimalLongitude\n6°,5°\n8,-7.5\n100,9\n", note: "plane"},
	{name: "loose names", text: "stop_lat,stop_lon\n6,5\n8,-7.5\n100,9\n", note: `"stop_lon" and "stop_lat"`},
	{name: "units", text: "Northing [m];Easting_m;Elevation (m)\n6;5;1\n8;-7,5;2\n100;9;3\n", z: heights, note: "z"},
	{name: "units between blanks", text: "id y (m) x (m)\n7 6 5\n8 8 -7.5\n9 100 9\n"},
	{name: "row of units", text: "x,y\nm,m\n" + csvRows, note: "units"},
	{name: "two pairs", text: "lon,lat,x,y\n0,0,5,6\n0,0,-7.5,8\n0,0,9,100\n", note: "--columns"},
	{name: "z with gaps", text: "x,y,z\n5,6,1\n-7.5,8,\n9,100,3\n", note: "only some"},
	{name: "named x counts", text: "x y z\n1 2 3\n2 4 6\n", points: "[{1 2} {2 4}]", z: "[3 6]", note: "z"},
	{name: "other names", text: "weight,size\n" + csvRows, note: "names no x and y"},
	{name: "labels, no header", text: "North Hill,5,6\nB,-7.5,8\nC,9,100\n", note: "columns 2,3"},
	{name: "by name", text: "a,B (m),c\n6,5,0\n8,-7.5,0\n100,9,0\n", opts: Options{Columns: "b, A"}},
	{name: "by place", text: "6 0 5 1\n8 0 -7.5 2\n100 0 9 3\n", opts: Options{Columns: "3,1,4"}, z: heights, note: "z"},
	{name: "position over name", text: "y,x\n" + csvRows, opts: Options{Columns: "1,2"}},

	{name: "title", text: "Field 7;;\n;;\nDate;2024;\nx;y\n5;6\n-7,5;8\n9;100\n", note: "skipped", title: "Field 7"},
	{name: "dated title", text: "Survey of 12 May 2024\n" + textRows, note: "line 1", title: "Survey of 12 May 2024"},
	{name: "title like TSPLIB", text: "Name: field\nx y\n" + textRows, note: "line 1", title: "Name: field"},
	{name: "title set apart", text: "Survey 2024\n\n" + textRows, note: "line 1", title: "Survey 2024"},
	{name: "remarks on some rows", text: "5,6,a\n-7.5,8\n9,100\n", note: "ignored"},
	{name: "skip", text: "Plot 7\n" + textRows, opts: Options{Skip: 1}},
	{name: "count", text: "3\n" + textRows},
	{name: "count in CSV", text: "3,\nx,y\n" + csvRows},
	{name: "count and dimension", text: "4 2\n0 0\n" + textRows, points: "[{4 2} {0 0} " + three[1:], note: "--skip 1"},
	{name: "qhull", text: "2 rbox 3 D2\n3\n" + textRows},
	{name: "qhull in space", text: "3\n2\n1 2 3\n2 4 6\n", points: "[{1 2} {2 4}]", z: "[3 6]", note: "z"},
	{name: "node", text: "# a\n3 2 0 0\n# b\n" + nodeRows + "# c\n"},
	{name: "node with markers", text: "3 2 0 1\n1 5 6 0\n2 -7.5 8 1\n3 9 100 1\n"},
	{name: "node with attribute", text: "3 2 1 0\n0 5 6 1\n1 -7.5 8 2\n2 9 100 3\n", z: heights, note: "attribute"},
	{name: "node, short header", text: "3 2\n" + nodeRows},

	{name: "round brackets", text: "(5, 6)\n(-7.5, 8),\n(9,100)\n"},
	{name: "square brackets", text: "[5, 6]\n[-7.5, 8]\n[9, 100]\n"},
	{name: "Python list", text: "[(5, 6), (-7.5, 8),\n (9, 100)]\n"},
	{name: "NumPy print", text: "[[  5.    6. ]\n [ -7.5   8. ]\n [  9.  100. ]]\n"},
	{name: "braces", text: "{{5, 6}, {-7.5, 8}, {9, 100}}"},
	{name: "WKT", text: "POINT (5 6)\nPOINT(-7.5 8)\nPOINT (9 100)\n"},

	{name: "decimal commas, blanks", text: "10,5 200,5\n", points: "[{10.5 200.5}]", note: "decimal"},
	{name: "decimal commas, quoted", text: "x,y\n5,6\n\"-7,5\",8\n9,100\n", note: "decimal"},
	{name: "thousands commas", text: "x,y\n\"1,234.5\",6\n7,\"1,000,000\"\n", points: large, note: "thousands"},
	{name: "thousands points", text: "1.234,5;6\n7;1.000.000\n", points: large, note: "thousands"},
	{name: "thousands spaces", text: "1\u202f234,5\t6\n7\t1 000\u00a0000\n", points: large, note: "thousands"},
	{name: "thousands apostrophes", text: "1'234.5;6\n7;1’000’000\n", points: large, note: "thousands"},
	{name: "settled later", text: "1.234;6\n7,5;8\n", points: "[{1234 6} {7.5 8}]", note: "thousands"},
	{name: "three decimals", text: "1.234 6\n7 8.125\n", points: "[{1.234 6} {7 8.125}]"},
	{name: "three decimals, semicolons", text: "1,234;6\n", points: "[{1.234 6}]", note: "--decimal"},
	{name: "decimal given", text: "1.234;6\n", opts: Options{Decimal: "comma"}, points: "[{1234 6}]", note: "thousands"},
	{name: "typography", text: "５,6\u00a0\n\u22127.5,8\n9,1.0D+02\n"},
	{
		name: "separator given", text: "1 234,5 678\n", opts: Options{Separator: "comma"},
		points: "[{1234 5678}]", note: "thousands",
	},

	{name: "bad first row", text: "5,oops\n" + csvRows, refusal: `1: "oops" is not a number; if the line is a title`},
	{name: "mistyped first row", text: "l2.5 3.O\n" + textRows, refusal: "1: not a number"},
	{name: "missing first row", text: "NA,NA\n" + csvRows, refusal: "1: not a number"},
	{name: "short first row", text: "5.5\n" + textRows, refusal: "1: expected 2 numbers, as on line 2"},
	{name: "long first row", text: "about 5 6\n" + textRows, refusal: "1: found 3"},
	{name: "first row with a label", text: "A,5,\nB,1,2\nC,3,4\n", refusal: "1: column 3 is empty"},
	{name: "bad row below a header", text: "x,y\na,b\n" + csvRows, refusal: "2: not a number"},
	{name: "row above the header", text: "1,2\nx,y\n" + csvRows, refusal: "1: --skip 1"},
	{name: "spreadsheet error", text: "#DIV/0!,2\n" + csvRows, refusal: "1: #DIV/0!"},
	{name: "spreadsheet error, blanks", text: textRows + "#N/A #N/A\n", refusal: "4: #N/A"},
	{name: "empty cell between tabs", text: "x\ty\tw\n1\t2\t3\n\t4\t5\n", refusal: "3: column 1 is empty"},
	{name: "missing cell", text: "id,x,y,w\n1,2,3,4\n2,3,4\n3,4,5,6\n", refusal: "3: expected 4 cells"},
	{name: "bare decimal commas", text: "x,y\n1,5,2,5\n", refusal: "2: expected 2 cells"},
	{name: "some decimal commas", text: "x,y\n1,5,2\n3,25,4\n", refusal: "2: expected 2 cells"},
	{name: "label without a point", text: "A,,\nB,1,2\nC,3,4\n", refusal: "1: column 2 is empty"},
	{name: "prose", text: "A (1, 2)\n", refusal: "0: no points: no row has two cells"},
	{name: "footer", text: textRows + "the end\n", refusal: "4: not a number"},
	{name: "total", text: "n,x,y\na,1,2\nb,3,4\nTotal,4,6\n", refusal: "4: total"},
	{name: "open quote", text: "x,y,n\n1,2,a\n3,4,\"b\n5,6,c\n", refusal: "3: quote"},
	{name: "open quote meets another", text: "x,y,n\n1,2,a\n3,4,\"b\n5,6,\"c\"\n", refusal: "3: quote"},
	{name: "open bracket", text: "[(1, 2), (3, 4)", refusal: "1: cut short"},
	{name: "thousands or decimals", text: "x\ty\n1,234\t6\n", refusal: "2: --decimal"},
	{name: "points or thousands", text: "950;1.234\n", refusal: "1: --decimal"},
	{name: "guess undone late", text: strings.Repeat("1.234 5\n", 300) + "1,5 2\n", refusal: "1: --decimal"},
	{name: "two marks", text: "1,5;2\n3.5;4\n", refusal: "2: another decimal mark than line 1"},
	{name: "one axis", text: "w,x\n1,2\n", refusal: "1: --columns"},
	{name: "two x", text: "x1,y1,x2,y2\n1,2,3,4\n", refusal: "1: --columns"},
	{name: "absent name", text: "a,b\n1,2\n", opts: Options{Columns: "a,c"}, refusal: `1: it has "a", "b"`},
	{name: "absent position", text: csvRows, opts: Options{Columns: "1,3"}, refusal: "1: expected 3"},
	{name: "bad columns", text: csvRows, opts: Options{Columns: "0,1"}, refusal: "0: --columns"},
	{name: "bad decimal", text: csvRows, opts: Options{Decimal: "dot"}, refusal: "0: --decimal"},
	{name: "count too high", text: "4\n" + textRows, refusal: "1: promises 4 points, but the file has 3"},
	{name: "count too low", text: "2\n" + textRows, refusal: "1: promises 2"},
	{name: "count beyond the solver", text: "2000000000\n" + textRows, refusal: "1: at most 357913941"},
	{name: "node cut short", text: "4 2 0 0\n" + nodeRows, refusal: "1: promises 4"},
	{name: "qhull cut short", text: "2\n4\n" + textRows, refusal: "2: promises 4"},
	{name: "too many cells", text: textRows + strings.Repeat("1 ", 16384+1), refusal: "4: more than 16384 cells"},
}

func TestTables(t *testing.T) {
	for _, c := range tables {
		t.Run(strings.ReplaceAll(c.name, "#", "hash"), func(t *testing.T) {
			for _, ending := range []string{"\n", "\r\n", "\r"} {
				saved := c
				saved.text = strings.ReplaceAll(c.text, "\n", ending)
				saved.check(t)
			}
		})
	}
}

func TestEncodings(t *testing.T) {
	const text = "Südhang\r\nHöhe;y;x\r\n1;6\u00a0;5\r\n2;8;\u20137,5\r\n3;100;9\r\n"
	for _, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
	} {
		saved, err := e.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		t.Run(fmt.Sprint(e), example{text: saved, z: heights, note: "Südhang", title: "Südhang"}.check)
	}
}

func TestDeclare(t *testing.T) {
	var got Options
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	got.Declare(flags)
	err := flags.Parse(strings.Fields("--columns a,b --decimal comma --separator tab --skip 2"))
	if want := (Options{Columns: "a,b", Decimal: "comma", Separator: "tab", Skip: 2}); err != nil || got != want {
		t.Errorf("got %+v, %v", got, err)
	}
}

package table_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/dev/inputtest"
	"github.com/mwtcg/mwtcg/internal/input"
)

const (
	swapHint = "column 2 as x; if that is the northing, give --columns 3,2"
)

var gaps = []any{101, 102, 105, 110, 111, 250}

var surveys = []inputtest.Example{
	{Name: "from 1", Text: rows("I,X,Y"), Points: six, Note: swapHint},
	{Name: "with gaps", Text: rows("I,X,Y", gaps...), Points: six, Note: swapHint + "; if they are x y z"},
	{Name: "only gaps", Text: rows("I X Y", 7, 19, 23, 104, 230, 1001), Points: six, Note: swapHint},
	{Name: "control points first", Text: rows("I\tX\tY", 9001, 9002, 1, 2, 3, 4), Points: six, Note: swapHint},
	{Name: "shuffled", Text: rows("I X Y", 14, 11, 15, 12, 16, 13), Points: six, Note: swapHint},
	{Name: "some named", Text: rows("I,X,Y", "CP1", 2, 3, "3A", 4, 5), Points: six, Note: swapHint},
	{Name: "code", Text: rows("I,X,Y,EP", gaps...), Points: six, Note: swapHint},
	{Name: "z", Text: rows("I X Y Z", gaps...), Points: six, Z: sixZ, Note: swapHint + ",4"},
	{Name: "z and code", Text: rows("I,X,Y,Z,top of bank", gaps...), Points: six, Z: sixZ, Note: swapHint + ",4"},
	{Name: "code of words", Text: rows("I X Y Z top of 2 banks", gaps...), Points: six, Z: sixZ, Note: swapHint},
	{Name: "numeric code", Text: rows("I,X,Y,Z,700"), Points: six, Z: sixZ, Note: swapHint},
	{
		Name: "decimal commas", Text: strings.ReplaceAll(rows("I;X;Y;Z", gaps...), ".", ","), Points: six, Z: sixZ,
		Note: swapHint,
	},
	{
		Name: "whole", Text: "11 105 202\n12 487 225\n13 522 615\n15 122 585\n16 305 397\n17 255 305\n",
		Points: sixWhole, Note: swapHint,
	},
	{
		Name: "projected, some z and codes", Note: swapHint,
		Text:   "7,4100020,500010.5,1.5,a\n3,4100022.5,500048.75,,\n90,4100061.5,500052,2.5\n",
		Points: "[{4.10002e+06 500010.5} {4.1000225e+06 500048.75} {4.1000615e+06 500052}]",
	},
	{
		Name: "swapped", Text: rows("I Y X Z a b", gaps...), Opts: input.Options{Columns: "3,2,4"}, Points: six, Z: sixZ,
		Note: "z",
	},

	{Name: "x y z", Text: rows("X Y Z"), Points: six, Z: sixZ, Note: "x y z"},
	{
		Name: "x y z with a whole x", Text: rows("I Y Z", 10, 12, 25, 30, 48, 52), Z: sixZ,
		Points: "[{10 20.25} {12 22.5} {25 61.5} {30 58.5} {48 39.75} {52 30.5}]", Note: "if the first is a point number",
	},
	{
		Name: "projected x y z", Text: "500010 4100020.25 3.5\n500011 4100020.75 3.6\n500012 4100021.5 3.4\n",
		Points: "[{500010 4.10002025e+06} {500011 4.10002075e+06} {500012 4.1000215e+06}]",
		Z:      "[3.5 3.6 3.4]", Note: "as x y z",
	},
	{Name: "an error is no comment", Text: "6,#DIV/0!,1.5\n" + rows("I,X,Y", gaps...), Refusal: "1: #DIV/0!"},
	{Name: "a cell lost", Text: rows("I,X,Y,Z,a") + "7,1.5,2.5,a\n", Refusal: `7: "a" is not a number`},
	{Name: "a class second", Text: rows("I,2,X,Y"), Refusal: "1: found 4"},
	{Name: "a height second", Text: rows("I,Z,X,Y"), Refusal: "1: found 4"},
	{Name: "bare decimal commas", Text: strings.ReplaceAll(rows("I,X,Y"), ".", ","), Refusal: "1: found 5"},
}

func TestSurveys(t *testing.T) { inputtest.Run(t, surveys) }

func TestSurveysOfAnySize(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for round := range 200 {
		origin := []geom.Point{{}, {X: 5000, Y: 1000}, {X: 4.1e6, Y: 5e5}, {X: -30, Y: 140}}[round%4]
		tail := []string{"", ",a b", ",Z", ",Z,a"}[round/4%4]
		var text string
		var want []geom.Point
		for i, id := 0, 1+random.IntN(9000); i < 12+round*round/80; i, id = i+1, id+1+random.IntN(1+round%7) {
			p := geom.Point{X: origin.X + float64(random.IntN(800))/8, Y: origin.Y + float64(random.IntN(800))/8}
			rest := strings.Replace(tail, "Z", fmt.Sprint(100+random.Float64()), 1)
			text += fmt.Sprintf("%d,%.3f,%.3f%s\n", id, p.X, p.Y, rest)
			want = append(want, p)
		}
		if set := inputtest.Sane(t, text, input.Options{}); set == nil || !slices.Equal(set.Points, want) {
			t.Fatalf("%.200s: the points differ", text)
		}
	}
}

// The x of a grid counts like point numbers, for longer than the sample.
func TestGridsAreNoSurveys(t *testing.T) {
	for _, row := range []string{"%d %.2f %.2f\n", "%d %.2f %.2f 7\n"} {
		var text string
		for i := range 1200 {
			text += fmt.Sprintf(row, 100+i%300, float64(i/300)+float64(i%7)/100, float64(i%5)/100)
		}
		set := inputtest.Sane(t, text, input.Options{})
		if wide := strings.Contains(row, "7"); wide != (set == nil) || !wide && (set.Points[1].X != 101 || set.Z == nil) {
			t.Errorf("%q was misread", row)
		}
	}
}

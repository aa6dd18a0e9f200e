package colgen_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"time"

	"github.com/mwtcg/mwtcg/colgen"
)

func ExampleSolve() {
	points := []colgen.Point{{X: 0, Y: 0}, {X: 4, Y: -3}, {X: 8, Y: 0}, {X: 4, Y: 3}}
	result, err := colgen.Solve(context.Background(), points, colgen.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Weight)
	fmt.Println(result.Triangles)
	// Output:
	// optimal 26
	// [[0 1 3] [2 3 1]]
}

// A regular polygon and its centre leave a face with a hole, so every stage has work to do.
func ExampleSolve_progress() {
	points := []colgen.Point{{X: 0, Y: 0}}
	for i := range 29 {
		y, x := math.Sincos(2 * math.Pi * float64(i) / 29)
		points = append(points, colgen.Point{X: x, Y: y})
	}
	var stage colgen.Stage
	options := colgen.Options{Progress: func(e colgen.Event) {
		if e.Stage != stage { // later events of a stage count its work, or describe a round of pricing
			stage = e.Stage
			fmt.Println(stage)
		}
	}}
	if _, err := colgen.Solve(context.Background(), points, options); err != nil {
		log.Fatal(err)
	}
	// Output:
	// index
	// skeleton
	// faces
	// finish
}

// A deadline is no error: the result is still a triangulation, and the optimum lies between Bound and Weight.
func ExampleSolve_deadline() {
	var points []colgen.Point
	for i := range 1000 {
		points = append(points, colgen.Point{X: float64(i), Y: float64(i * i % 1009)})
	}
	ctx, cancel := context.WithDeadline(context.Background(), time.Now()) // no time at all
	result, err := colgen.Solve(ctx, points, colgen.Options{})
	cancel()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, len(result.Triangles), result.Bound <= result.Weight)
	// Output: time_limit 1987 true
}

// On a regular 13-gon and its centre, fractions of triangles weigh less than any triangulation.
func ExampleIntegrality() {
	points := []colgen.Point{{X: 0, Y: 0}}
	for i := range 13 {
		y, x := math.Sincos(2 * math.Pi * float64(i) / 13)
		points = append(points, colgen.Point{X: x, Y: y})
	}
	verdict, err := colgen.Integrality(context.Background(), points, colgen.Options{Reduce: colgen.ReduceNone})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("integral %v: LP %.4f, triangulation %.4f\n", *verdict.Integral, verdict.LPValue, verdict.Weight)
	// Output: integral false: LP 18.7636, triangulation 18.7989
}

// A square yard with a triangular pond, and a path from a corner to the pond.
func ExampleSolve_region() {
	points := []colgen.Point{{}, {X: 8}, {X: 8, Y: 8}, {Y: 8}, {X: 3, Y: 3}, {X: 5, Y: 3}, {X: 4, Y: 5}}
	yard := colgen.Polygon{{0, 1, 2, 3}, {4, 5, 6}}
	result, err := colgen.Solve(context.Background(), points, colgen.Options{Constraints: colgen.Constraints{
		Regions: []colgen.Region{{Polygons: []colgen.Polygon{yard}}}, Breaklines: [][2]int32{{0, 6}},
	}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.NumTriangles, result.Segments)
	// Output: optimal 7 [[0 1] [0 3] [0 6] [1 2] [2 3] [4 5] [4 6] [5 6]]
}

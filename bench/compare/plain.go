package main

import (
	"cmp"
	"fmt"
	"os"
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/input"
)

// writePlain copies the distinct points of a file as lines of x y, which both programs read.
func writePlain(from, to string) error {
	set, err := input.ReadFile(from, input.Options{})
	if err != nil {
		return err
	}
	slices.SortFunc(set.Points, func(p, q geom.Point) int { return cmp.Or(cmp.Compare(p.X, q.X), cmp.Compare(p.Y, q.Y)) })
	var text []byte
	for _, p := range slices.Compact(set.Points) {
		text = fmt.Appendln(text, p.X, p.Y)
	}
	return os.WriteFile(to, text, 0o600)
}

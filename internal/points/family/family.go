// Package family generates point sets for examples, tests and benchmarks.
//
// A name, a size and a seed give the same bits on every platform. To that end the package draws only raw words from
// its generator, has its own logarithm, sine and cosine, and converts each product that feeds a sum, which forbids a
// fused multiply-add.
package family

import (
	"fmt"
	"math"
	"strings"

	"github.com/mwtcg/mwtcg/geom"
)

var families = []struct {
	name, about string
	generate    func(n int, r *random) []geom.Point
}{
	{"uniform", "integer points, uniform in a square of side 2^27", uniform},
	{"normal", "integer points from one Gaussian", normal},
	{"clustered", "integer points in tight, distant Gaussian clusters", clustered},
	{"grid", "a square grid, row by row; full when n is a square", grid},
	{"lattice", "a random half of a small grid: many collinear and cocircular points", lattice},
	{"circle", "a regular polygon on the unit circle", circle},
	{"wheel", "a regular polygon of n-1 points, then its centre", wheel},
	{"ring", "a nearly regular polygon, then a few points near its centre", ring},
	{"clearings", "rings of 17 to 31 points amid scattered points, one for every 64 points", clearings},
	{"tracks", "dense, wavering survey lines of up to 1,500 points, far apart", tracks},
	{"contours", "dense closed curves, one inside the other", contours},
	{"lake", "a dense shore round an empty lake, amid scattered points", lake},
}

// Names lists the families.
func Names() []string {
	names := make([]string, len(families))
	for i, f := range families {
		names[i] = f.name
	}
	return names
}

// Describe says in a line what a family is, or returns "" for an unknown name.
func Describe(name string) string {
	for _, f := range families {
		if f.name == name {
			return f.about
		}
	}
	return ""
}

// Generate returns exactly n distinct points of a family. Grid, circle and wheel ignore the seed.
func Generate(name string, n int, seed uint64) ([]geom.Point, error) {
	for _, f := range families {
		if f.name != name {
			continue
		}
		if n < 1 || n > math.MaxInt32 {
			return nil, fmt.Errorf("the number of points must be from 1 to %d, not %d", math.MaxInt32, n)
		}
		return f.generate(n, newRandom(seed)), nil
	}
	return nil, fmt.Errorf("family %q is not one of %s", name, strings.Join(Names(), ", "))
}

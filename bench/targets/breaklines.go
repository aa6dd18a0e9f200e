package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// withBreaklines requires a twentieth of an optimum's edges, which must leave its weight as it is.
func (s *suite) withBreaklines(name string, base solve, ratio float64, mib int) job {
	edges, lines := filepath.Join(s.Dir, "edges.csv"), filepath.Join(s.Dir, "breaklines.wkt")
	run := solve{base.family, base.n, []string{"--breaklines=" + lines}}
	j := s.beside(name, run, base, ratio, mib)
	compare := j.run
	j.run = func(ctx context.Context) (string, bool, error) {
		_, free, err := s.measure(ctx, solve{base.family, base.n, []string{"--output=" + edges}}, 0)
		if err == nil {
			err = sampleEdges(edges, lines)
		}
		if err != nil {
			return "", false, err
		}
		if _, bound, err := s.measure(ctx, run, mib); err != nil || math.Abs(bound.Weight/free.Weight-1) > 1e-14 {
			return fmt.Sprintf("a weight of %v, not %v", bound.Weight, free.Weight), false, err
		}
		return compare(ctx)
	}
	return j
}

// sampleEdges writes a twentieth of the rows of a result in CSV as WKT.
func sampleEdges(from, to string) error {
	f, err := os.Open(from)
	if err != nil {
		return err
	}
	defer f.Close()
	var text bytes.Buffer
	rows, random := bufio.NewScanner(f), rand.New(rand.NewPCG(1, 1))
	for rows.Scan(); rows.Scan(); {
		if random.IntN(20) == 0 {
			c := strings.Split(rows.Text(), ",")
			fmt.Fprintf(&text, "LINESTRING (%s %s, %s %s)\n", c[3], c[4], c[5], c[6])
		}
	}
	return cmp.Or(rows.Err(), os.WriteFile(to, text.Bytes(), 0o666))
}

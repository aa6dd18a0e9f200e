package main

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"
)

func (b *bench) header(title string, columns ...string) {
	fmt.Fprintf(b.out, "\n## %s\n\n", title)
	b.row(columns...)
	fmt.Fprintln(b.out, strings.Repeat("|--:", len(columns))+"|")
}

func (b *bench) row(cells ...string) { fmt.Fprintf(b.out, "| %s |\n", strings.Join(cells, " | ")) }

func comma(n int) string { return humanize.Comma(int64(n)) }

func seconds(ours float64, paper int) string { return fmt.Sprintf("%.3f (%s)", ours, comma(paper)) }

package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/mwtcg/mwtcg/internal/output"
)

// factSheet is a heading over labelled rows.
type factSheet struct{ strings.Builder }

func newFactSheet(format string, args ...any) *factSheet {
	s := new(factSheet)
	fmt.Fprintf(s, format+"\n", args...)
	return s
}

func (s *factSheet) row(label, format string, args ...any) {
	fmt.Fprintf(s, "  %-12s %s\n", label, fmt.Sprintf(format, args...))
}

func (s *factSheet) print(w io.Writer) error {
	_, err := io.WriteString(w, s.String())
	return err
}

func decimal(v float64) string { return string(output.AppendNumber(nil, v)) }

func either(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}

func comma(n int) string { return humanize.Comma(int64(n)) }

func count(n int, noun string) string { return comma(n) + " " + english.PluralWord(n, noun, "") }

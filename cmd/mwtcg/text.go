package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/mwtcg/mwtcg/internal/output"
)

// factSheet is a heading over labelled rows.
type factSheet struct{ strings.Builder }

func newFactSheet(format string, args ...any) *factSheet {
	s := new(factSheet)
	fmt.Fprintln(s, printable(fmt.Sprintf(format, args...)))
	return s
}

func (s *factSheet) row(label, format string, args ...any) {
	fmt.Fprintf(s, "  %-12s %s\n", label, printable(fmt.Sprintf(format, args...)))
}

func (s *factSheet) print(w io.Writer) error {
	_, err := io.WriteString(w, s.String())
	return err
}

// printable escapes what a terminal would act on, or would show as something else. A file's name may hold anything.
func printable(line string) string {
	var out strings.Builder
	for len(line) > 0 {
		r, size := utf8.DecodeRuneInString(line)
		piece := line[:size]
		if isUnsafe(r) || r == utf8.RuneError && size == 1 {
			piece = strings.Trim(strconv.QuoteToASCII(piece), `"`)
		}
		out.WriteString(piece)
		line = line[size:]
	}
	return out.String()
}

func isUnsafe(r rune) bool {
	return unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// printJSON prints one line. The encoder escapes only the control characters of ASCII, and not all of those.
func printJSON(w io.Writer, value any) error {
	text, err := json.Marshal(value)
	if err != nil {
		return err
	}
	var line []byte
	for _, r := range string(text) {
		if isUnsafe(r) {
			line = fmt.Appendf(line, `\u%04x`, r)
		} else {
			line = utf8.AppendRune(line, r)
		}
	}
	_, err = w.Write(append(line, '\n'))
	return err
}

func decimal(v float64) string { return string(output.AppendNumber(nil, v)) }

func either[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

func comma(n int) string { return humanize.Comma(int64(n)) }

func count(n int, noun string) string { return comma(n) + " " + english.PluralWord(n, noun, "") }

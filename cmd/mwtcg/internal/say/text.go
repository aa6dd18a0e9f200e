// Package say words what the commands print, for people and as JSON.
package say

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

// Sheet is a heading over labelled rows.
type Sheet struct{ strings.Builder }

// NewSheet returns one with this heading.
func NewSheet(format string, args ...any) *Sheet {
	s := new(Sheet)
	fmt.Fprintln(s, Printable(fmt.Sprintf(format, args...)))
	return s
}

// Row adds a row.
func (s *Sheet) Row(label, format string, args ...any) {
	fmt.Fprintf(s, "  %-12s %s\n", label, Printable(fmt.Sprintf(format, args...)))
}

// Print writes the sheet.
func (s *Sheet) Print(w io.Writer) error {
	_, err := io.WriteString(w, s.String())
	return err
}

// Printable escapes what a terminal would act on, or would show as something else. A file's name may hold anything.
func Printable(line string) string {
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

// JSON prints one line. The encoder escapes only the control characters of ASCII, and not all of those.
func JSON(w io.Writer, value any) error {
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

// Decimal returns a number as the output files have it.
func Decimal(v float64) string { return string(output.AppendNumber(nil, v)) }

// Comma groups the thousands.
func Comma(n int) string { return humanize.Comma(int64(n)) }

// Count returns a number with its noun, such as "2 points".
func Count(n int, noun string) string { return Comma(n) + " " + english.PluralWord(n, noun, "") }

func either[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

package table

import (
	"bytes"
	"regexp"
	"strconv"

	"github.com/mwtcg/mwtcg/internal/input/format"
	"github.com/mwtcg/mwtcg/internal/input/lex"
	"github.com/mwtcg/mwtcg/internal/input/table/sheet"
)

// opening is the top of a table, from which its layout is told.
type opening struct {
	lines     []sheet.NumberedLine
	comment   sheet.NumberedLine // the last comment above them, which may name the columns
	separator byte               // from a sep= line
	bracketed bool
	gmt       bool    // the rows start with numbers, so a line that starts with > is none
	promise   promise // from the comment that opens a CG:SHOP .instance file
}

var (
	cgshopHeader  = regexp.MustCompile(`^#.* instance \((\d{1,9}) points\)`)
	separatorLine = regexp.MustCompile(`(?i)^"?sep=([^"\w])"?[,;\s]*$`)
)

const sampleRows = 200

func readOpening(l *lex.Lines, skip int) *opening {
	o := &opening{}
	const fewest = 4 // even of long lines
	for size := 0; len(o.lines) < sampleRows && size < format.MaxLine &&
		(size < format.BufferSize || len(o.lines) < fewest) && l.Next(); {
		if l.Number <= skip || len(o.lines) == 0 && o.preface(l) {
			continue
		}
		o.lines = append(o.lines, sheet.NumberedLine{Number: l.Number, Text: bytes.Clone(l.Raw)})
		size += len(l.Raw)
		o.bracketed = o.bracketed || l.Text[0] != '#' && sheet.HasBracketedPoints(l.Text)
	}
	balance := 0
	for _, line := range o.lines {
		switch c := lex.SkipBlanks(line.Text)[0]; {
		case lex.IsDigit(c) || c == '-' || c == '+' || c == '.':
			balance++
		case c != '>' && c != '#':
			balance--
		}
	}
	o.gmt = balance > 0
	return o
}

// preface takes a comment or a sep= line that comes before all else.
func (o *opening) preface(l *lex.Lines) bool {
	if l.Text[0] != '#' {
		m := separatorLine.FindSubmatch(l.Text)
		if m != nil {
			o.separator = m[1][0]
		}
		return m != nil
	}
	if bytes.Contains(l.Text, []byte(" instance (")) {
		if m := cgshopHeader.FindSubmatch(l.Text); m != nil {
			count, _ := strconv.Atoi(string(m[1])) // the pattern admits only an int
			o.promise = promise{count: count, line: l.Number}
		}
	}
	if !bytes.HasPrefix(l.Text, []byte("# ")) && (bytes.ContainsAny(l.Text, ",;|\t") || sheet.SheetError.Match(l.Text)) {
		return false
	}
	o.comment = sheet.NumberedLine{Number: l.Number, Text: append(o.comment.Text[:0], l.Text[1:]...)}
	return true
}

// records returns the rows of the opening, and then those of rest.
func (o *opening) records(separator byte, rest *lex.Lines) *sheet.Records {
	return sheet.NewRecords(o.lines, rest, separator, o.bracketed, o.gmt)
}

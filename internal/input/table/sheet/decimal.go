package sheet

import (
	"bytes"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/mwtcg/mwtcg/internal/input/format"
	"github.com/mwtcg/mwtcg/internal/input/lex"
)

// A notation is one way to write numbers: a decimal mark, and the marks that may group thousands.
type notation struct {
	mark    byte
	pattern *regexp.Regexp
	toPlain *strings.Replacer
}

const exponentPattern = `([eE][-+]?\d+|D[-+]\d+)?$` // Fortran writes a D

var (
	pointNotation = notation{'.', regexp.MustCompile(
		`^[-+]?((\d+|[1-9]\d{0,2}([, ']\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?|\.\d+)` + exponentPattern),
		strings.NewReplacer(",", "", " ", "", "'", "", "D", "e")}
	commaNotation = notation{',', regexp.MustCompile(
		`^[-+]?((\d+|[1-9]\d{0,2}([. ']\d{3})+)(,\d+)?|,\d+)` + exponentPattern),
		strings.NewReplacer(".", "", " ", "", "'", "", "D", "e", ",", ".")}

	// numberLike matches what stands where a number should: a mistyped one, or the sign of a missing one.
	numberLike = regexp.MustCompile(`(?i)^([-+(]?[.,]?\d|[-+]?(nan|inf|infinity|na|n/a|null|none|[-?.]+)$|` +
		sheetErrorPattern + `)`)
	// SheetError matches a cell that starts with a spreadsheet's error.
	SheetError = regexp.MustCompile(`^(` + sheetErrorPattern + `)`)
)

// sheetErrorPattern matches a spreadsheet's #N/A, #DIV/0! and the like, which are not comments.
const sheetErrorPattern = `#(N/?[AVD]\b|[A-Z/0]+[!?])`

// numeral returns the part of a cell that should be a number.
func numeral(cell []byte) string {
	text, _, _ := strings.Cut(lex.Plain(cell), " #")
	return strings.TrimRight(text, " °")
}

// IsNumber reports whether the cell is a number in either notation.
func IsNumber(cell []byte) bool {
	if _, ok := lex.ParseShort(cell, '.'); ok || len(cell) == 0 || lex.IsLetter(cell[0]) {
		return ok
	}
	if _, ok := lex.ParseShort(cell, ','); ok {
		return true
	}
	text := numeral(cell)
	return pointNotation.pattern.MatchString(text) || commaNotation.pattern.MatchString(text)
}

// IsNumberLike reports whether a cell is a number, a mistyped one, or the sign of a missing one.
func IsNumberLike(cell []byte) bool { return numberLike.MatchString(lex.Plain(cell)) }

// Decimals reads the numbers of a table, and learns its decimal mark from the first that fits only one notation.
type Decimals struct {
	Mark   byte // 0 until known
	reason int  // the line that showed the mark; 0 if it was given

	// Until then, the mark in a number such as 1,234 is taken for decimal.
	guess     byte
	doubt     []byte
	doubtLine int
	Whole     bool // a number without a mark came too

	grouped []byte // the first number with thousands marks
}

// Parse reads a cell.
func (d *Decimals) Parse(line int, cell []byte) (float64, *format.Error) {
	if v, ok := lex.ParseShort(cell, d.Mark); ok {
		d.Whole = d.Whole || d.Mark == 0
		return v, nil
	}
	// Three decimals after one to three digits teach nothing new.
	digits := bytes.TrimPrefix(cell, []byte{'-'})
	if at := len(digits) - 4; d.Mark == 0 && at > 0 && at <= 3 && digits[0] > '0' && digits[at] == d.guess {
		if v, ok := lex.ParseShort(cell, d.guess); ok {
			return v, nil
		}
	}
	if d.Mark == '.' || bytes.IndexByte(cell, '.') < 0 {
		if v, err := lex.ParseNumber(line, cell); err == nil {
			return v, nil
		}
	}
	text := numeral(cell)
	n, err := d.notationOf(line, text)
	if err != nil {
		return 0, err
	}
	simple := n.toPlain.Replace(text)
	if len(simple) < len(text) && d.grouped == nil {
		d.grouped = []byte(text)
	}
	return lex.ParseNumber(line, []byte(simple))
}

func (d *Decimals) notationOf(line int, text string) (*notation, *format.Error) {
	asPoint, asComma := pointNotation.pattern.MatchString(text), commaNotation.pattern.MatchString(text)
	switch {
	case !asPoint && !asComma:
		return nil, lex.NotNumber(line, []byte(text))
	case asPoint && (d.Mark == '.' || !strings.ContainsAny(text, ".,")):
		return &pointNotation, nil
	case asComma && d.Mark == ',':
		return &commaNotation, nil
	case d.Mark != 0 && d.reason == 0:
		return nil, format.Errorf(line, "%s is not a number with the mark that --decimal gives", lex.Quote([]byte(text)))
	case d.Mark != 0:
		return nil, format.Errorf(line, "%s has another decimal mark than line %d; use one mark throughout",
			lex.Quote([]byte(text)), d.reason)
	}
	n := &pointNotation
	if !asPoint || asComma && strings.Contains(text, ",") {
		n = &commaNotation
	}
	switch {
	case d.guess != 0 && d.guess != n.mark:
		return nil, d.ambiguous()
	case asPoint != asComma:
		d.Mark, d.reason = n.mark, line
	case d.guess == 0:
		d.guess, d.doubt, d.doubtLine = n.mark, []byte(text), line
	}
	return n, nil
}

// Learn looks ahead at a cell, so that it can settle the numbers before it.
func (d *Decimals) Learn(line int, cell []byte) {
	var fresh Decimals
	if _, err := fresh.Parse(line, cell); err == nil && d.Mark == 0 {
		d.Mark, d.reason = fresh.Mark, fresh.reason
	}
}

func (d *Decimals) ambiguous() *format.Error {
	return format.Errorf(d.doubtLine, "the mark in %s may be decimal or group thousands; give --decimal point or "+
		"--decimal comma", lex.Quote(d.doubt))
}

// Finish weighs a guess that nothing confirmed against the custom of tables with this separator.
func (d *Decimals) Finish(separator byte, b *format.Builder) *format.Error {
	if d.grouped != nil {
		b.Note("numbers such as %s were read with their thousands grouped", lex.Quote(d.grouped))
	}
	switch unsure := d.Mark == 0 && d.guess != 0; {
	case !unsure:
		if d.Mark == ',' && d.reason > 0 && separator != ';' {
			b.Note("commas were read as decimal marks, as on line %d", d.reason)
		}
	case separator == ';' && (d.guess == ',' || !d.Whole):
		b.Note("the mark in %s on line %d was read as decimal; if it groups thousands, give --decimal",
			lex.Quote(d.doubt), d.doubtLine)
	case separator == ';' || d.guess == ',':
		return d.ambiguous()
	}
	return nil
}

// Roughly reads a cell of the sample before the decimal mark is settled. It returns NaN for what is no number.
func Roughly(cell []byte) float64 {
	v, err := new(Decimals).Parse(0, cell)
	if err != nil {
		return math.NaN()
	}
	return v
}

// IsWhole reports whether v is a whole number with no minus sign.
func IsWhole(v float64) bool { return v == math.Trunc(v) && !math.Signbit(v) }

// WholeCells returns nil unless every cell is nothing but digits.
func WholeCells(row *Record) (values []int) {
	for _, cell := range row.Cells {
		n, err := strconv.ParseUint(string(cell), 10, strconv.IntSize-1)
		if err != nil {
			return nil
		}
		values = append(values, int(n))
	}
	return values
}

// Package lpfile writes linear and integer programs for other solvers.
package lpfile

import (
	"bufio"
	"io"
	"iter"
	"math"
	"strconv"
)

// Model is a program whose rows and columns are made on demand, so that its text is never held in memory. Names must
// be legal in both formats: letters, digits and underscores, starting with a letter other than e or E.
type Model struct {
	Name     string
	Comments []string
	Maximize bool
	NumRows  int
	// Row returns row i, which some column must have an entry in.
	Row func(i int) Row
	// Columns is run several times, and must yield the same each time. It may reuse a column's Entries.
	Columns iter.Seq[Column]
}

// Sense compares a row's total with its right-hand side.
type Sense int

// The senses.
const (
	Equal Sense = iota
	AtMost
	AtLeast
)

// Row is a constraint.
type Row struct {
	Name  string
	Sense Sense
	RHS   float64
}

// Column is a variable. Its bounds may be infinite.
type Column struct {
	Name         string
	Cost         float64
	Lower, Upper float64
	Integer      bool
	Entries      []Entry
}

// Entry is a column's coefficient in a row.
type Entry struct {
	Row   int
	Value float64
}

func (c *Column) binary() bool { return c.Integer && c.Lower == 0 && c.Upper == 1 }

// plain reports whether a column has the bounds that both formats assume.
func (c *Column) plain() bool { return !c.Integer && c.Lower == 0 && math.IsInf(c.Upper, 1) }

const objectiveName = "weight"

// number gives the shortest text that reads back as v.
func number(v float64) string {
	switch v {
	case 1:
		return "1"
	case -1:
		return "-1"
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

// printer keeps its first error, which also ends the passes over a model.
type printer struct {
	w   *bufio.Writer
	err error
}

func newPrinter(w io.Writer) *printer { return &printer{w: bufio.NewWriterSize(w, 1<<16)} }

func (p *printer) print(parts ...string) {
	for _, part := range parts {
		_, p.err = p.w.WriteString(part) // a bufio.Writer repeats its first error
	}
}

func (p *printer) columns(m *Model, visit func(c *Column)) {
	var c Column
	for c = range m.Columns {
		if p.err != nil {
			return
		}
		visit(&c)
	}
}

// section returns a print that puts a heading before its first use.
func (p *printer) section(heading string) func(parts ...string) {
	return func(parts ...string) {
		p.print(heading)
		p.print(parts...)
		heading = ""
	}
}

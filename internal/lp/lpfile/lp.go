package lpfile

import (
	"io"
	"math"
)

// WriteLP writes m in CPLEX LP format.
func WriteLP(w io.Writer, m *Model) error { return writeLP(w, m, 1<<22) }

// writeLP needs the model by rows, so it passes over the columns once for each band of about so many entries.
func writeLP(w io.Writer, m *Model, band int) error {
	p := newPrinter(w)
	for _, line := range m.Comments {
		p.print(`\ `, line, "\n")
	}
	if m.Maximize {
		p.print("Maximize\n")
	} else {
		p.print("Minimize\n")
	}
	p.print(" ", objectiveName, ":")
	sizes, terms := make([]int32, m.NumRows), 0
	p.columns(m, func(c *Column) {
		p.term(terms, term{c.Name, c.Cost})
		terms++
		for _, e := range c.Entries {
			sizes[e.Row]++
		}
	})
	p.print("\nSubject To\n")
	for lo, hi := 0, 0; lo < m.NumRows && p.err == nil; lo = hi {
		for entries := 0; hi < m.NumRows && entries < band; hi++ {
			entries += int(sizes[hi])
		}
		p.lpRows(m, lo, sizes[lo:hi])
	}
	bounds := p.section("Bounds\n")
	p.columns(m, func(c *Column) {
		if !c.plain() && !c.binary() {
			bounds(" ", number(c.Lower), " <= ", c.Name, " <= ", number(c.Upper), "\n")
		}
	})
	for _, binary := range []bool{true, false} {
		list := p.section(map[bool]string{true: "Binaries\n", false: "Generals\n"}[binary])
		p.columns(m, func(c *Column) {
			if c.Integer && c.binary() == binary {
				list(" ", c.Name, "\n")
			}
		})
	}
	p.print("End\n")
	return p.w.Flush()
}

type term struct {
	name  string
	value float64
}

// lpRows writes the rows from lo on that have the given sizes.
func (p *printer) lpRows(m *Model, lo int, sizes []int32) {
	rows := make([][]term, len(sizes))
	for i, size := range sizes {
		rows[i] = make([]term, 0, size)
	}
	p.columns(m, func(c *Column) {
		for _, e := range c.Entries {
			if i := e.Row - lo; i >= 0 && i < len(rows) {
				rows[i] = append(rows[i], term{c.Name, e.Value})
			}
		}
	})
	for i, terms := range rows {
		row := m.Row(lo + i)
		p.print(" ", row.Name, ":")
		for k, t := range terms {
			p.term(k, t)
		}
		p.print([...]string{Equal: " = ", AtMost: " <= ", AtLeast: " >= "}[row.Sense], number(row.RHS), "\n")
	}
}

// term writes the kth term of a sum. Some readers stop at 255 characters a line.
func (p *printer) term(k int, t term) {
	if k > 0 && k%4 == 0 {
		p.print("\n  ")
	}
	if t.value < 0 {
		p.print(" - ")
	} else {
		p.print(" + ")
	}
	if v := math.Abs(t.value); v != 1 {
		p.print(number(v), " ")
	}
	p.print(t.name)
}

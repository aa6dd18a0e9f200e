package lpfile

import (
	"io"
	"math"
)

// WriteMPS writes m in free MPS format.
func WriteMPS(w io.Writer, m *Model) error {
	p := newPrinter(w)
	for _, line := range m.Comments {
		p.print("* ", line, "\n")
	}
	p.print("NAME ", m.Name, "\n")
	if m.Maximize {
		p.print("OBJSENSE\n    MAX\n")
	}
	p.print("ROWS\n N ", objectiveName, "\n")
	for i := range m.NumRows {
		row := m.Row(i)
		p.print([...]string{Equal: " E ", AtMost: " L ", AtLeast: " G "}[row.Sense], row.Name, "\n")
	}
	p.mpsColumns(m)
	p.print("RHS\n")
	for i := range m.NumRows {
		if row := m.Row(i); row.RHS != 0 {
			p.print("    RHS ", row.Name, " ", number(row.RHS), "\n")
		}
	}
	p.mpsBounds(m)
	p.print("ENDATA\n")
	return p.w.Flush()
}

func (p *printer) mpsColumns(m *Model) {
	p.print("COLUMNS\n")
	marked := false
	mark := func(integer bool) {
		if integer && !marked {
			p.print("    MARKER 'MARKER' 'INTORG'\n")
		} else if marked && !integer {
			p.print("    MARKER 'MARKER' 'INTEND'\n")
		}
		marked = integer
	}
	p.columns(m, func(c *Column) {
		mark(c.Integer)
		p.print("    ", c.Name, " ", objectiveName, " ", number(c.Cost))
		for i, e := range c.Entries {
			if i%2 == 1 { // a line holds two entries
				p.print("\n    ", c.Name)
			}
			p.print(" ", m.Row(e.Row).Name, " ", number(e.Value))
		}
		p.print("\n")
	})
	mark(false)
}

// mpsBounds states both bounds or neither, since readers differ on the defaults of integer columns.
func (p *printer) mpsBounds(m *Model) {
	put := p.section("BOUNDS\n")
	p.columns(m, func(c *Column) {
		bound := func(finite, infinite string, v float64) {
			if math.IsInf(v, 0) {
				put(infinite, c.Name, "\n")
			} else {
				put(finite, c.Name, " ", number(v), "\n")
			}
		}
		if c.binary() {
			put(" BV BOUND ", c.Name, "\n")
		} else if !c.plain() {
			bound(" LO BOUND ", " MI BOUND ", c.Lower)
			bound(" UP BOUND ", " PL BOUND ", c.Upper)
		}
	})
}

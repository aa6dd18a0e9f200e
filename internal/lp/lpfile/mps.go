package lpfile

import (
	"io"
	"math"
)

// NegatedObjective says how an MPS file holds a maximum. OBJSENSE would not do: CBC ignores it, and GLPK refuses it.
const NegatedObjective = "MPS has no common way to maximize, so the costs are negated: the maximum is minus the optimum"

// WriteMPS writes m in free MPS format.
func WriteMPS(w io.Writer, m *Model) error {
	p := newPrinter(w)
	for _, line := range m.Comments {
		p.print("* ", line, "\n")
	}
	objective, sign := objectiveName, 1.0
	if m.Maximize {
		objective, sign = "minus_"+objectiveName, -1
		p.print("* ", NegatedObjective, ".\n")
	}
	p.print("NAME ", m.Name, "\n")
	p.print("ROWS\n N ", objective, "\n")
	for i := range m.NumRows {
		row := m.Row(i)
		p.print([...]string{Equal: " E ", AtMost: " L ", AtLeast: " G "}[row.Sense], row.Name, "\n")
	}
	p.mpsColumns(m, objective, sign)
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

func (p *printer) mpsColumns(m *Model, objective string, sign float64) {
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
		p.print("    ", c.Name, " ", objective, " ", number(sign*c.Cost))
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

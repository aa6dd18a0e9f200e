package input

import (
	"math"

	"github.com/spf13/pflag"
)

// mostPoints is all that the solver takes: it indexes six half-edges a point with an int32.
const mostPoints = math.MaxInt32 / 6

// Options tunes reading. The zero value suits most inputs.
type Options struct {
	// MaxPoints is the most rows to store; more give a [*TooManyError]. 0 means all that the solver takes.
	MaxPoints int
	// Columns picks the columns of a table as "x,y" or "x,y,z": names in any letter case, or positions from 1.
	Columns string
	// Decimal is the decimal mark of a table: "point", "comma", or empty to detect it.
	Decimal string
}

// Declare adds a flag for each option that settles how an input is read.
func (o *Options) Declare(flags *pflag.FlagSet) {
	flags.StringVar(&o.Columns, "columns", o.Columns,
		"a table's `x,y[,z]` columns, by name or by position from 1 (default: detect)")
	flags.StringVar(&o.Decimal, "decimal", o.Decimal, "a table's decimal `mark`: point or comma (default: detect)")
}

func (o *Options) maxPoints() int {
	if o.MaxPoints <= 0 {
		return mostPoints
	}
	return min(o.MaxPoints, mostPoints)
}

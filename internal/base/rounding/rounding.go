// Package rounding names the margins by which a test in floats stays on its safe side. All but the last two are
// relative.
package rounding

const (
	// Unit is the most that one rounding loses.
	Unit = 0x1p-53

	// Cross covers l - r, where each is a product of two differences, as a part of |l|. Each has three roundings, and
	// where the sign is in doubt they are about equal, which makes 6 units.
	Cross = 16 * Unit
	// Squares covers the comparison of two squared distances. Each has four units, and the comparison adds two.
	Squares = 32 * Unit
	// Cost covers a compensated sum of distances of one sign. A distance has four units, a perimeter two more and the
	// sum one, which leaves nine for the line that uses it.
	Cost = 16 * Unit
	// Weight covers the difference of two such sums.
	Weight = 2 * Cost
	// Formula covers any formula of some dozen steps in which nothing cancels. It is hundreds of times their error, and
	// still too small to weaken a rule.
	Formula = 8192 * Unit
	// Radius covers a search's radius, and the distances that are held against it, which both come from such formulas.
	// It also covers a plain sum of a million terms.
	Radius = 1024 * Formula
	// Single covers a conversion to float32, which loses half as much.
	Single = 0x1p-23

	// Underflow exceeds all that a few subnormal results can lose, which is 2^-1075 each.
	Underflow = 0x1p-1000
	// Negligible is a squared distance above which a product that has underflowed is far below a unit of it.
	Negligible = 0x1p-900
)

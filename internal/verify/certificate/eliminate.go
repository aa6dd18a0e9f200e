package certificate

import (
	"maps"
	"math/big"
	"slices"
)

// eliminationWork caps the machine words that elimination may produce, and so its memory, whatever a file holds.
const eliminationWork = 1 << 21

// eliminate solves the rows, which it consumes, by sparse Gaussian elimination. An unknown that they leave free keeps
// its value, and a row that contradicts the others is ignored. It returns false if the work runs out.
func eliminate(rows []equation, values []*big.Rat) bool {
	type pivot struct {
		equation
		unknown int
	}
	var pivots []pivot
	work := 0
	for {
		rows = slices.DeleteFunc(rows, func(r equation) bool { return len(r.terms) == 0 })
		if len(rows) == 0 {
			break
		}
		// The shortest row causes the least fill.
		shortest := slices.MinFunc(rows, func(r, s equation) int { return len(r.terms) - len(s.terms) })
		p := pivot{
			equation{maps.Clone(shortest.terms), new(big.Rat).Set(shortest.total)},
			slices.Min(slices.Collect(maps.Keys(shortest.terms))),
		}
		clear(shortest.terms)
		pivots = append(pivots, p)
		for _, r := range rows {
			if a := r.terms[p.unknown]; a != nil {
				work += r.subtract(new(big.Rat).Quo(a, p.terms[p.unknown]), p.equation)
			}
			if work > eliminationWork {
				return false
			}
		}
	}
	for _, p := range slices.Backward(pivots) {
		step := p.residual(values)
		values[p.unknown] = step.Add(values[p.unknown], step.Quo(step, p.terms[p.unknown]))
		if work += words(step); work > eliminationWork {
			return false
		}
	}
	return true
}

// subtract takes a multiple of another equation from r, and returns the words that it produced.
func (r equation) subtract(factor *big.Rat, other equation) (work int) {
	r.total.Sub(r.total, new(big.Rat).Mul(factor, other.total))
	for j, a := range other.terms {
		term := new(big.Rat).Mul(factor, a)
		if term.Neg(term); r.terms[j] != nil {
			term.Add(term, r.terms[j])
		}
		if r.terms[j] = term; term.Sign() == 0 {
			delete(r.terms, j)
		}
		work += words(term)
	}
	return work
}

func words(x *big.Rat) int { return 2 + (x.Num().BitLen()+x.Denom().BitLen())/64 }

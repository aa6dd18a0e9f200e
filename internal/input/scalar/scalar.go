// Package scalar decodes the numbers of the binary formats that declare their own types.
package scalar

import (
	"encoding/binary"
	"math"
)

// A Type is a way to store a number, in NumPy's terms.
type Type struct {
	Kind byte // 'f', 'i' or 'u'
	Size int  // in bytes
	Big  bool // the most significant byte comes first
}

// Valid reports whether Value can decode the type.
func (t Type) Valid() bool {
	whole := t.Kind == 'i' || t.Kind == 'u'
	return whole && t.Size == 1 || (whole || t.Kind == 'f') && (t.Size == 2 || t.Size == 4 || t.Size == 8)
}

// Value returns the float64 nearest to the number at the start of data.
func (t Type) Value(data []byte) float64 {
	var word [8]byte
	copy(word[:], data[:t.Size])
	spare := 64 - 8*t.Size
	bits := binary.LittleEndian.Uint64(word[:])
	if t.Big {
		bits = binary.BigEndian.Uint64(word[:]) >> spare
	}
	switch {
	case t.Kind == 'u':
		return float64(bits)
	case t.Kind == 'i':
		return float64(int64(bits<<spare) >> spare)
	case t.Size == 8:
		return math.Float64frombits(bits)
	case t.Size == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return half(bits)
}

// half decodes a sign, five bits of exponent and ten of fraction.
func half(bits uint64) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}

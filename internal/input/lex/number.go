package lex

import (
	"bytes"
	"math"
	"math/bits"
	"strconv"
	"strings"

	"github.com/mwtcg/mwtcg/internal/input/format"
)

// MaxNumber is the most bytes in a number; the largest float64 has 309 digits.
const MaxNumber = 512

// ParseNumber returns the float64 nearest to a finite decimal number.
func ParseNumber(line int, text []byte) (float64, *format.Error) {
	if v, ok := ParseShort(text, '.'); ok {
		return v, nil
	}
	if len(text) > MaxNumber {
		return 0, format.Errorf(line, "%s is not a number of at most %d characters", Quote(text), MaxNumber)
	}
	if len(bytes.TrimLeft(text, "0123456789.+-eE")) > 0 { // strconv also takes hexadecimal, underscores, NaN and Inf
		return 0, NotNumber(line, text)
	}
	v, err := strconv.ParseFloat(string(text), 64)
	switch {
	case err == nil:
		return v, nil
	case v != 0:
		return 0, format.Errorf(line, "%s is too large for a 64-bit float", Quote(text))
	}
	return 0, NotNumber(line, text)
}

var powersOfTen = [...]uint64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
}

// ParseShort serves the numbers that are a 64-bit integer over a 64-bit power of ten, which is nearly all that programs
// write. With a mark of 0 it serves only those that have no decimal mark.
func ParseShort(text []byte, mark byte) (v float64, ok bool) {
	v, rest, ok := ScanShort(text, mark)
	return v, ok && len(rest) == 0 && len(text) <= MaxNumber
}

// ScanShort is ParseShort for the start of a text.
func ScanShort(text []byte, mark byte) (v float64, rest []byte, ok bool) {
	sign := 1.0
	if len(text) > 0 && text[0] == '-' {
		sign, text = -1, text[1:]
	}
	digits, rest := scanDigits(0, text)
	if len(rest) == len(text) {
		return 0, nil, false
	}
	decimals := 0
	if len(rest) > 1 && rest[0] == mark && mark != 0 && IsDigit(rest[1]) {
		text = rest[1:]
		digits, rest = scanDigits(digits, text)
		decimals = len(text) - len(rest)
	}
	if len(rest) > 1 && (rest[0] == 'e' || rest[0] == 'E') {
		text = rest[1:]
		step := -1
		switch text[0] {
		case '-':
			step, text = 1, text[1:]
		case '+':
			text = text[1:]
		}
		var exponent uint64
		if exponent, rest = scanDigits(0, text); len(rest) == len(text) || exponent > MaxNumber {
			return 0, nil, false
		}
		decimals += step * int(exponent)
	}
	if decimals < 0 || decimals >= len(powersOfTen) {
		return 0, nil, false
	}
	return sign * divide(digits, powersOfTen[decimals]), rest, true
}

// scanDigits appends the leading digits of text to n, and stops before n could overflow.
func scanDigits(n uint64, text []byte) (_ uint64, rest []byte) {
	for i, c := range text {
		if c -= '0'; c > 9 || n >= 1e18 {
			return n, text[i:]
		}
		n = 10*n + uint64(c)
	}
	return n, nil
}

// divide returns the float64 nearest to n/d, for a power of ten d.
func divide(n, d uint64) float64 {
	if n < 1<<53 {
		return float64(int64(n)) / float64(d) // both are exact, so this rounds once
	}
	// The quotient gets 63 or 64 bits. The last stands for any remainder, so that no false tie is rounded.
	up, down := bits.LeadingZeros64(n), bits.LeadingZeros64(d)
	n, d = n<<up, d<<down
	q, remainder := bits.Div64(n>>1, n<<63, d)
	const bias = 1023
	return float64(q|min(remainder, 1)) * math.Float64frombits(uint64(bias+down-up-63)<<52)
}

// IsDigit accepts the digits of ASCII.
func IsDigit(c byte) bool { return '0' <= c && c <= '9' }

// IsLetter accepts the letters of ASCII.
func IsLetter(c byte) bool { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' }

// NotNumber refuses text that stands where a number should.
func NotNumber(line int, text []byte) *format.Error {
	switch strings.ToLower(string(bytes.TrimLeft(text, "+-"))) {
	case "nan", "inf", "infinity":
		return format.Errorf(line, "%s is not a finite number", Quote(text))
	}
	return format.Errorf(line, "%s is not a number", Quote(text))
}

package input

import (
	"bytes"
	"strconv"
	"strings"
)

// parseNumber returns the float64 nearest to a finite decimal number.
func parseNumber(line int, text []byte) (float64, *Error) {
	if v, ok := parseShort(text); ok {
		return v, nil
	}
	if len(text) > maxNumber {
		return 0, errorAt(line, "%s is not a number of at most %d characters", quote(text), maxNumber)
	}
	// strconv also takes hexadecimal, underscores, NaN and Inf.
	for _, c := range text {
		if !isNumeric(c) {
			return 0, notNumber(line, text)
		}
	}
	v, err := strconv.ParseFloat(string(text), 64)
	switch {
	case err == nil:
		return v, nil
	case v != 0:
		return 0, errorAt(line, "%s is too large for a 64-bit float", quote(text))
	}
	return 0, notNumber(line, text)
}

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14}

// parseShort serves up to 15 characters without an exponent. Their digits and the power of ten are both exact in a
// float64, so one division rounds correctly.
func parseShort(text []byte) (v float64, ok bool) {
	sign := 1.0
	if len(text) > 0 && text[0] == '-' {
		sign, text = -1, text[1:]
	}
	if len(text) == 0 || len(text) > len(powersOfTen) {
		return 0, false
	}
	digits, decimals := int64(0), 0
	for i, c := range text {
		switch {
		case isDigit(c):
			digits = 10*digits + int64(c-'0')
		case c == '.' && decimals == 0 && i+1 < len(text):
			decimals = len(text) - 1 - i
		default:
			return 0, false
		}
	}
	return sign * float64(digits) / powersOfTen[decimals], true
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isLetter(c byte) bool { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' }

func isNumeric(c byte) bool {
	return isDigit(c) || c == '.' || c == '-' || c == '+' || c == 'e' || c == 'E'
}

func notNumber(line int, text []byte) *Error {
	switch strings.ToLower(string(bytes.TrimLeft(text, "+-"))) {
	case "nan", "inf", "infinity":
		return errorAt(line, "%s is not a finite number", quote(text))
	}
	if bytes.ContainsAny(text, ",;") {
		return errorAt(line, "%s is not a number; put spaces or tabs between columns and a point before decimals",
			quote(text))
	}
	return errorAt(line, "%s is not a number", quote(text))
}

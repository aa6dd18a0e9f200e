package output

import (
	"math"
	"strconv"
)

// AppendNumber appends the shortest decimal that reads back as the finite number v, to the bit.
func AppendNumber(buf []byte, v float64) []byte {
	switch abs := math.Abs(v); {
	case v == 0 && math.Signbit(v):
		return append(buf, "-0.0"...) // many JSON readers take -0 for an integer, and lose its sign
	case abs >= 1<<53 || abs < 1e-6 && v != 0:
		return strconv.AppendFloat(buf, v, 'e', -1, 64)
	case v == math.Trunc(v):
		return strconv.AppendInt(buf, int64(v), 10)
	}
	return strconv.AppendFloat(buf, v, 'f', -1, 64)
}

func appendNumbers(buf []byte, separator byte, values ...float64) []byte {
	for i, v := range values {
		if i > 0 {
			buf = append(buf, separator)
		}
		buf = AppendNumber(buf, v)
	}
	return buf
}

func appendIndices(buf []byte, separator byte, indices ...int32) []byte {
	for i, index := range indices {
		if i > 0 {
			buf = append(buf, separator)
		}
		buf = strconv.AppendInt(buf, int64(index), 10)
	}
	return buf
}

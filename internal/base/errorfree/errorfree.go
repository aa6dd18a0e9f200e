// Package errorfree has the error-free transformations of floats, which are exact but for overflow and underflow.
package errorfree

import "math"

// TwoSum returns x+y rounded, and what the rounding lost.
func TwoSum(x, y float64) (sum, lost float64) {
	sum = x + y
	z := sum - x
	return sum, (x - (sum - z)) + (y - z)
}

// TwoProduct returns x*y rounded, and what the rounding lost.
func TwoProduct(x, y float64) (product, lost float64) {
	product = float64(x * y) // the conversion forbids fusing
	return product, math.FMA(x, y, -product)
}

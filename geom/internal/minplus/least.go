package minplus

// leastPortable returns the least row[k] + the column's cost at k, and the first k that attains it if it is finite.
func leastPortable(row []float64, first []int32, column [][lanes]float64) (best float64, at int32) {
	best, column = infinity, column[:len(first)]
	for b, k := range first {
		legs := (*[lanes]float64)(row[k:])
		for lane, cost := range &column[b] {
			if v := legs[lane] + cost; v < best {
				best, at = v, k+int32(lane)
			}
		}
	}
	return best, at
}

package highs

import (
	"cmp"
	"slices"
)

// lastMentions returns where each column is last named, in order of column: HiGHS refuses a set with repeats.
func lastMentions(columns []int32) []int {
	at := make([]int, len(columns))
	for k := range at {
		at[k] = k
	}
	slices.SortFunc(at, func(a, b int) int { return cmp.Or(cmp.Compare(columns[a], columns[b]), b-a) })
	return slices.CompactFunc(at, func(a, b int) bool { return columns[a] == columns[b] })
}

func pick[T any](values []T, at []int) []T {
	picked := make([]T, len(at))
	for k, i := range at {
		picked[k] = values[i]
	}
	return picked
}

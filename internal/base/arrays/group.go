package arrays

// Group sorts values under keys from 0 to n-1, and returns what finds those of a key. It runs each twice.
func Group(n int32, each func(add func(key, value int32))) func(key int32) []int32 {
	start := make([]int32, n+2)
	each(func(key, _ int32) { start[key+2]++ })
	for key := range n {
		start[key+2] += start[key+1]
	}
	values := make([]int32, start[n+1])
	each(func(key, value int32) {
		values[start[key+1]] = value
		start[key+1]++
	})
	return func(key int32) []int32 { return values[start[key]:start[key+1]] }
}

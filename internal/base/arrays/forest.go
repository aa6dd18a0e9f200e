package arrays

// Forest holds disjoint sets, as the parent of each member.
type Forest []int32

// Add adds a set of one, and returns its member.
func (f *Forest) Add() int32 {
	*f = append(*f, int32(len(*f)))
	return int32(len(*f) - 1)
}

// Root returns the member that stands for the set of v.
func (f Forest) Root(v int32) int32 {
	for ; f[v] != v; v = f[v] {
		f[v] = f[f[v]]
	}
	return v
}

// Unite joins two sets under the lesser root, and reports whether they were apart.
func (f Forest) Unite(a, b int32) bool {
	a, b = f.Root(a), f.Root(b)
	f[max(a, b)] = min(a, b)
	return a != b
}

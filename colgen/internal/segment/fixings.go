package segment

import "github.com/mwtcg/mwtcg/internal/base/arrays"

// value is what is decided about a segment.
type value uint8

const (
	free value = iota
	dropped
	taken
)

func (v value) bounds() (lower, upper float64) {
	switch v {
	case dropped:
		return 0, 0
	case taken:
		return 1, 1
	}
	return 0, 1
}

// fixings are the decisions on the way to a node. No free segment crosses a taken one.
type fixings struct {
	graph  graph
	values []value
	trail  []int32
}

// set decides a segment, and reports false if it is already decided the other way.
func (f *fixings) set(j int32, v value) bool {
	if f.values[j] != free {
		return f.values[j] == v
	}
	f.values[j], f.trail = v, append(f.trail, j)
	if v == taken {
		for i := range f.graph[j].All {
			f.set(i, dropped)
		}
	}
	return true
}

// undo returns to where the trail was so long.
func (f *fixings) undo(length int) {
	for _, j := range f.trail[length:] {
		f.values[j] = free
	}
	f.trail = f.trail[:length]
}

func (f *fixings) complete() bool { return len(f.trail) == len(f.values) }

func (f *fixings) with(v value) arrays.Bitset {
	set := arrays.NewBitset(len(f.values))
	for j, has := range f.values {
		if has == v {
			set.Add(int32(j))
		}
	}
	return set
}

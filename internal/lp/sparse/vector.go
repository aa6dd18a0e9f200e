package sparse

// Tiny is the magnitude up to which a computed number is taken for a cancellation.
const Tiny = 1e-14

// cancelled stands for a zero whose index is listed, so that it is not listed twice.
const cancelled = 1e-100

// Vector is a dense array with a list of where it is not zero.
type Vector struct {
	Value []float64
	Index []int32
}

// Reset makes v a zero vector of size n.
func (v *Vector) Reset(n int) {
	v.Value = Zeroed(v.Value, n)
	v.Index = v.Index[:0]
}

// Clear makes v zero in time proportional to its nonzeros.
func (v *Vector) Clear() {
	if len(v.Index) > len(v.Value)/8 {
		clear(v.Value)
	} else {
		for _, i := range v.Index {
			v.Value[i] = 0
		}
	}
	v.Index = v.Index[:0]
}

// Add adds delta to element i.
func (v *Vector) Add(i int32, delta float64) {
	x := v.Value[i]
	if x == 0 {
		v.Index = append(v.Index, i)
	}
	if x += delta; x == 0 {
		x = cancelled
	}
	v.Value[i] = x
}

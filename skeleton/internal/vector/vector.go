// Package vector has what the AVX2 kernels share.
package vector

// Lanes is how many 32-bit numbers a kernel takes at once. It may read so many beyond the end of a list.
const Lanes = 8

// Pack gives, for each set of lanes, the lanes to take so that those come first.
func Pack() (pack [1 << Lanes][Lanes]int32) {
	for set := range pack {
		n := 0
		for lane := range int32(Lanes) {
			if set>>lane&1 != 0 {
				pack[set][n] = lane
				n++
			}
		}
	}
	return pack
}

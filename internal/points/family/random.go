package family

import (
	"encoding/binary"
	"math"
	"math/bits"
	"math/rand/v2"
)

// random turns the words of ChaCha8, whose output is specified, into the distributions that the families need.
type random struct{ *rand.ChaCha8 }

func newRandom(seed uint64) *random {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	return &random{rand.NewChaCha8(key)}
}

// below returns an integer in [0, n), with a bias under n/2^64.
func (r *random) below(n int) int {
	hi, _ := bits.Mul64(r.Uint64(), uint64(n))
	return int(hi)
}

// within returns a number in [-limit, limit).
func (r *random) within(limit float64) float64 {
	return float64(float64(int64(r.Uint64())>>11) * 0x1p-52 * limit)
}

// gaussians returns two independent normal numbers, by Marsaglia's polar method.
func (r *random) gaussians(sigma float64) (x, y float64) {
	for {
		x, y = r.within(1), r.within(1)
		if s := float64(x*x) + float64(y*y); s > 0 && s < 1 {
			scale := sigma * math.Sqrt(-2*log(s)/s)
			return float64(x * scale), float64(y * scale)
		}
	}
}

// mix scrambles a word with the finaliser of SplitMix64.
func mix(v uint64) uint64 {
	v = (v ^ v>>30) * 0xbf58476d1ce4e5b9
	v = (v ^ v>>27) * 0x94d049bb133111eb
	return v ^ v>>31
}

package store

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"hash"
	"math"
)

// Key digests numbers into a name. A stored thing is named after all that it was computed from, so it is never taken
// for another. The zero value is ready.
type Key struct {
	hash   hash.Hash
	buffer []byte
}

// Int adds an integer.
func (k *Key) Int(v int) { k.add(uint64(v)) }

// Ints adds a list of integers, and its length.
func (k *Key) Ints(list []int32) {
	k.Int(len(list))
	for _, v := range list {
		k.Int(int(v))
	}
}

// Float adds a float, to the bit.
func (k *Key) Float(v float64) { k.add(math.Float64bits(v)) }

func (k *Key) add(v uint64) {
	if k.buffer = binary.LittleEndian.AppendUint64(k.buffer, v); len(k.buffer) >= 1<<12 {
		k.flush()
	}
}

func (k *Key) flush() {
	if k.hash == nil {
		k.hash = sha256.New()
	}
	k.hash.Write(k.buffer)
	k.buffer = k.buffer[:0]
}

// Name returns 32 hexadecimal digits.
func (k *Key) Name() string {
	k.flush()
	return hex.EncodeToString(k.hash.Sum(nil)[:16])
}

package store

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"

	"github.com/klauspost/compress/zstd"
)

// A shard is the magic, a version byte, the CRC-32C of the rest in little-endian order, and one zstd frame. The frame
// holds varints: the number of columns, and for each its length and then the zigzag difference of each value from
// the one before.
const (
	magic      = "MWTS"
	version    = 1
	headerSize = len(magic) + 1 + 4

	maxColumns = 64
	// maxFrame is the most memory that is set aside on a header's word. A larger frame must show its bytes.
	maxFrame = 1 << 30
)

// ErrDamaged reports a shard that is not as it was written.
var ErrDamaged = errors.New("damaged shard")

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// Block is the content of a shard: columns of integers, which pack best if neighbours are close. It keeps its memory
// between uses, and serves one goroutine at a time.
type Block struct {
	Columns [][]int32

	raw, packed []byte
}

// Reset empties the block and gives it n columns.
func (b *Block) Reset(n int) {
	b.Columns = slices.Grow(b.Columns[:0], n)[:n]
	for i := range b.Columns {
		b.Columns[i] = b.Columns[i][:0]
	}
}

// pack returns the block as a shard.
func (s *Space) pack(b *Block) []byte {
	raw := binary.AppendUvarint(b.raw[:0], uint64(len(b.Columns)))
	for _, column := range b.Columns {
		raw = binary.AppendUvarint(raw, uint64(len(column)))
		last := int32(0)
		for _, v := range column {
			raw = binary.AppendVarint(raw, int64(v-last))
			last = v
		}
	}
	b.raw = raw
	b.packed = s.encoder.EncodeAll(raw, append(append(b.packed[:0], magic...), version, 0, 0, 0, 0))
	binary.LittleEndian.PutUint32(b.packed[headerSize-4:], crc32.Checksum(b.packed[headerSize:], castagnoli))
	return slices.Clone(b.packed)
}

func checkShard(shard []byte) error {
	switch {
	case len(shard) < headerSize || string(shard[:len(magic)]) != magic:
		return fmt.Errorf("%w: no header", ErrDamaged)
	case shard[len(magic)] != version:
		return fmt.Errorf("%w: version %d, not %d", ErrDamaged, shard[len(magic)], version)
	case binary.LittleEndian.Uint32(shard[headerSize-4:]) != crc32.Checksum(shard[headerSize:], castagnoli):
		return fmt.Errorf("%w: wrong checksum", ErrDamaged)
	}
	return nil
}

func (s *Space) unpack(shard []byte, b *Block) (err error) {
	if err := checkShard(shard); err != nil {
		return err
	}
	b.raw, err = s.decoder.DecodeAll(shard[headerSize:], b.raw[:0])
	if errors.Is(err, zstd.ErrDecoderSizeExceeded) {
		b.raw, err = stream(shard[headerSize:])
	}
	if err != nil {
		return fmt.Errorf("%w: %w", ErrDamaged, err)
	}
	if !b.parse(b.raw) {
		return fmt.Errorf("%w: malformed columns", ErrDamaged)
	}
	return nil
}

func stream(frame []byte) ([]byte, error) {
	r, err := zstd.NewReader(bytes.NewReader(frame), zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxFrame))
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return io.ReadAll(r)
}

func (b *Block) parse(raw []byte) bool {
	columns, at := binary.Uvarint(raw)
	if at <= 0 || columns > maxColumns {
		return false
	}
	b.Reset(int(columns))
	for i := range b.Columns {
		length, n := binary.Uvarint(raw[at:])
		if at += n; n <= 0 || length > uint64(len(raw)-at) {
			return false
		}
		column := slices.Grow(b.Columns[i], int(length))[:length]
		last := int32(0)
		for k := range column {
			var zigzag uint64
			if at < len(raw) && raw[at] < 0x80 {
				zigzag, n = uint64(raw[at]), 1
			} else if zigzag, n = binary.Uvarint(raw[at:]); n <= 0 {
				return false
			}
			at += n
			last += int32(zigzag>>1) ^ -int32(zigzag&1)
			column[k] = last
		}
		b.Columns[i] = column
	}
	return at == len(raw)
}

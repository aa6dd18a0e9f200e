// Package store keeps blocks of integers as delta-coded zstd shards, versioned and checksummed. Shards stay in memory
// while they fit a budget, and go to disk after that.
package store

import (
	"errors"
	"fmt"
	"io"
	"os"
	"sync/atomic"

	"github.com/klauspost/compress/zstd"
)

// Space is a memory budget and a folder, shared by any number of lists. It is safe for concurrent use.
type Space struct {
	dir     string
	free    atomic.Int64
	written atomic.Int64
	encoder *zstd.Encoder
	decoder *zstd.Decoder
}

// NewSpace returns a space that holds up to memory bytes of shards, and lets that many workers pack or read at once.
// The rest go under dir, which is made when first needed; "" means the system's temporary folder.
func NewSpace(dir string, memory int64, workers int) (*Space, error) {
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(workers),
		zstd.WithWindowSize(1<<17), zstd.WithEncoderCRC(false), zstd.WithAllLitEntropyCompression(true))
	if err != nil {
		return nil, err
	}
	decoder, err := zstd.NewReader(nil, zstd.WithDecoderConcurrency(workers), zstd.WithDecoderMaxMemory(maxFrame))
	if err != nil {
		return nil, err
	}
	s := &Space{dir: dir, encoder: encoder, decoder: decoder}
	s.free.Store(memory)
	return s, nil
}

// Written returns how many bytes have gone to disk.
func (s *Space) Written() int64 { return s.written.Load() }

// Close frees the space, once its lists are closed.
func (s *Space) Close() { s.decoder.Close() }

// List is a sequence of shards. Reads may run at once, but not beside Append or Close.
type List struct {
	space  *Space
	shards []location
	held   int64

	file     *os.File
	fileSize int64
	unlinked bool
}

type location struct {
	shard  []byte // nil if it is in the file
	offset int64
	size   int
}

// NewList returns an empty list.
func (s *Space) NewList() *List { return &List{space: s} }

// Len returns the number of shards.
func (l *List) Len() int { return len(l.shards) }

// Append takes over a shard from [Space.Pack].
func (l *List) Append(shard []byte) error {
	size := int64(len(shard))
	if l.space.free.Add(-size) >= 0 {
		l.shards, l.held = append(l.shards, location{shard: shard}), l.held+size
		return nil
	}
	l.space.free.Add(size)
	if err := l.spill(shard); err != nil {
		return fmt.Errorf("cannot keep candidates on disk: %w", err)
	}
	l.shards = append(l.shards, location{offset: l.fileSize, size: len(shard)})
	l.fileSize += size
	l.space.written.Add(size)
	return nil
}

func (l *List) spill(shard []byte) (err error) {
	if l.file == nil {
		if l.space.dir != "" {
			if err := os.MkdirAll(l.space.dir, 0o750); err != nil {
				return err
			}
		}
		if l.file, err = os.CreateTemp(l.space.dir, "mwtcg-*.shards"); err != nil {
			return err
		}
		// Where an open file can lose its name, not even a killed process leaves it behind.
		l.unlinked = os.Remove(l.file.Name()) == nil
	}
	_, err = l.file.WriteAt(shard, l.fileSize)
	return err
}

// Read unpacks the i-th shard into b.
func (l *List) Read(i int, b *Block) error {
	at := l.shards[i]
	if at.shard != nil {
		return l.space.unpack(at.shard, b)
	}
	b.packed = append(b.packed[:0], make([]byte, at.size)...)
	if _, err := l.file.ReadAt(b.packed, at.offset); errors.Is(err, io.EOF) {
		return fmt.Errorf("%w: cut short", ErrDamaged)
	} else if err != nil {
		return err
	}
	return l.space.unpack(b.packed, b)
}

// Close gives back the list's memory and removes its file.
func (l *List) Close() error {
	l.space.free.Add(l.held)
	file, unlinked := l.file, l.unlinked
	*l = List{space: l.space}
	if file == nil {
		return nil
	}
	if err := file.Close(); unlinked {
		return err
	}
	return os.Remove(file.Name())
}

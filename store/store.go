// Package store keeps blocks of integers as delta-coded zstd shards, versioned and checksummed. Shards stay in memory
// while they fit a budget, and go to disk after that. A work folder keeps them from one run to the next.
package store

import (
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
// The rest go to temporary files in dir; "" means the system's folder for them.
func NewSpace(dir string, memory int64, workers int) (*Space, error) {
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(workers),
		zstd.WithWindowSize(1<<17), zstd.WithLowerEncoderMem(true),
		zstd.WithEncoderCRC(false), zstd.WithAllLitEntropyCompression(true))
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

package store

import (
	"encoding/binary"
	"errors"
	"io"
	"os"
	"path/filepath"
)

// OpenList returns the list of that name with what is sound of it, or a new one. It must be closed.
//
// Deprecated: candidates are listed again on resuming, so they go to temporary lists.
func (f *Folder) OpenList(name string) (*List, error) {
	return f.space.openList(filepath.Join(f.dir, name))
}

// openList returns the sound shards at the start of a file, as a list that goes on there.
func (s *Space) openList(path string) (*List, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	l := &List{space: s, file: file, durable: true}
	end, err := file.Seek(0, io.SeekEnd)
	for length := [lengthSize]byte{}; err == nil && l.fileSize+lengthSize < end; {
		_, err = file.ReadAt(length[:], l.fileSize)
		size := int64(binary.LittleEndian.Uint32(length[:]))
		if size < int64(headerSize) || size > min(maxListed, end-l.fileSize-lengthSize) {
			break
		}
		l.place(int(size))
	}
	if err == nil {
		err = l.Repair()
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return l, nil
}

// maxListed keeps a damaged length from costing much memory. A longer shard is simply made again.
const maxListed = 8 << 20

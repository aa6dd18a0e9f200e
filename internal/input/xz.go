package input

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"

	"github.com/ulikunitz/xz"
)

const xzMagic = "\xfd7zXZ\x00"

var errWindow = errors.New("the window is too large")

// openXZ refuses a dictionary of more than window bytes, which the decoder would allocate unasked.
func openXZ(packed *bufio.Reader, window int) (io.Reader, error) {
	const streamHeader, longestBlockHeader = 12, 1024
	if head, _ := packed.Peek(streamHeader + longestBlockHeader); len(head) > streamHeader+2 &&
		xzDictionary(head[streamHeader:]) > uint64(window) {
		return nil, errWindow
	}
	return xz.ReaderConfig{DictCap: 1 << 12}.NewReader(&xzEnd{r: packed})
}

// xzDictionary returns the size that a block's header asks for, or 0 if it does not parse.
func xzDictionary(block []byte) uint64 {
	flags, rest := block[1], block[2:]
	for _, stated := range []byte{flags & 0x40, flags & 0x80} { // the two sizes of the block
		if _, n := binary.Uvarint(rest); stated != 0 && n > 0 {
			rest = rest[n:]
		}
	}
	const lzma2 = 0x21
	if block[0] == 0 || len(rest) < 3 || rest[0] != lzma2 || rest[2] > 40 {
		return 0
	}
	return uint64(2|rest[2]&1) << (rest[2]/2 + 11)
}

// xzEnd fails unless the stream ends with a footer, since the decoder takes a cut between blocks for the end.
type xzEnd struct {
	r    io.Reader
	last [2]byte // that are not padding
}

func (x *xzEnd) Read(p []byte) (int, error) {
	n, err := x.r.Read(p)
	for _, c := range p[:n] {
		if c != 0 {
			x.last = [2]byte{x.last[1], c}
		}
	}
	if err == io.EOF && string(x.last[:]) != "YZ" {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

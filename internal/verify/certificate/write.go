package certificate

import (
	"encoding/binary"
	"errors"
	"io"

	"github.com/klauspost/compress/zstd"
)

// The file is a zstd stream of: magic, version, header, points, triangles, solution, duals. All is little-endian.
const (
	magic        = "mwtcg certificate\n"
	version      = 1
	flagMaximize = 1
)

type header struct {
	Flags                       uint32
	Points, Triangles, Solution uint32
	Bound                       float64
}

// Write streams the certificate to w.
func (c *Certificate) Write(w io.Writer) error {
	z, err := zstd.NewWriter(w, zstd.WithEncoderConcurrency(1), zstd.WithWindowSize(1<<20))
	if err != nil {
		return err
	}
	h := header{0, uint32(len(c.Points)), uint32(len(c.Triangles)), uint32(len(c.Solution)), c.Bound}
	if c.Maximize {
		h.Flags = flagMaximize
	}
	parts := []any{[]byte(magic), uint32(version), h, c.Points, c.Triangles, c.Solution}
	for _, row := range c.duals {
		parts = append(parts, row)
	}
	for _, part := range parts {
		if err := binary.Write(z, binary.LittleEndian, part); err != nil {
			return errors.Join(err, z.Close())
		}
	}
	return z.Close()
}

package certificate

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/klauspost/compress/zstd"

	"github.com/mwtcg/mwtcg/geom"
)

const maxWindow = 8 << 20 // what zstd's specification asks every decoder to support

// SizeError refuses a certificate whose header asks for more memory than is allowed.
type SizeError struct {
	Points int64
	Need   float64 // bytes
}

func (e *SizeError) Error() string {
	return fmt.Sprintf("a certificate of %d points needs %.0f MiB of memory", e.Points, math.Ceil(e.Need/(1<<20)))
}

// Size estimates the bytes that it takes to hold and check a certificate with so many points, and so many triangles in
// its triangulation and its solution together.
func Size(points, triangles int64) float64 {
	n := float64(points)
	return 4*n*n + 256*n + 1024*float64(triangles)
}

// Read parses a certificate whose [Size] is at most memory. It allocates only as the data arrives.
func Read(r io.Reader, memory int64) (*Certificate, error) {
	z, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow),
		zstd.WithDecoderMaxMemory(maxWindow))
	if err != nil {
		return nil, err
	}
	defer z.Close()
	return decode(z, memory)
}

// decode parses the decompressed stream.
func decode(r io.Reader, memory int64) (*Certificate, error) {
	d := &decoder{r: r}
	h, err := d.header(memory)
	if err != nil {
		return nil, err
	}
	c := &Certificate{Maximize: h.Flags == flagMaximize, Bound: h.Bound}
	c.Points = readList[geom.Point](d, h.Points)
	c.Triangles = readList[geom.Triangle](d, h.Triangles)
	c.Solution = readList[Fraction](d, h.Solution)
	for b := uint32(0); b < h.Points && d.err == nil; b++ {
		row := make([]float64, b)
		d.read(row)
		c.duals = append(c.duals, row)
	}
	if d.err != nil {
		return nil, damaged(d.err)
	}
	// Reading on to the end also makes zstd compare its checksum.
	if _, err := io.ReadFull(r, make([]byte, 1)); err == nil {
		return nil, errors.New("the certificate is damaged: data follows its end")
	} else if !errors.Is(err, io.EOF) {
		return nil, damaged(err)
	}
	if err := c.validate(); err != nil {
		return nil, damaged(err)
	}
	return c, nil
}

func damaged(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the certificate is cut short")
	}
	return fmt.Errorf("the certificate is damaged: %w", err)
}

// decoder keeps its first error.
type decoder struct {
	r   io.Reader
	err error
}

func (d *decoder) read(into any) {
	if d.err == nil {
		d.err = binary.Read(d.r, binary.LittleEndian, into)
	}
}

func (d *decoder) header(memory int64) (h header, err error) {
	var name [len(magic)]byte
	var found uint32
	if d.read(name[:]); errors.Is(d.err, zstd.ErrMagicMismatch) || d.err == nil && string(name[:]) != magic {
		return h, errors.New("not a certificate")
	}
	if d.read(&found); d.err == nil && found != version {
		return h, fmt.Errorf("the certificate has version %d, and this release reads only version %d", found, version)
	}
	d.read(&h)
	switch need := Size(int64(h.Points), int64(h.Triangles)+int64(h.Solution)); {
	case d.err != nil:
		return h, damaged(d.err)
	case h.Flags&^flagMaximize != 0:
		return h, fmt.Errorf("the certificate has unknown flags %#x", h.Flags)
	case need > float64(memory):
		return h, &SizeError{int64(h.Points), need}
	}
	return h, nil
}

func readList[T any](d *decoder, n uint32) (list []T) {
	for n > 0 && d.err == nil {
		chunk := make([]T, min(n, 1<<12))
		d.read(chunk)
		list, n = append(list, chunk...), n-uint32(len(chunk))
	}
	return list
}

// validate checks what must hold before any geometry is safe.
func (c *Certificate) validate() error {
	finite := func(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
	if len(c.Points) == 0 || !finite(c.Bound) {
		return errors.New("it needs points and a finite bound")
	}
	for i, p := range c.Points {
		if !finite(p.X) || !finite(p.Y) {
			return fmt.Errorf("point %d is not finite", i)
		}
	}
	triangles := slices.Clone(c.Triangles)
	for _, f := range c.Solution {
		if triangles = append(triangles, f.Triangle); !finite(f.Value) {
			return fmt.Errorf("the value of triangle %v is not finite", f.Triangle)
		}
	}
	for _, t := range triangles {
		if slices.Min(t[:]) < 0 || int(slices.Max(t[:])) >= len(c.Points) {
			return fmt.Errorf("triangle %v has a corner that is not among the %d points", t, len(c.Points))
		}
	}
	return nil
}

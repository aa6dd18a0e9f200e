// Package atomicfile writes files that appear whole or not at all.
//
// The data goes to a temporary file beside the target, is synced, and is renamed. Where Linux's O_TMPFILE works, that
// file has no name until it is complete, so even kill -9 leaves no part of it. Elsewhere [Sweep] clears what is left.
package atomicfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// Write replaces path with what write produces, unbuffered. If any write fails or ctx ends, path stays as it was.
// An existing file keeps its permissions, and a symbolic link is followed.
func Write(ctx context.Context, path string, write func(io.Writer) error) error {
	p, err := newPending(path)
	if err != nil {
		return cannotWrite(path, err)
	}
	w := &guarded{ctx: ctx, w: p.temp}
	if err = write(w); err == nil {
		err = w.err
	}
	if err == nil {
		err = p.commit()
	}
	if err != nil {
		p.discard()
		return cannotWrite(path, err)
	}
	return nil
}

// WriteBytes is [Write] for data at hand.
func WriteBytes(path string, data []byte) error {
	return Write(context.Background(), path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Probe takes the first step of [Write], and undoes it.
func Probe(path string) error {
	p, err := newPending(path)
	if err != nil {
		return cannotWrite(path, err)
	}
	p.discard()
	return nil
}

// cannotWrite names the user's path in place of the temporary one.
func cannotWrite(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// guarded fails once its context has ended. It keeps the first error, so a caller that drops one commits no hole.
type guarded struct {
	ctx context.Context
	w   io.Writer
	err error
}

func (g *guarded) Write(p []byte) (n int, err error) {
	if g.err == nil {
		g.err = g.ctx.Err()
	}
	if g.err == nil {
		n, g.err = g.w.Write(p)
	}
	return n, g.err
}

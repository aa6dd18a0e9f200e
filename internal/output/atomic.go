package output

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// writeAtomically gives write a temporary file, which takes the place of path once it is safely on disk.
func writeAtomically(ctx context.Context, path string, write func(io.Writer) error) error {
	p, err := newPending(path)
	if err != nil {
		return cannotWrite(path, err)
	}
	if err = write(cancellable{ctx, p.temp}); err == nil {
		err = p.commit()
	}
	if err != nil {
		p.discard()
		return cannotWrite(path, err)
	}
	return nil
}

// probe takes the first step of writeAtomically, and undoes it.
func probe(path string) error {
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
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// pending is a temporary file beside the one that it will replace.
type pending struct {
	temp *os.File
	path string
}

func newPending(path string) (*pending, error) {
	path, old, err := resolve(path)
	if err != nil {
		return nil, err
	}
	// os.CreateTemp would make the file private; this way the umask decides. Unlike Dir and Join, Split does not
	// clean "link/..", which would change the folder.
	dir, _ := filepath.Split(path)
	temp, err := os.OpenFile(dir+".mwtcg-"+rand.Text()+".tmp", os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	if old != nil {
		_ = temp.Chmod(old.Mode().Perm()) // some file systems have no permissions to keep
	}
	return &pending{temp, path}, nil
}

// resolve follows links, so that a rename does not replace them. It also describes the file there, if there is one.
func resolve(path string) (string, fs.FileInfo, error) {
	if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
		return path, nil, nil
	}
	path, err := filepath.EvalSymlinks(path)
	if err != nil {
		return "", nil, err
	}
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return "", nil, err
	case !info.Mode().IsRegular():
		return "", nil, errors.New("not a regular file")
	case info.Mode().Perm()&0o222 == 0: // a rename would not ask
		return "", nil, errors.New("the file is read-only")
	}
	return path, info, nil
}

func (p *pending) commit() error {
	if err := p.temp.Sync(); err != nil {
		return err
	}
	if err := p.temp.Close(); err != nil {
		return err
	}
	return os.Rename(p.temp.Name(), p.path)
}

func (p *pending) discard() {
	_ = p.temp.Close()
	_ = os.Remove(p.temp.Name())
}

// cancellable fails each write once its context has ended.
type cancellable struct {
	ctx context.Context
	w   io.Writer
}

func (c cancellable) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.w.Write(p)
}

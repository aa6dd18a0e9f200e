package atomicfile

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"time"
)

// pending is a temporary file beside the one that it will replace.
type pending struct {
	temp     *os.File
	tempPath string
	unnamed  bool // temp is not yet at tempPath
	path     string
}

func newPending(path string) (*pending, error) {
	path, old, err := resolve(path)
	if err != nil {
		return nil, err
	}
	// Unlike Dir and Join, Split does not clean "link/..", which would change the folder.
	dir, _ := filepath.Split(path)
	p := &pending{tempPath: dir + tempName(), path: path}
	if p.temp, p.unnamed = openUnnamed(dir + "."); !p.unnamed {
		// os.CreateTemp would make the file private; this way the umask decides.
		if p.temp, err = os.OpenFile(p.tempPath, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
			return nil, err
		}
	}
	if old != nil {
		_ = p.temp.Chmod(old.Mode().Perm()) // some file systems have no permissions to keep
	}
	return p, nil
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
	if p.unnamed { // a link cannot replace a file, so it too goes by way of the temporary name
		if err := link(p.temp, p.tempPath); err != nil {
			return err
		}
	}
	if err := p.temp.Close(); err != nil {
		return err
	}
	return os.Rename(p.tempPath, p.path)
}

func (p *pending) discard() {
	_ = p.temp.Close()
	_ = os.Remove(p.tempPath)
}

// staleAfter is far longer than a live writer stays silent, even by another machine's clock.
const staleAfter = 24 * time.Hour

var tempPattern = regexp.MustCompile(`^\.mwtcg-[A-Z2-7]{26,}\.tmp$`)

func tempName() string { return ".mwtcg-" + rand.Text() + ".tmp" }

// Sweep removes the temporary files that killed writers left in dir a day or more ago, as far as it can.
func Sweep(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if !entry.Type().IsRegular() || !tempPattern.MatchString(entry.Name()) {
			continue
		}
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > staleAfter {
			_ = os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
}

package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"

	"github.com/gofrs/flock"
)

// A work folder holds a lock file and one subfolder, whose name gives the version and the key of the input. No damage
// to a file can then make it pass for another input's. Nothing else in the folder is touched.
const (
	folderVersion = 1
	lockName      = "mwtcg.lock"
	tempEnding    = ".mwtcg-tmp"
)

var subfolderName = regexp.MustCompile(`^mwtcg-v([0-9]+)-([0-9a-f]{32})$`)

// ErrRefused is wrapped by the errors for a work folder that belongs to something else.
var ErrRefused = errors.New("cannot use the work folder")

// Folder is a work folder that this process has locked. It is safe for concurrent use, under distinct names.
type Folder struct {
	space *Space
	dir   string
	lock  *flock.Flock
}

// OpenFolder makes or reopens the work folder for an input, and sends the space's temporary files there too. It must
// be closed.
func (s *Space) OpenFolder(dir string, input *Key) (*Folder, error) {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return nil, fmt.Errorf("%w %s: it is a file", ErrRefused, dir)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the work folder: %w", err)
	}
	own := fmt.Sprintf("mwtcg-v%d-%s", folderVersion, input.Name())
	// On NFS an exclusive lock needs a file that is open for writing.
	lock := flock.New(filepath.Join(dir, lockName), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	f := &Folder{s, filepath.Join(dir, own), lock}
	if locked, err := f.lock.TryLock(); err != nil {
		return nil, fmt.Errorf("cannot lock the work folder: %w", err)
	} else if !locked {
		return nil, fmt.Errorf("%w %s: it is in use by another run", ErrRefused, dir)
	}
	if err := f.claim(dir, own); err != nil {
		return nil, errors.Join(err, f.Close())
	}
	s.dir = f.dir
	return f, nil
}

func (f *Folder) claim(dir, own string) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		parts := subfolderName.FindStringSubmatch(entry.Name())
		if parts == nil || entry.Name() == own {
			continue
		}
		if version, _ := strconv.Atoi(parts[1]); version != folderVersion {
			return fmt.Errorf("%w %s: it has version %s, from a later release", ErrRefused, dir, parts[1])
		}
		return fmt.Errorf("%w %s: it was made for other input; choose another folder, or delete %s",
			ErrRefused, dir, filepath.Join(dir, entry.Name()))
	}
	if err := os.MkdirAll(f.dir, 0o777); err != nil {
		return err
	}
	if entries, err = os.ReadDir(f.dir); err != nil {
		return err
	}
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) == tempEnding { // left by a killed run
			if err := f.Remove(entry.Name()); err != nil {
				return err
			}
		}
	}
	return nil
}

// Close unlocks the folder, and leaves its files.
func (f *Folder) Close() error { return f.lock.Close() }

// Save keeps a block under a name, in place of any other. It does not sync: what a crash spoils, Load notices.
func (f *Folder) Save(name string, b *Block) error {
	path, shard := filepath.Join(f.dir, name), f.space.pack(b)
	err := os.WriteFile(path+tempEnding, shard, 0o666)
	if err == nil {
		err = os.Rename(path+tempEnding, path)
	}
	if err != nil {
		_ = os.Remove(path + tempEnding) // it may never have been made
		return fmt.Errorf("cannot write a checkpoint: %w", err)
	}
	f.space.written.Add(int64(len(shard)))
	return nil
}

// Load reads a block of so many columns. It reports false if there is none, or if it is damaged.
func (f *Folder) Load(name string, columns int, b *Block) bool {
	shard, err := os.ReadFile(filepath.Join(f.dir, name))
	return err == nil && f.space.unpack(shard, b) == nil && len(b.Columns) == columns
}

// Remove removes a block or a closed list, if it is there.
func (f *Folder) Remove(name string) error {
	if err := os.Remove(filepath.Join(f.dir, name)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

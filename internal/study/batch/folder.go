package batch

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"github.com/mwtcg/mwtcg/internal/base/atomicfile"
)

const (
	stateDir    = ".mwtcg"
	recordsDir  = stateDir + "/records"
	namesFile   = stateDir + "/names.json"
	lockFile    = stateDir + "/lock"
	summaryFile = "summary.csv"

	format = 1 // of everything in stateDir
)

// ErrIsInput says that a file of the output folder is itself an input.
var ErrIsInput = errors.New("the output would overwrite an input")

// Folder is an output folder. Any number of processes may share one.
type Folder struct {
	// Exact says that an input is finished only once its result is exact.
	Exact bool

	dir    string
	place  string // dir, absolute and free of links
	inputs []*Input
}

// Open prepares dir for a batch. inputs holds all of it, not only this process's part.
func Open(dir string, inputs []*Input) (*Folder, error) {
	f := &Folder{dir: dir, inputs: inputs}
	if err := f.Protect(summaryFile); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(f.Path(recordsDir), 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the output folder: %w", err)
	}
	f.place = resolve(dir)
	for _, sub := range []string{".", stateDir, recordsDir} {
		atomicfile.Sweep(f.Path(sub))
	}
	return f, atomicfile.Probe(f.SummaryPath())
}

// Path returns the path of a file in the folder.
func (f *Folder) Path(name string) string { return join(f.dir, filepath.FromSlash(name)) }

// SummaryPath returns the path that [Folder.WriteSummary] writes.
func (f *Folder) SummaryPath() string { return f.Path(summaryFile) }

// Protect fails with [ErrIsInput] if the folder's file of this name is one of the inputs.
func (f *Folder) Protect(name string) error {
	if info, err := os.Stat(f.Path(name)); err == nil {
		for _, in := range f.inputs {
			if os.SameFile(info, in.info) {
				return fmt.Errorf("%s: %w", f.Path(name), ErrIsInput)
			}
		}
	}
	return nil
}

// locked runs do while no other process does. The system releases the lock of one that is killed.
func (f *Folder) locked(ctx context.Context, do func() error) error {
	// NFS grants an exclusive lock only on a file that is open for writing.
	lock := flock.New(f.Path(lockFile), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	if _, err := lock.TryLockContext(ctx, 50*time.Millisecond); err != nil {
		return fmt.Errorf("cannot lock %s: %w", lock.Path(), err)
	}
	defer lock.Close()
	return do()
}

// stored wraps each file of state.
type stored[T any] struct {
	Format int `json:"format"`
	Data   T   `json:"data"`
}

func save[T any](path string, data T) error {
	text, err := json.Marshal(stored[T]{format, data})
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(path, append(text, '\n'))
}

var errUnusable = errors.New("damaged, or written by another version of mwtcg")

func load[T any](path string) (data T, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return data, err
	}
	var s stored[T]
	if json.Unmarshal(text, &s) != nil || s.Format != format {
		return data, fmt.Errorf("%s: %w", path, errUnusable)
	}
	return s.Data, nil
}

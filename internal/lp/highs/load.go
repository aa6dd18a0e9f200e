// Package highs is an LP engine that calls the HiGHS shared library, loaded at run time without cgo.
package highs

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/mwtcg/mwtcg/internal/lp"
)

// ErrNotFound means that MWTCG_HIGHS is unset and that none of the usual places holds a usable library.
var ErrNotFound = errors.New("the HiGHS library was not found")

const (
	variable = "MWTCG_HIGHS"
	advice   = "get it with `pip install highsbox`, or set " + variable + " to the library or its folder"
)

var loadOnce = sync.OnceValues(func() (*library, error) {
	if path := os.Getenv(variable); path != "" {
		return loadNamed(path)
	}
	if unavailable != "" {
		return nil, fmt.Errorf("%w: %s", ErrNotFound, unavailable)
	}
	executable, _ := os.Executable() // without it, the other places remain
	return loadFirst(candidates(runtime.GOOS, executable, os.Getenv))
})

// Load returns the HiGHS engine. Only the first call in a process looks for the library. If MWTCG_HIGHS is set, nothing
// else is tried, and a failure does not wrap ErrNotFound.
func Load() (lp.Engine, error) {
	lib, err := loadOnce()
	if err != nil {
		return nil, err
	}
	if ownsProcess.Load() {
		lib.tame()
	}
	return lib.newModel, nil
}

var ownsProcess atomic.Bool

// OwnProcess lets Load tune the C allocator to keep HiGHS's memory low. That holds for the whole process and can slow
// other C code a hundredfold, so only a command may call this, never the library.
func OwnProcess() { ownsProcess.Store(true) }

// loadNamed loads the library that the user named by its file or its folder.
func loadNamed(name string) (*library, error) {
	fail := func(err error) (*library, error) {
		return nil, fmt.Errorf("cannot load HiGHS from %s=%s: %w", variable, name, err)
	}
	path, err := filepath.Abs(name)
	if err != nil {
		return fail(err)
	}
	info, err := os.Stat(path)
	if err != nil {
		return fail(err)
	}
	if info.IsDir() {
		files := librariesIn(runtime.GOOS, append(withPrefix(path), inPackages(path)...))
		if len(files) == 0 {
			return fail(fmt.Errorf("the folder holds no %s; %s", fileNames(runtime.GOOS)[0], advice))
		}
		path = files[0]
	}
	lib, err := open(path)
	if err != nil {
		return fail(err)
	}
	return lib, nil
}

// loadFirst loads the first usable library. One that exists but is unusable is worth a mention if no other serves.
func loadFirst(paths []string) (*library, error) {
	note := ""
	for _, path := range paths {
		lib, err := open(path)
		if err == nil {
			return lib, nil
		}
		if note == "" && filepath.IsAbs(path) {
			note = fmt.Sprintf(" (%s is unusable: %v)", path, err)
		}
	}
	return nil, fmt.Errorf("%w%s: %s", ErrNotFound, note, advice)
}

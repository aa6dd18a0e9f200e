//go:build (linux || darwin || windows) && (amd64 || arm64) && !android && !ios

package highs

import (
	"errors"
	"fmt"
	"sync"

	"github.com/ebitengine/purego"
)

// interruptPointer is made once because callbacks are never freed.
var interruptPointer = sync.OnceValue(func() uintptr { return purego.NewCallback(interrupt) })

// open loads and binds a library, which stays loaded for the life of the process.
func open(path string) (*library, error) {
	handle, err := openShared(path)
	if err != nil {
		return nil, err
	}
	lib := new(library)
	for _, s := range lib.symbols() {
		address, err := lookUp(handle, s.name)
		if err != nil {
			return nil, fmt.Errorf("not HiGHS, or too old: no symbol %s", s.name)
		}
		purego.RegisterFunc(s.function, address)
	}
	h := lib.create()
	defer lib.destroy(h)
	if lib.sizeofInt(h) != 4 {
		return nil, errors.New("this HiGHS was built with 64-bit indices; use a default build")
	}
	return lib, nil
}

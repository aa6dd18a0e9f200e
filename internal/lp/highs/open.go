//go:build (linux || darwin || windows) && (amd64 || arm64) && !android && !ios && !static

package highs

import (
	"errors"
	"fmt"
	"sync"

	"github.com/ebitengine/purego"
)

// unavailable says why this build cannot load HiGHS, if it cannot.
const unavailable = ""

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
	lib.tame = sync.OnceFunc(func() { tameAllocator(handle) })
	h := lib.create()
	defer lib.destroy(h)
	if lib.sizeofInt(h) != 4 {
		return nil, errors.New("this HiGHS was built with 64-bit indices; use a default build")
	}
	return lib, nil
}

// tameAllocator makes glibc, where that is the C library, give back what HiGHS frees. Left alone it keeps an arena for
// each thread that a goroutine has run on and stops unmapping large blocks, which nearly doubles HiGHS's memory.
func tameAllocator(handle uintptr) {
	const mmapThreshold, arenaMax = -3, -8
	if _, err := lookUp(handle, "gnu_get_libc_version"); err != nil {
		return
	}
	if address, err := lookUp(handle, "mallopt"); err == nil {
		var mallopt func(parameter, value int32) int32
		purego.RegisterFunc(&mallopt, address)
		mallopt(mmapThreshold, 128<<10)
		mallopt(arenaMax, 1)
	}
}

//go:build (amd64 || arm64) && !android && !static

package highs

import (
	"os"
	"testing"

	"github.com/ebitengine/purego"
)

func TestOnlyACommandTunesTheAllocator(t *testing.T) {
	if _, err := Load(); err != nil && os.Getenv("MWTCG_REQUIRE_HIGHS") != "1" {
		t.Skip(err)
	} else if ownsProcess.Load() {
		t.Skip("an earlier run of this test has tuned it for good")
	}
	libc, err := openShared("libc.so.6")
	if err != nil {
		t.Skip(err)
	}
	var malloc, usable func(uintptr) uintptr
	var free func(uintptr)
	purego.RegisterLibFunc(&malloc, libc, "malloc")
	purego.RegisterLibFunc(&usable, libc, "malloc_usable_size")
	purego.RegisterLibFunc(&free, libc, "free")
	// Left alone, glibc maps a block of a given size only once. A mapped block is rounded up to whole pages.
	keepsMapping := func(size uintptr) bool {
		free(malloc(size))
		block := malloc(size)
		defer free(block)
		return usable(block) > size+1024
	}
	if keepsMapping(1 << 20) {
		t.Error("loading HiGHS changed the allocator")
	}
	OwnProcess()
	if _, err := Load(); err != nil || !keepsMapping(16<<20) {
		t.Errorf("the allocator was left as it was; error %v", err)
	}
}

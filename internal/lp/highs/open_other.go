//go:build !((linux || darwin || windows) && (amd64 || arm64)) || android || ios

package highs

import (
	"fmt"
	"runtime"
)

func interruptPointer() uintptr { return 0 }

func open(string) (*library, error) {
	return nil, fmt.Errorf("loading HiGHS is not available on %s/%s", runtime.GOOS, runtime.GOARCH)
}

//go:build !((linux || darwin || windows) && (amd64 || arm64)) || android || ios || static

package highs

import (
	"errors"
	"runtime"
)

// Loading a library takes the system's loader, and on Linux glibc, which the tag static leaves out.
const unavailable = "this build for " + runtime.GOOS + "/" + runtime.GOARCH +
	" is static, and has only the built-in engine"

func interruptPointer() uintptr { return 0 }

func open(string) (*library, error) { return nil, errors.New(unavailable) }

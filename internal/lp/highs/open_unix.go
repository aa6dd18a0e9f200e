//go:build (linux || darwin) && (amd64 || arm64) && !android && !ios && !static

package highs

import "github.com/ebitengine/purego"

func openShared(path string) (uintptr, error) {
	return purego.Dlopen(path, purego.RTLD_NOW|purego.RTLD_LOCAL)
}

func lookUp(handle uintptr, name string) (uintptr, error) {
	return purego.Dlsym(handle, name)
}

//go:build (amd64 || arm64) && !static

package highs

import "golang.org/x/sys/windows"

// openShared looks for the library's own dependencies beside it and in the system, never in the current directory.
func openShared(path string) (uintptr, error) {
	const flags = windows.LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR | windows.LOAD_LIBRARY_SEARCH_DEFAULT_DIRS
	handle, err := windows.LoadLibraryEx(path, 0, flags)
	return uintptr(handle), err
}

func lookUp(handle uintptr, name string) (uintptr, error) {
	return windows.GetProcAddress(windows.Handle(handle), name)
}

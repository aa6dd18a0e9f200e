package store

import (
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"golang.org/x/sys/unix"
)

// NFS turns a lock on a file into one on its bytes, which a descriptor for reading cannot take.
func TestLockIsOpenForWriting(t *testing.T) {
	dir, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	folder, err := newSpace(t, t.TempDir(), 1<<20).OpenFolder(dir, new(Key))
	if err != nil {
		t.Fatal(err)
	}
	defer folder.Close()
	for fd := range 1024 {
		if path, _ := os.Readlink("/proc/self/fd/" + strconv.Itoa(fd)); path == filepath.Join(dir, lockName) {
			if err := unix.FcntlFlock(uintptr(fd), unix.F_SETLK, &unix.Flock_t{Type: unix.F_WRLCK}); err != nil {
				t.Errorf("cannot lock its bytes: %v", err)
			}
			return
		}
	}
	t.Error("the lock file is not open")
}

package atomicfile

import (
	"io"
	"syscall"
	"testing"
)

// A limit on file size makes the kernel cut a write short and fail the next, as a full disk does.
func TestFailedWriteKeepsTheOldFile(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, WriteBytes("out", []byte("old")))
	var limit syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: limit.Max}))
	err := WriteBytes("out", make([]byte, 2<<20))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit))
	if err == nil || err.Error() != "cannot write out: file too large" {
		t.Errorf("got %v", err)
	}
	wantFolder(t, "old", "out")
}

func TestKillWouldLeaveNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	f, ok := openUnnamed(".")
	if !ok {
		t.Skip("the file system has no O_TMPFILE")
	}
	must(t, f.Close())
	must(t, WriteBytes("out", []byte("old")))
	must(t, Write(t.Context(), "out", func(w io.Writer) error {
		_, err := io.WriteString(w, "new")
		wantFolder(t, "old", "out")
		return err
	}))
	wantFolder(t, "new", "out")
}

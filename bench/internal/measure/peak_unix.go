//go:build unix

package measure

import (
	"os"
	"runtime"
	"syscall"
)

func peakMiB(state *os.ProcessState) float64 {
	if state == nil {
		return 0
	}
	peak := float64(state.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS == "darwin" { // counts bytes, where the others count kibibytes
		peak /= 1024
	}
	return peak / 1024
}

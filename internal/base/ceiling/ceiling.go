// Package ceiling keeps the garbage of a process under a ceiling on its resident memory.
package ceiling

import (
	"fmt"
	"math"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

const (
	// uncounted is the resident memory outside the Go runtime's count where it cannot be measured: code and libraries.
	uncounted = 20 << 20
	// gcPercent is low because nearly all the data has no pointers, which makes a collection cheap.
	gcPercent = 30
	// mostGarbage lowers that further for a large heap, but not below leastPercent.
	mostGarbage, leastPercent = 96 << 20, 8
)

// OfMachine returns nine tenths of the memory of the machine, or of the container if that is less. It returns 0 if
// neither is known.
func OfMachine() int64 {
	least := uint64(math.MaxInt64)
	for _, provider := range []memlimit.Provider{memlimit.FromCgroup, memlimit.FromSystem} {
		if limit, err := provider(); err == nil && limit > 0 {
			least = min(least, limit)
		}
	}
	if least == math.MaxInt64 {
		return 0
	}
	return int64(least / 10 * 9)
}

// Hold sets the collector for a ceiling, 0 being none, and for the rest of the process's life follows the memory that
// the runtime does not count, such as HiGHS's. A lower limit from GOMEMLIMIT stays.
func Hold(ceiling int64) {
	own := os.Getenv("GOGC") == ""
	if own {
		debug.SetGCPercent(gcPercent)
	}
	if ceiling == 0 {
		return
	}
	// The runtime's limit is soft, so a little is kept back.
	given := debug.SetMemoryLimit(-1)
	adjust := func() { debug.SetMemoryLimit(min(given, max(1<<20, ceiling-ceiling/24-(2<<20)-outside()))) }
	adjust()
	go func() {
		live, percent := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}, gcPercent
		for range time.Tick(50 * time.Millisecond) {
			adjust()
			metrics.Read(live)
			if p := max(leastPercent, min(gcPercent, int(100*mostGarbage/(1+live[0].Value.Uint64())))); own && p != percent {
				percent = p
				debug.SetGCPercent(p)
			}
		}
	}()
}

// outside returns the resident memory that is not the Go runtime's.
func outside() int64 {
	var size, resident, files int64
	statm, err := os.ReadFile("/proc/self/statm")
	if err == nil {
		_, err = fmt.Sscan(string(statm), &size, &resident, &files)
	}
	if err != nil {
		return uncounted
	}
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	page := int64(os.Getpagesize())
	// The runtime also counts pages that it has not yet touched, so the difference can fall short.
	return max(files*page, resident*page-int64(samples[0].Value.Uint64()-samples[1].Value.Uint64()))
}

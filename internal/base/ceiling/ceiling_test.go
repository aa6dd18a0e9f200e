package ceiling

import (
	"os"
	"os/exec"
	"runtime/debug"
	"testing"
)

// Hold lasts for the life of a process, so each case gets one.
func TestHoldKeepsTheLowerLimit(t *testing.T) {
	const ceiling, child = 1 << 30, "MWTCG_TEST_HOLD"
	if os.Getenv(child) != "" {
		given := debug.SetMemoryLimit(-1)
		Hold(ceiling)
		if got := debug.SetMemoryLimit(-1); given < ceiling && got != given || got >= ceiling {
			t.Errorf("the limit was %d, and is %d", given, got)
		}
		return
	}
	for _, limit := range []string{"100MiB", "8GiB", "off"} {
		cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run", t.Name())
		cmd.Env = append(os.Environ(), child+"=1", "GOMEMLIMIT="+limit)
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", limit, err, out)
		}
	}
}

//go:build !unix

package measure

import (
	"math"
	"os"
)

func peakMiB(*os.ProcessState) float64 { return math.NaN() }

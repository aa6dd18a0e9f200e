package atomicfile

import (
	"crypto/rand"
	"os"
	"path/filepath"
	"regexp"
	"time"
)

// staleAfter is far longer than a live writer stays silent, even by another machine's clock.
const staleAfter = 24 * time.Hour

var tempPattern = regexp.MustCompile(`^\.mwtcg-[A-Z2-7]{26,}\.tmp$`)

func tempName() string { return ".mwtcg-" + rand.Text() + ".tmp" }

// Sweep removes the temporary files that killed writers left in dir a day or more ago, as far as it can.
func Sweep(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if !entry.Type().IsRegular() || !tempPattern.MatchString(entry.Name()) {
			continue
		}
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > staleAfter {
			_ = os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
}

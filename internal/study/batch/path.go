package batch

import (
	"os"
	"path/filepath"
	"strconv"
)

// join is [filepath.Join] without the cleaning, which would change the meaning of "link/..".
func join(dir, name string) string {
	if dir != "" && os.IsPathSeparator(dir[len(dir)-1]) {
		return dir + name
	}
	return dir + string(filepath.Separator) + name
}

// resolve makes path absolute and free of links, as far as it exists.
func resolve(path string) string {
	if wd, err := os.Getwd(); err == nil && !filepath.IsAbs(path) {
		path = join(wd, path)
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return filepath.Clean(path)
}

// rawString survives JSON even if it is not UTF-8, as a file name need not be.
type rawString string

func (s rawString) MarshalText() ([]byte, error) {
	quoted := strconv.Quote(string(s))
	return []byte(quoted[1 : len(quoted)-1]), nil
}

func (s *rawString) UnmarshalText(text []byte) error {
	raw, err := strconv.Unquote(`"` + string(text) + `"`)
	*s = rawString(raw)
	return err
}

//go:build !linux

package atomicfile

import (
	"errors"
	"os"
)

// openUnnamed always declines: only Linux can give a name to a file that has none.
func openUnnamed(string) (*os.File, bool) { return nil, false }

func link(*os.File, string) error { return errors.ErrUnsupported }

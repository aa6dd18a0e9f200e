// Package output writes results. The ending of a path chooses the format, and a file appears whole or not at all.
package output

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/mwtcg/mwtcg/colgen"
	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/atomicfile"
)

// Document is what a format may draw on.
type Document struct {
	Points []geom.Point // every row of the input, in order
	Result *colgen.Result
}

type format struct {
	ending string
	write  func(io.Writer, Document) error
}

var formats = []format{
	{".json", writeJSON},
}

// The errors that blame the choice of a path, not the file system. [NewTarget] wraps them.
var (
	ErrEnding  = errors.New("unknown file ending")
	ErrIsInput = errors.New("the output would overwrite the input")
)

// Endings lists the file endings that have a format.
func Endings() []string {
	endings := make([]string, len(formats))
	for i, f := range formats {
		endings[i] = f.ending
	}
	return endings
}

// Target is a file that a result will go to.
type Target struct {
	path   string
	format format
}

// NewTarget checks, before any work is spent, that path has a known ending, is none of the inputs and can be written.
// It leaves nothing behind.
func NewTarget(path string, inputs ...fs.FileInfo) (*Target, error) {
	if info, err := os.Stat(path); err == nil {
		for _, input := range inputs {
			if os.SameFile(info, input) {
				return nil, fmt.Errorf("%s: %w", path, ErrIsInput)
			}
		}
	}
	for _, f := range formats {
		if !strings.HasSuffix(strings.ToLower(path), f.ending) {
			continue
		}
		if err := atomicfile.Probe(path); err != nil {
			return nil, err
		}
		return &Target{path, f}, nil
	}
	return nil, fmt.Errorf("%s: %w; use %s", path, ErrEnding, strings.Join(Endings(), ", "))
}

// Write replaces the target with doc. If it fails or ctx is cancelled, the target stays as it was.
func (t *Target) Write(ctx context.Context, doc Document) error {
	return atomicfile.Write(ctx, t.path, func(w io.Writer) error { return t.format.write(w, doc) })
}

package integrality

import (
	"context"
	"fmt"
	"io"
	"path/filepath"

	"github.com/mwtcg/mwtcg/internal/base/atomicfile"
	"github.com/mwtcg/mwtcg/internal/output"
	"github.com/mwtcg/mwtcg/internal/points/family"
)

// Path returns where a generated set is saved in a folder.
func (t Trial) Path(dir string) string {
	return filepath.Join(dir, fmt.Sprintf("%s-%d-seed-%d.txt", t.Family, t.N, *t.Seed))
}

// Save writes the points of a generated set to a folder, if its LP is fractional.
func (f *Finding) Save(ctx context.Context, dir string) error {
	if f.Verdict == nil || f.Integral == nil || *f.Integral {
		return nil
	}
	points, err := family.Generate(f.Family, f.N, *f.Seed)
	if err == nil {
		err = atomicfile.Write(ctx, f.Path(dir), func(w io.Writer) error { return output.WritePoints(w, points) })
	}
	if err == nil {
		f.Saved = f.Path(dir)
	}
	return err
}

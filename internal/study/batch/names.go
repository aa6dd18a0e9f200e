package batch

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

const maxName = 255 // bytes in a file name, on common file systems

// claim reserves the name of a result for one input, for good.
type claim struct {
	Name   rawString `json:"name"`
	Input  rawString `json:"input"`  // relative to the folder, so that the two can be mounted anywhere together
	Digest string    `json:"sha256"` // of the input when it was first seen
}

// Assign sets the Name of every input. Each process names the whole batch, so the names do not depend on which part
// starts first.
func (f *Folder) Assign(ctx context.Context) error {
	return f.locked(ctx, func() error {
		claims, err := load[[]*claim](f.Path(namesFile))
		if errors.Is(err, errUnusable) {
			return fmt.Errorf("%w; use another output folder", err)
		} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		strangers, spare := f.recognise(claims)
		if len(strangers) == 0 {
			return nil
		}
		taken, err := f.takenNames(claims)
		if err != nil {
			return err
		}
		fresh := map[*Input]*claim{}
		for _, in := range strangers {
			var digest string
			if in.Err == nil {
				digest, _ = Digest(ctx, in.Path) // the part that takes an unreadable file reports it
			}
			if err := ctx.Err(); err != nil {
				return err
			}
			if !f.adopt(in, digest, spare) {
				fresh[in] = &claim{Input: f.key(in), Digest: digest}
				claims = append(claims, fresh[in])
			}
		}
		chooseNames(strangers, taken)
		for in, c := range fresh {
			c.Name = rawString(in.Name)
		}
		return save(f.Path(namesFile), claims)
	})
}

func (f *Folder) key(in *Input) rawString {
	path, err := filepath.Rel(f.place, in.place)
	if err != nil {
		path = in.place // on another volume
	}
	return rawString(filepath.ToSlash(path))
}

// owner returns the path of the input that holds c.
func (f *Folder) owner(c *claim) string {
	path := filepath.FromSlash(string(c.Input))
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(f.place, path)
}

// recognise names the inputs that hold a claim. It returns the others, and the other claims by their input's file name.
func (f *Folder) recognise(claims []*claim) (strangers []*Input, spare map[string][]*claim) {
	inputs := make(map[rawString]*Input, len(f.inputs))
	for _, in := range f.inputs {
		inputs[f.key(in)] = in
	}
	spare = map[string][]*claim{}
	for _, c := range claims {
		if in := inputs[c.Input]; in != nil {
			in.Name = string(c.Name)
		} else {
			base := filepath.Base(f.owner(c))
			spare[base] = append(spare[base], c)
		}
	}
	return slices.DeleteFunc(slices.Clone(f.inputs), func(in *Input) bool { return in.Name != "" }), spare
}

// adopt hands a spare claim to an input that has only moved, or is seen through another mount point.
func (f *Folder) adopt(in *Input, digest string, spare map[string][]*claim) bool {
	base := filepath.Base(in.place)
	i := slices.IndexFunc(spare[base], func(c *claim) bool {
		if info, err := os.Stat(f.owner(c)); !errors.Is(err, fs.ErrNotExist) {
			return os.SameFile(info, in.info)
		}
		if r, err := f.record(string(c.Name)); err == nil && r.Digest != "" {
			return r.Digest == digest
		}
		return digest != "" && c.Digest == digest
	})
	if i < 0 {
		return false
	}
	c := spare[base][i]
	c.Input, in.Name = f.key(in), string(c.Name)
	spare[base] = slices.Delete(spare[base], i, i+1)
	return true
}

// takenNames includes files that no batch wrote, since they are somebody's too.
func (f *Folder) takenNames(claims []*claim) (map[string]bool, error) {
	entries, err := os.ReadDir(f.dir)
	taken := map[string]bool{}
	for _, entry := range entries {
		taken[fold(entry.Name())] = true
	}
	for _, c := range claims {
		taken[fold(string(c.Name))] = true
	}
	return taken, err
}

// chooseNames names the inputs that have no name. All plain names go first, so that a numbered one displaces none.
func chooseNames(inputs []*Input, taken map[string]bool) {
	try := func(in *Input, ending string) {
		base := filepath.Base(in.place)
		if room := maxName - len(ending); len(base) > room {
			base = strings.ToValidUTF8(base[:room], "")
		}
		if name := base + ending; in.Name == "" && !taken[fold(name)] {
			in.Name, taken[fold(name)] = name, true
		}
	}
	for _, in := range inputs {
		try(in, ".json")
	}
	used := map[string]int{}
	for _, in := range inputs {
		for base := filepath.Base(in.place); in.Name == ""; used[base]++ {
			try(in, "~"+strconv.Itoa(used[base]+2)+".json")
		}
	}
}

// fold makes equal the names that some file system takes for one.
func fold(name string) string { return norm.NFD.String(cases.Fold().String(norm.NFD.String(name))) }

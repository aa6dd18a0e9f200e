package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/mwtcg/mwtcg/internal/base/atomicfile"
	"github.com/mwtcg/mwtcg/internal/input"
	"github.com/mwtcg/mwtcg/internal/output"
)

// source is an input named on the command line: a file, or "-" for standard input.
type source string

func (s source) String() string {
	if s == "-" {
		return "standard input"
	}
	return string(s)
}

// stat describes standard input too, since the shell may have pointed it at a file.
func (s source) stat() (fs.FileInfo, error) {
	if s == "-" {
		return os.Stdin.Stat()
	}
	info, err := os.Stat(string(s))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, badUsage(fmt.Errorf("%s: no such file", s))
	case err == nil && info.IsDir():
		return nil, badUsage(fmt.Errorf("%s: a folder, not a file of points", s))
	}
	return info, err
}

// regular reports whether the source is a file that has an end.
func (s source) regular() bool {
	info, err := s.stat()
	return err == nil && info.Mode().IsRegular()
}

func (s source) read(options input.Options) (*input.Set, error) {
	if s == "-" {
		return input.Read(os.Stdin, s.String(), options)
	}
	return input.ReadFile(string(s), options)
}

// checkWritable makes sure, before any work is spent, that path can be written and is none of the inputs.
func checkWritable(path string, inputs ...string) error {
	existing, _ := os.Stat(path) // Probe reports any trouble
	for _, src := range inputs {
		info, err := source(src).stat()
		if err != nil {
			return err
		}
		if existing != nil && os.SameFile(existing, info) {
			return fmt.Errorf("%s: %w", path, output.ErrIsInput)
		}
	}
	return atomicfile.Probe(path)
}

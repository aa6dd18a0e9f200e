package main

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
)

// choice is a flag that names one of a few values.
type choice struct {
	value interface {
		fmt.Stringer
		encoding.TextUnmarshaler
	}
}

func (c choice) String() string { return c.value.String() }

func (c choice) Set(text string) error { return c.value.UnmarshalText([]byte(text)) }

func (choice) Type() string { return "name" }

// size is a flag for a number of bytes. A small bare number is refused, since it was hardly meant as bytes.
type size int64

func (s *size) String() string {
	if *s == 0 {
		return ""
	}
	return humanize.IBytes(uint64(*s))
}

func (s *size) Set(text string) error {
	bytes, err := humanize.ParseBytes(text)
	_, notBare := strconv.ParseFloat(text, 64)
	if err != nil || bytes == 0 || bytes > math.MaxInt64/4 || notBare == nil && bytes < 1<<24 {
		return errors.New("give a size above zero with a unit, such as 512MiB or 4GB")
	}
	*s = size(bytes)
	return nil
}

func (*size) Type() string { return "size" }

// duration is a flag for a time above zero. A bare number is seconds.
type duration time.Duration

func (d *duration) String() string {
	if *d == 0 {
		return ""
	}
	return time.Duration(*d).String()
}

func (d *duration) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	value, err := time.ParseDuration(text)
	if err != nil || value <= 0 {
		return errors.New("give a time above zero, such as 90s, 5m or 1h30m")
	}
	*d = duration(value)
	return nil
}

func (*duration) Type() string { return "time" }

// oneArg asks for exactly one argument, and says what it is.
func oneArg(what string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) == 0:
			return errors.New("missing " + what)
		case len(args) > 1:
			return fmt.Errorf("unexpected argument %q after %q", args[1], args[0])
		}
		return nil
	}
}

var cutFamilies = [...]string{"clique", "odd-hole", "planarity"}

// omittedCuts is a flag that lists families of cuts, and marks the others.
type omittedCuts [len(cutFamilies)]bool

func (o *omittedCuts) String() string {
	var names []string
	for i, name := range cutFamilies {
		if !o[i] {
			names = append(names, name)
		}
	}
	return strings.Join(names, ",")
}

func (o *omittedCuts) Set(text string) error {
	*o = omittedCuts{true, true, true}
	if text = strings.ToLower(text); text == "none" {
		return nil
	}
	for name := range strings.SplitSeq(text, ",") {
		i := slices.Index(cutFamilies[:], strings.TrimSpace(name))
		if i < 0 {
			return errors.New("give none, or some of " + strings.Join(cutFamilies[:], ", "))
		}
		o[i] = false
	}
	return nil
}

func (*omittedCuts) Type() string { return "list" }

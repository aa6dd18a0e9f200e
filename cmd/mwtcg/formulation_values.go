package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// formulationName is a flag for "triangle" or "segment".
type formulationName string

func (n *formulationName) String() string { return string(*n) }

func (n *formulationName) Set(text string) error {
	if *n = formulationName(strings.ToLower(text)); *n != "triangle" && *n != "segment" {
		return fmt.Errorf("%q is not one of triangle, segment", text)
	}
	return nil
}

func (*formulationName) Type() string { return "name" }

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

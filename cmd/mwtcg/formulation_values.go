package main

import (
	"errors"
	"slices"
	"strings"
)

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

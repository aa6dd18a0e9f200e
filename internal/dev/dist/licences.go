package main

import (
	"debug/buildinfo"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

var licenceName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice)(\.txt|\.md)?$`)

// licences gathers the terms of Go and of the modules in a binary, which ask to travel with it.
func licences(info *buildinfo.BuildInfo) (file, error) {
	text, err := appendTerms(nil, "Go", "env", "GOROOT")
	for _, dep := range info.Deps {
		if err == nil {
			text, err = appendTerms(text, dep.Path, "list", "-m", "-f", "{{.Dir}}", dep.Path)
		}
	}
	return file{name: "THIRD-PARTY.txt", data: text}, err
}

// appendTerms appends the licence files in the folder that the go command prints for the arguments.
func appendTerms(text []byte, name string, args ...string) ([]byte, error) {
	cmd := exec.Command("go", args...)
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, err
	}
	dir := strings.TrimSpace(string(out))
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	before := len(text)
	for _, entry := range entries {
		if licenceName.MatchString(entry.Name()) {
			terms, err := os.ReadFile(filepath.Join(dir, entry.Name()))
			if err != nil {
				return nil, err
			}
			text = fmt.Appendf(text, "==== %s: %s ====\n\n%s\n", name, entry.Name(), terms)
		}
	}
	if len(text) == before {
		fmt.Fprintf(os.Stderr, "dist: warning: found no licence for %s in %s\n", name, dir)
	}
	return text, nil
}

package batch

import (
	"path/filepath"
	"regexp"
	"strings"
)

var (
	// No spreadsheet finds a formula, number, date or truth value in a path that starts at a root or a dot folder,
	// or in one that starts with a letter and ends in an extension of letters.
	plainPath    = regexp.MustCompile(`^(\.{0,2}[/\\]|\pL.*\.[A-Za-z]+$)`)
	plainMessage = regexp.MustCompile(`^[\pL/]`)
)

// pathCell keeps a path as text in a spreadsheet. Unlike the usual apostrophe, "./" leaves it a path to the same file.
func pathCell(path string) string {
	if !plainPath.MatchString(path) && !filepath.IsAbs(path) {
		path = "./" + path
	}
	return quote(path)
}

func messageCell(message string) string {
	if !plainMessage.MatchString(message) {
		message = "error: " + message
	}
	return quote(message)
}

// quote always quotes, which encoding/csv cannot: some spreadsheets also split a bare cell at a semicolon or a tab.
func quote(text string) string {
	return `"` + strings.ReplaceAll(strings.ToValidUTF8(text, "\ufffd"), `"`, `""`) + `"`
}

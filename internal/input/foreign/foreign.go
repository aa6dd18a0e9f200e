// Package foreign recognises the files that are not read, and refuses each with a way forward.
package foreign

import (
	"bytes"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/mwtcg/mwtcg/internal/input/format"
)

// Binary and Text match what they have a reason to refuse.
var (
	Binary = refusing(true, binaryReason)
	Text   = refusing(false, textReason)
)

func refusing(binary bool, reason func(*format.Source) string) format.Format {
	return format.Format{
		Binary: binary,
		Match:  func(src *format.Source) bool { return reason(src) != "" },
		Read:   func(src *format.Source, _ *format.Builder) *format.Error { return &format.Error{Cause: reason(src)} },
	}
}

// marks holds those of the files that people most often mistake for text.
var marks = []struct {
	at           int
	mark, advice string
}{
	{0, "PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"},
	{0, "\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"},
	{0, "\xfd7zXZ", "compressed with xz; pipe it through xz -dc"},
	{0, "\x1f\x8b", "compressed twice; unpack it first"},
	{257, "ustar\x00", "a tar archive; unpack it first"},
	{257, "ustar  \x00", "a tar archive; unpack it first"},
}

func binaryReason(src *format.Source) string {
	for _, m := range marks {
		if len(src.Head) > m.at && bytes.HasPrefix(src.Head[m.at:], []byte(m.mark)) {
			return "not a text file, but " + m.advice
		}
	}
	return ""
}

// meshHead matches the start of an OBJ, PLY or VTK file. Read as a table, the rows of its faces could pass for points.
var meshHead = regexp.MustCompile(`\A(?:ply\r?\n|# vtk DataFile |` +
	`(?:(?:#|mtllib |o |g ).*\n|\r?\n)*(?:v(?: +[-+.\deE]+){3,6} *\r?\n){2})`)

func textReason(src *format.Source) string {
	switch {
	case strings.EqualFold(filepath.Ext(src.Name), ".ele"): // Triangle's elements look just like its nodes in space
		return "a list of triangles, not of points; give the .node file beside it"
	case bytes.IndexByte(src.Head, 0) >= 0:
		return "not a text file, nor one compressed with gzip, bzip2 or zstd"
	case meshHead.Match(src.Head):
		return "a mesh, not a list of points; give the points that it was made from, or a JSON result"
	}
	return ""
}

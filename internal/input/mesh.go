package input

import (
	"path/filepath"
	"regexp"
	"strings"
)

// meshHead matches the start of an OBJ, PLY or VTK file. Read as a table, the rows of its faces could pass for points.
var meshHead = regexp.MustCompile(`\A(?:ply\r?\n|# vtk DataFile |` +
	`(?:(?:#|mtllib |o |g ).*\n|\r?\n)*(?:v(?: +[-+.\deE]+){3,6} *\r?\n){2})`)

func checkNotMesh(head []byte) *Error {
	if meshHead.Match(head) {
		return errorAt(0, "a mesh, not a list of points; give the points that it was made from, or a JSON result")
	}
	return nil
}

// checkNotElements goes by the name, since Triangle's elements look just like its nodes in three dimensions.
func checkNotElements(name string) *Error {
	if strings.EqualFold(filepath.Ext(name), ".ele") {
		return errorAt(0, "a list of triangles, not of points; give the .node file beside it")
	}
	return nil
}

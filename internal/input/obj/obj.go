// Package obj reads the vertices of a Wavefront OBJ file.
package obj

import (
	"bytes"
	"regexp"

	"github.com/mwtcg/mwtcg/internal/input/format"
	"github.com/mwtcg/mwtcg/internal/input/lex"
)

// Format is OBJ.
var Format = format.Format{Match: match, Read: read}

var (
	vertexRow  = regexp.MustCompile(`^v[nt]?([ \t]+[-+]?[.\d]\S*){2}`)
	elementRow = regexp.MustCompile(`^[flp]([ \t]+-?\d+(/-?\d*){0,2})+[ \t]*(#.*|\\)?$`)
	keyword    = regexp.MustCompile(`^(v[ntp]|[flpogs]|fo|mg|(usemtl|mtllib|usemap|maplib)|cstype|deg|bmat|step|curv2?|` +
		`surf|parm|trim|hole|scrv|sp|end|con|bevel|[cd]_interp|lod|(shadow|trace)_obj|[cs]tech)$`)
)

// match tells OBJ, which has no mark, from a table in which some labels happen to be v.
func match(src *format.Source) bool {
	rows := map[string]int{}
	strangers, elements := 0, 0
	l := lex.NewLines(bytes.NewReader(src.Head[:bytes.LastIndexAny(src.Head, "\r\n")+1]))
	for l.NextRow() && strangers < 100 {
		text := l.Text
		switch word := l.Word(); {
		case vertexRow.Match(text):
			rows[string(word)]++
		case elementRow.Match(text):
			elements++
		case !keyword.Match(word) || len(word) == 1 && bytes.ContainsAny(word, "flp"):
			strangers++
		}
	}
	extras := rows["vn"] + rows["vt"]
	return strangers == 0 && max(rows["v"], extras) > 1 || strangers == 0 && rows["v"] > 0 && extras > 0 ||
		rows["v"] > max(strangers, 1) && extras+elements > 0
}

func read(src *format.Source, b *format.Builder) *format.Error {
	b.PickAxes(src.Columns)
	l := lex.NewLines(src)
	width := 0
	for continued := false; l.NextRow(); continued = bytes.HasSuffix(l.Raw, []byte{'\\'}) {
		var err *format.Error
		switch word := l.Word(); {
		case continued, l.Number <= src.Skip:
		case string(word) == "v":
			width, err = vertex(l, b, width)
		case string(word) == "f":
			b.Note(format.NoteFaces)
		case string(word) != "vn" && string(word) != "vt" && !keyword.Match(word):
			err = format.Errorf(l.Number, "%s starts no row of an OBJ file", lex.Quote(word))
		}
		if err != nil {
			return err
		}
	}
	b.NoteZ()
	return l.Err()
}

// vertex takes a row that has at least as many coordinates as the first had. A weight or a colour may follow them.
func vertex(l *lex.Lines, b *format.Builder, first int) (width int, err *format.Error) {
	var coords [3]float64
	count, err := l.Numbers(coords[:])
	if width = min(count, len(coords)); err != nil {
		return 0, err
	} else if want := max(first, 2); width < want {
		return 0, format.Errorf(l.Number, "expected %d numbers after v, but found %d", want, count)
	}
	return width, b.AddVertex(l.Number, coords[:width]...)
}

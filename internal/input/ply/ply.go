// Package ply reads the vertices of a PLY file. It walks the other elements too, since only the file's end shows that
// the counts were right.
package ply

import (
	"bytes"
	"regexp"

	"github.com/mwtcg/mwtcg/internal/input/format"
	"github.com/mwtcg/mwtcg/internal/input/lex"
)

var (
	start       = regexp.MustCompile(`\A\s*(?i:ply)[ \t]*[\r\n]\s*(format|comment|obj_info|element)\b`)
	binaryStart = regexp.MustCompile(`[\r\n][ \t]*format[ \t]+binary`)
)

// The two kinds of PLY.
var (
	Binary = format.Format{Binary: true, Read: readBinary, Match: func(src *format.Source) bool {
		return start.Match(src.Head) && binaryStart.Match(src.Head)
	}}
	Text = format.Format{Read: readText, Match: func(src *format.Source) bool { return start.Match(src.Head) }}
)

// open consumes the header.
func open(src *format.Source, b *format.Builder) (*header, *format.Error) {
	h, err := readHeader(src.Head)
	if err != nil {
		return nil, err
	}
	for _, e := range h.elements {
		if e.name == "face" && e.count > 0 {
			b.Note(format.NoteFaces)
		}
		if e.properties == nil {
			e.count = 0 // such rows take no room
		}
	}
	src.Take(h.size)
	return h, h.vertices.pick(src.Columns, b)
}

func (e *element) cutShort(line int, found uint64) *format.Error {
	return format.Errorf(line, "the header promises %d of the element %s, but the file ends after %d",
		e.count, lex.Quote([]byte(e.name)), found)
}

func readBinary(src *format.Source, b *format.Builder) *format.Error {
	h, err := open(src, b)
	if err != nil {
		return err
	}
	shortest := 0
	for _, p := range h.vertices.properties {
		if shortest += p.length.Size; !p.length.Valid() {
			shortest += p.Size
		}
	}
	if err := src.Holds(h.vertices.count, shortest, int64(h.size)); err != nil {
		return err
	} else if src.Size > 0 {
		b.Expect(int(h.vertices.count))
	}
	for _, e := range h.elements {
		if err := e.readBinary(src, b); err != nil {
			return err
		}
	}
	if rest, _ := src.Peek(3); len(rest) > 2 || len(bytes.Trim(rest, "\r\n")) > 0 {
		return format.Errorf(0, "the file holds more than its header promises")
	}
	b.NoteZ()
	return nil
}

func (e *element) readBinary(src *format.Source, b *format.Builder) *format.Error {
	var coords [3]float64
	for i := range e.count {
		for _, p := range e.properties {
			if !p.readBinary(src, &coords) {
				return e.cutShort(0, i)
			}
		}
		if e.dimension == 0 {
			continue
		}
		if err := b.AddVertex(0, coords[:e.dimension]...); err != nil {
			return err
		}
	}
	return nil
}

// readBinary reports whether the source held the property.
func (p property) readBinary(src *format.Source, coords *[3]float64) bool {
	if p.length.Size == 0 {
		data := src.Take(p.Size)
		if data != nil && p.axis >= 0 {
			coords[p.axis] = p.Value(data)
		}
		return data != nil
	}
	data := src.Take(p.length.Size)
	if data == nil {
		return false
	}
	length := p.length.Value(data)
	return length >= 0 && length < 1<<32 && src.Pass(int64(length)*int64(p.Size))
}

func readText(src *format.Source, b *format.Builder) *format.Error {
	h, err := open(src, b)
	if err != nil {
		return err
	}
	b.Expect(int(min(h.vertices.count, uint64(src.Rows()))))
	l := lex.NewLines(src)
	l.Number = h.lines
	for _, e := range h.elements {
		for i := range e.count {
			if !l.NextRow() {
				return l.ErrOr(e.cutShort(e.line, i))
			}
			if e.dimension == 0 {
				continue
			}
			if err := e.readText(l, b); err != nil {
				return err
			}
		}
	}
	if l.NextRow() {
		return format.Errorf(l.Number, "the file holds more rows than its header promises")
	}
	b.NoteZ()
	return l.Err()
}

func (e *element) readText(l *lex.Lines, b *format.Builder) *format.Error {
	var coords [3]float64
	for i, p := range e.properties {
		word := l.Word()
		if len(word) == 0 {
			return format.Errorf(l.Number, "the vertex lacks its property %s", lex.Quote([]byte(e.names[i])))
		}
		if p.axis < 0 && p.length.Size == 0 {
			continue
		}
		v, err := lex.ParseNumber(l.Number, word)
		if err != nil {
			return err
		}
		if p.axis >= 0 {
			coords[p.axis] = v
			continue
		}
		for ; v > 0; v-- {
			if len(l.Word()) == 0 {
				return format.Errorf(l.Number, "the list %s is too short", lex.Quote([]byte(e.names[i])))
			}
		}
	}
	if len(l.Word()) > 0 {
		return format.Errorf(l.Number, "the row holds more than the %d properties of a vertex", len(e.properties))
	}
	b.Add(coords[:e.dimension]...)
	return nil
}

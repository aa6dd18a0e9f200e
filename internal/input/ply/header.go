package ply

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/mwtcg/mwtcg/internal/input/format"
	"github.com/mwtcg/mwtcg/internal/input/lex"
	"github.com/mwtcg/mwtcg/internal/input/scalar"
)

type property struct {
	scalar.Type
	length scalar.Type // of a list's length; zero if it is no list
	axis   int         // the coordinate that it holds, or -1
}

type element struct {
	name       string
	count      uint64
	line       int
	names      []string
	properties []property
	dimension  int // 0 except for the vertices
}

type header struct {
	size, lines int
	big         bool
	elements    []*element
	vertices    *element
}

var lineEnd = regexp.MustCompile(`\r?\n|\r`)

// typeNames gives the kind and the size of each type.
var typeNames = map[string]string{
	"char": "i1", "int8": "i1", "short": "i2", "int16": "i2", "int": "i4", "int32": "i4", "int64": "i8",
	"uchar": "u1", "uint8": "u1", "ushort": "u2", "uint16": "u2", "uint": "u4", "uint32": "u4", "uint64": "u8",
	"float": "f4", "float32": "f4", "double": "f8", "float64": "f8",
}

func typeOf(name string, big bool) (t scalar.Type) {
	if code, ok := typeNames[name]; ok {
		t = scalar.Type{Kind: code[0], Size: int(code[1] - '0'), Big: big}
	}
	return t
}

func readHeader(head []byte) (*header, *format.Error) {
	h := &header{}
	// Binary data may start with a LF, which then is no part of the CR before it.
	onlyCR := string(lineEnd.Find(head)) == "\r"
	for {
		end := lineEnd.FindIndex(head[h.size:])
		if end == nil {
			return nil, format.Errorf(0, "the PLY header has no end_header in its first %d KiB", format.BufferSize>>10)
		} else if onlyCR {
			end[1] = end[0] + 1
		}
		text := head[h.size : h.size+end[0]]
		h.size, h.lines = h.size+end[1], h.lines+1
		words := strings.Fields(string(text))
		switch {
		case len(words) == 0:
		case words[0] == "end_header" && h.vertices == nil:
			return nil, format.Errorf(0, `no points: the PLY file has no element "vertex"`)
		case words[0] == "end_header":
			return h, nil
		case !h.declare(words):
			return nil, format.Errorf(h.lines, "%s has no meaning in a PLY header", lex.Quote(text))
		}
	}
}

// declare takes a line of the header, and reports whether it is well formed.
func (h *header) declare(words []string) bool {
	switch words[0] {
	case "format":
		h.big = len(words) > 1 && words[1] == "binary_big_endian"
		return h.elements == nil && len(words) > 1 && (h.big || words[1] == "binary_little_endian" || words[1] == "ascii")
	case "element":
		count, err := strconv.ParseUint(words[len(words)-1], 10, 63)
		if err != nil || len(words) != 3 || words[1] == "vertex" && h.vertices != nil {
			return false
		}
		e := &element{name: words[1], count: count, line: h.lines}
		if h.elements = append(h.elements, e); e.name == "vertex" {
			h.vertices = e
		}
		return true
	case "property":
		return len(h.elements) > 0 && h.elements[len(h.elements)-1].declare(words[1:], h.big)
	}
	return lex.IsLetter(words[0][0]) || words[0][0] == '#' // comments, and what programs add
}

func (e *element) declare(words []string, big bool) bool {
	p := property{axis: -1}
	if len(words) > 3 && words[0] == "list" {
		if p.length, words = typeOf(words[1], big), words[2:]; !p.length.Valid() || p.length.Kind == 'f' {
			return false
		}
	}
	if len(words) < 2 {
		return false
	}
	p.Type = typeOf(words[0], big)
	e.properties, e.names = append(e.properties, p), append(e.names, strings.Join(words[1:], " "))
	return p.Valid()
}

// pick marks the properties that hold the coordinates.
func (e *element) pick(columns []string, b *format.Builder) *format.Error {
	places, err := lex.PickFields(e.names, columns, b)
	for axis, at := range places {
		p := &e.properties[at]
		if p.length.Valid() || p.axis >= 0 {
			return format.Errorf(e.line, "the property %s cannot be that coordinate", lex.Quote([]byte(e.names[at])))
		}
		p.axis = axis
	}
	e.dimension = len(places)
	return err
}

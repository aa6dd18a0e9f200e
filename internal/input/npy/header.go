package npy

import (
	"encoding/binary"
	"regexp"
	"strconv"
	"strings"

	"github.com/mwtcg/mwtcg/internal/input/format"
	"github.com/mwtcg/mwtcg/internal/input/lex"
	"github.com/mwtcg/mwtcg/internal/input/scalar"
)

// A field is a column of the array, or a member of its records.
type field struct {
	scalar.Type
	name string
	at   int // its offset in a record
}

type header struct {
	size    int     // of the header itself
	fields  []field // one without a name, unless the array is of records
	stride  int     // the size of an element
	fortran bool
	shape   []uint64
}

// The header is a Python dictionary, whose keys may come in any order.
var (
	descrKey = regexp.MustCompile(`'descr'\s*:\s*(?:'([^']*)'|\[([^\[\]]*)\])`)
	orderKey = regexp.MustCompile(`'fortran_order'\s*:\s*(True|False)`)
	shapeKey = regexp.MustCompile(`'shape'\s*:\s*\(([\d\s,L]*)\)`)
	member   = regexp.MustCompile(`^\s*\('([^']*)',\s*'([^']*)'\)\s*,?`)
	typeCode = regexp.MustCompile(`^([<>|=]?)([fiubcSUVMm])(\d{1,4})$`)
	digits   = regexp.MustCompile(`\d+`)
)

func readHeader(head []byte) (*header, *format.Error) {
	const lengthAt = len(magic) + 2
	if len(head) < lengthAt+4 {
		return nil, format.Errorf(0, "the NumPy header is cut short")
	}
	start, length := lengthAt+4, uint64(binary.LittleEndian.Uint32(head[lengthAt:]))
	switch version := head[len(magic)]; {
	case version == 1:
		start, length = lengthAt+2, length&0xffff
	case version != 2 && version != 3:
		return nil, format.Errorf(0, "the NumPy file has version %d; versions 1 to 3 are read", version)
	}
	if length > uint64(len(head)-start) {
		return nil, format.Errorf(0, "the NumPy header is cut short, or longer than %d KiB", format.BufferSize>>10)
	}
	h := &header{size: start + int(length)}
	text := strings.ReplaceAll(lex.ToUTF8(head[start:h.size]), `"`, "'")
	descr, order, shape := descrKey.FindStringSubmatch(text), orderKey.FindStringSubmatch(text),
		shapeKey.FindStringSubmatch(text)
	if descr == nil || order == nil || shape == nil {
		return nil, format.Errorf(0, "the NumPy header gives no plain type, order and shape: %s", lex.Quote([]byte(text)))
	}
	h.fortran = order[1] == "True"
	for _, word := range digits.FindAllString(shape[1], -1) {
		n, _ := strconv.ParseUint(word, 10, 64) // too large a number gives the largest, which no file has room for
		h.shape = append(h.shape, n)
	}
	if !h.describe(descr[1], descr[2]) {
		return nil, format.Errorf(0, "the NumPy array holds %s, not real numbers; save array.astype(float)",
			lex.Quote([]byte(descr[1]+descr[2])))
	}
	return h, nil
}

// describe takes a type, or else the members of a record.
func (h *header) describe(code, members string) bool {
	if members == "" {
		return h.addField("", code) && h.fields[0].Valid()
	}
	for strings.TrimSpace(members) != "" {
		m := member.FindStringSubmatch(members)
		if len(m) == 0 || !h.addField(m[1], m[2]) {
			return false
		}
		members = members[len(m[0]):]
	}
	return len(h.fields) > 1 && h.stride > 0 && h.stride <= format.BufferSize
}

func (h *header) addField(name, code string) bool {
	m := typeCode.FindStringSubmatch(code)
	if m == nil {
		return false
	}
	size, _ := strconv.Atoi(m[3]) // the pattern admits only an int
	if m[2] == "U" {
		size *= 4
	}
	h.fields = append(h.fields, field{scalar.Type{Kind: m[2][0], Size: size, Big: m[1] == ">"}, name, h.stride})
	h.stride += size
	return true
}

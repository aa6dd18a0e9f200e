package lex

import (
	"bufio"
	"bytes"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/width"
)

// Decode turns UTF-16 and UTF-32 into UTF-8, and drops a byte-order mark. Legacy code pages pass as they are: digits,
// quotes and separators are ASCII in all of them.
func Decode(r *bufio.Reader) io.Reader {
	head, _ := r.Peek(4096)
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	// ASCII in UTF-16 has a zero in every other byte.
	var zeros [2]int
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case starts("\xef\xbb\xbf"):
		_, _ = r.Discard(3) // cannot fail after Peek
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM).NewDecoder().Reader(r)
	case starts("\xff\xfe"), starts("\xfe\xff"), zeros[1] > 1+len(head)/8+8*zeros[0]:
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM).NewDecoder().Reader(r)
	case zeros[0] > 1+len(head)/8+8*zeros[1]:
		return utf16.UTF16(utf16.BigEndian, utf16.UseBOM).NewDecoder().Reader(r)
	}
	return r
}

// ToUTF8 takes text that is not UTF-8 for Windows-1252, the commonest code page.
func ToUTF8(text []byte) string {
	if !utf8.Valid(text) {
		text, _ = charmap.Windows1252.NewDecoder().Bytes(text) // every byte has a rune
	}
	return string(text)
}

// Plain returns a cell without the typography that people cannot see or do not mean.
func Plain(cell []byte) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch r {
		case '\ufeff', '\u200b', '\u200e', '\u200f', '\x1a': // marks of no width, and the end mark of DOS
			return -1
		case '\u2212', '\u2013', '\u2010', '\u2011', '\u2012':
			return '-'
		case '\u2019':
			return '\''
		}
		if unicode.IsSpace(r) {
			return ' '
		}
		return r
	}, width.Fold.String(ToUTF8(cell))))
}

const maxName = 200 // bytes kept of a name

// Label makes a name from the file short and printable.
func Label(text []byte) string {
	name := strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return ' '
	}, ToUTF8(text))
	return strings.TrimSpace(strings.ToValidUTF8(name[:min(len(name), maxName)], ""))
}

// Quote makes a piece of the input short and safe to print on a terminal.
func Quote(text []byte) string {
	const longest = 40
	runes := []rune(ToUTF8(text))
	if len(runes) > longest {
		return strconv.Quote(string(runes[:longest]) + "...")
	}
	return strconv.Quote(string(runes))
}

package input

import (
	"slices"
	"strconv"
	"strings"
)

// A header is a row that names the columns.
type header struct {
	*record
	at      int      // its place in the sample; -1 for a comment
	names   []string // one for each column of the data
	shifted bool     // the data has a first column that the header lacks
	choices [][]int  // for x, y and perhaps z, the columns of that name
	rivals  bool     // another pair of columns is named like coordinates
}

// findHeader returns the row that names the columns of x and y, or nil.
func (s *sample) findHeader(set *settings) (found *header) {
	for i := range s.rows {
		row := &s.rows[i]
		if found != nil && s.looksLikeRow(row) {
			break
		}
		if h := s.asHeader(row, set); h != nil {
			h.at, found = i, h
		}
	}
	return found
}

func (s *sample) asHeader(row *record, set *settings) *header {
	if len(row.cells) < 2 || count(row.cells, isNumber) > len(row.cells)-2 {
		return nil
	}
	h := s.newHeader(row)
	if h.shifted {
		if h.choose(set) && s.fits(h) {
			return h
		}
		h.names, h.shifted = h.names[1:], false
	}
	if h.choose(set) && s.fits(h) {
		return h
	}
	return nil
}

func (s *sample) newHeader(row *record) *header {
	h := &header{record: row, at: -1}
	for i, cell := range row.cells {
		name := plain(cell)
		if isSpaced(s.separator) && i > 0 && withoutUnit(name) == "" {
			h.names[len(h.names)-1] += " " + name
		} else {
			h.names = append(h.names, name)
		}
	}
	if h.shifted = s.width == len(h.names)+1 && row.padded == len(row.cells) && s.hasRowNames(); h.shifted {
		h.names = slices.Insert(h.names, 0, "")
	}
	return h
}

// choose looks for the columns that the user named, or else for the usual names.
func (h *header) choose(set *settings) bool {
	h.choices, h.rivals = nil, false
	if set.columns != nil && set.positions() == nil {
		for _, want := range set.columns {
			columns := findName(h.names, plain([]byte(want)))
			if n, err := strconv.Atoi(want); err == nil {
				columns = []int{n - 1}
			}
			if columns == nil {
				return false
			}
			h.choices = append(h.choices, columns)
		}
		return true
	}
	columns := byRole(h.names)
	if x := columns[role{}]; len(x) > 1 && h.names[0] == "X" {
		columns[role{}] = x[1:] // R's name for row names that were saved and loaded
	}
	for _, loose := range []bool{false, true} {
		for family := range families {
			x, y := columns[role{family, 0, loose}], columns[role{family, 1, loose}]
			switch {
			case x == nil || y == nil:
			case h.choices == nil:
				h.choices = [][]int{x, y}
			default:
				h.rivals = true
			}
		}
	}
	if z := columns[role{axis: 2}]; h.choices != nil && z != nil {
		h.choices = append(h.choices, z[:1])
	}
	return h.choices != nil
}

// fits tells a header from a title or a row that happens to hold the words.
func (s *sample) fits(h *header) bool {
	x, y := h.choices[0][0], h.choices[1][0]
	if isSpaced(s.separator) && len(h.names) > s.width && max(x, y) > 1 &&
		!slices.ContainsFunc(s.data, func(row *record) bool { return len(row.cells) == len(h.names) }) {
		return false // some name has a blank in it, so the places mean nothing
	}
	if !isSpaced(s.separator) && count(h.cells, isNumberLike) == 0 && len(h.names) == s.width {
		return true
	}
	return len(s.data) == 0 || slices.ContainsFunc(s.data, func(row *record) bool {
		return row.line > h.line && isNumber(row.cell(x)) && isNumber(row.cell(y))
	})
}

// commentHeader reads the comment above the rows as a header, which is how NumPy and gnuplot write one.
func (s *sample) commentHeader(comment numberedLine, set *settings) *header {
	for _, separator := range []byte{s.separator, ',', ' '} {
		r := (&opening{lines: []numberedLine{comment}}).records(separator, nil)
		if !r.next() {
			continue
		}
		h := s.asHeader(&r.record, set)
		if h == nil || h.shifted || len(h.names) != s.width {
			continue
		}
		// Prose such as "random x y" is no header.
		_, named := roleOf(h.names[0])
		if named || set.columns != nil || separator != ' ' || idName.MatchString(h.names[0]) ||
			!slices.Contains(s.numeric, 0) {
			return h
		}
	}
	return nil
}

// name returns the quoted name of a column.
func (h *header) name(column int) string {
	if column >= len(h.names) {
		return strconv.Itoa(column + 1)
	}
	return quote([]byte(h.names[column]))
}

// list returns the names of the first columns, for a message.
func (h *header) list() string {
	const most = 12
	var names []string
	for i := range min(len(h.names), most) {
		names = append(names, h.name(i))
	}
	if len(h.names) > most {
		names = append(names, "...")
	}
	return strings.Join(names, ", ")
}

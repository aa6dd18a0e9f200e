package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/mwtcg/mwtcg/internal/input/format"
	"github.com/mwtcg/mwtcg/internal/input/lex"
	"github.com/mwtcg/mwtcg/internal/input/table/sheet"
)

var idName = regexp.MustCompile(`(?i)^(|#|id|i|fid|objectid|index|idx|no\.?|nr\.?|row|node|point|unnamed: 0|.*[_ ]id)$`)

// A header is a row that names the columns.
type header struct {
	*sheet.Record
	at      int      // its place in the sample; -1 for a comment
	names   []string // one for each column of the data
	shifted bool     // the data has a first column that the header lacks
	choices [][]int  // for x, y and perhaps z, the columns of that name
	rivals  bool     // another pair of columns is named like coordinates
}

// findHeader returns the row that names the columns of x and y, or nil.
func (s *sample) findHeader(set *format.Settings) (found *header) {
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

func (s *sample) asHeader(row *sheet.Record, set *format.Settings) *header {
	if len(row.Cells) < 2 || count(row.Cells, sheet.IsNumber) > len(row.Cells)-2 {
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

func (s *sample) newHeader(row *sheet.Record) *header {
	h := &header{Record: row, at: -1}
	for i, cell := range row.Cells {
		name := lex.Plain(cell)
		if i == 0 { // CloudCompare starts its header as a comment
			if name = strings.TrimSpace(strings.TrimPrefix(name, "//")); sheet.IsSpaced(s.separator) && string(cell) == "//" {
				continue
			}
		}
		if sheet.IsSpaced(s.separator) && len(h.names) > 0 && lex.WithoutUnit(name) == "" {
			h.names[len(h.names)-1] += " " + name
		} else {
			h.names = append(h.names, name)
		}
	}
	if h.shifted = s.width == len(h.names)+1 && row.Padded == len(row.Cells) && s.hasRowNames(); h.shifted {
		h.names = slices.Insert(h.names, 0, "")
	}
	return h
}

// choose looks for the columns that the user named, or else for the usual names.
func (h *header) choose(set *format.Settings) bool {
	h.choices, h.rivals = nil, false
	if set.Columns != nil && set.Positions() == nil {
		for _, want := range set.Columns {
			columns := findName(h.names, lex.Plain([]byte(want)))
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
	if x := columns[lex.Role{}]; len(x) > 1 && h.names[0] == "X" {
		columns[lex.Role{}] = x[1:] // R's name for row names that were saved and loaded
	}
	for _, loose := range []bool{false, true} {
		for family := range lex.Families {
			x := columns[lex.Role{Family: family, Loose: loose}]
			y := columns[lex.Role{Family: family, Axis: 1, Loose: loose}]
			switch {
			case x == nil || y == nil:
			case h.choices == nil:
				h.choices = [][]int{x, y}
			default:
				h.rivals = true
			}
		}
	}
	if z := columns[lex.Role{Axis: 2}]; h.choices != nil && z != nil {
		h.choices = append(h.choices, z[:1])
	}
	return h.choices != nil
}

// fits tells a header from a title or a row that happens to hold the words.
func (s *sample) fits(h *header) bool {
	x, y := h.choices[0][0], h.choices[1][0]
	if sheet.IsSpaced(s.separator) && len(h.names) > s.width && max(x, y) > 1 &&
		!slices.ContainsFunc(s.data, func(row *sheet.Record) bool { return len(row.Cells) == len(h.names) }) {
		return false // some name has a blank in it, so the places mean nothing
	}
	if !sheet.IsSpaced(s.separator) && count(h.Cells, sheet.IsNumberLike) == 0 && len(h.names) == s.width {
		return true
	}
	return len(s.data) == 0 || slices.ContainsFunc(s.data, func(row *sheet.Record) bool {
		return row.Line > h.Line && sheet.IsNumber(row.Cell(x)) && sheet.IsNumber(row.Cell(y))
	})
}

// commentHeader reads the comment above the rows as a header, which is how NumPy and gnuplot write one.
func (s *sample) commentHeader(comment sheet.NumberedLine, set *format.Settings) *header {
	for _, separator := range []byte{s.separator, ',', ' '} {
		r := (&opening{lines: []sheet.NumberedLine{comment}}).records(separator, nil)
		if !r.Next() {
			continue
		}
		h := s.asHeader(&r.Record, set)
		if h == nil || h.shifted || len(h.names) != s.width {
			continue
		}
		// Prose such as "random x y" is no header.
		_, named := lex.RoleOf(h.names[0])
		if named || set.Columns != nil || separator != ' ' || idName.MatchString(h.names[0]) ||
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
	return lex.Quote([]byte(h.names[column]))
}

// list returns the names of the first columns, for a message.
func (h *header) list() string {
	names := [...]string{12: "..."}
	for i := range min(len(h.names), len(names)-1) {
		names[i] = h.name(i)
	}
	return strings.Join(names[:min(len(h.names), len(names))], ", ")
}

// findName returns the columns that the user may mean by a name: those that match it most closely.
func findName(names []string, want string) (columns []int) {
	for _, matches := range []func(string) bool{
		func(name string) bool { return name == want },
		func(name string) bool { return strings.EqualFold(name, want) },
		func(name string) bool { return strings.EqualFold(lex.WithoutUnit(name), want) },
	} {
		for i, name := range names {
			if matches(name) {
				columns = append(columns, i)
			}
		}
		if columns != nil {
			break
		}
	}
	return columns
}

// byRole lists the columns that have each role.
func byRole(names []string) map[lex.Role][]int {
	columns := map[lex.Role][]int{}
	for i, name := range names {
		if r, ok := lex.RoleOf(name); ok {
			columns[r] = append(columns[r], i)
		}
	}
	return columns
}

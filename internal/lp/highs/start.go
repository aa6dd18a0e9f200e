package highs

import (
	"github.com/mwtcg/mwtcg/internal/lp"
	"github.com/mwtcg/mwtcg/internal/lp/crash"
	"github.com/mwtcg/mwtcg/internal/lp/sparse"
)

// start is a copy of the model, kept until the first solve to choose its basis. HiGHS would start from the slacks.
// Changed costs and bounds are not followed: they can make the basis worse, but not invalid.
type start struct {
	columns            sparse.Lists
	equality           []bool // by row
	mayEnter, costless []bool // by column
}

func (s *start) addRows(rows []lp.Row) {
	for _, r := range rows {
		for _, e := range r.Entries {
			if e.Value != 0 {
				s.columns.Append(e.Index, int32(len(s.equality)), e.Value)
			}
		}
		s.equality = append(s.equality, r.Lower == r.Upper)
	}
}

func (s *start) addColumns(columns []lp.Column) {
	for _, c := range columns {
		s.columns.Extend(c.Entries)
		s.mayEnter, s.costless = append(s.mayEnter, c.Lower < c.Upper), append(s.costless, c.Cost == 0)
	}
}

func (m *model) crash() error {
	s := m.start
	m.start = nil
	var byRow sparse.Lists
	byRow.Transpose(&s.columns, m.shape.Rows)
	columns := sparse.Filled[int32](nil, m.shape.Columns, basisNonbasic)
	rows := sparse.Filled[int32](nil, m.shape.Rows, basisBasic)
	useful := false
	for i, j := range crash.Basis(&s.columns, &byRow, at(s.equality), at(s.mayEnter), at(s.costless)) {
		if j >= 0 {
			rows[i], columns[j], useful = basisNonbasic, basisBasic, true
		}
	}
	if !useful {
		return nil
	}
	return m.edited("set the first basis", m.lib.setBasis(m.h, columns, rows))
}

func at(flags []bool) func(int32) bool {
	return func(i int32) bool { return flags[i] }
}

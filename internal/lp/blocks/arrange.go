package blocks

import (
	"slices"

	"github.com/mwtcg/mwtcg/internal/lp"
)

// homes returns the block of each part that has one. An engine cannot give up rows, so where a part has come to span
// two blocks, the smaller is dissolved.
func (m *model) homes() []*block {
	homes := make([]*block, len(m.rows))
	claim := func(i int32, b *block) {
		switch home := &homes[m.parts.Root(i)]; {
		case b == nil || b.dissolved || *home == b:
		case *home == nil || (*home).dissolved:
			*home = b
		case len(b.rows) > len((*home).rows):
			(*home).dissolved, *home = true, b
		default:
			b.dissolved = true
		}
	}
	for i, r := range m.rows {
		claim(int32(i), r.block)
	}
	for _, c := range m.columns {
		if len(c.Entries) > 0 { // it may have had none when it was seated
			claim(c.Entries[0].Index, c.block)
		}
	}
	return homes
}

// arrange seats every row and column that has no block.
func (m *model) arrange() {
	homes, sizes := m.homes(), make([]int, len(m.rows))
	m.blocks = slices.DeleteFunc(m.blocks, func(b *block) bool {
		if b.dissolved {
			b.close()
		}
		return b.dissolved
	})
	for i := range int32(len(m.rows)) {
		sizes[m.parts.Root(i)]++
	}
	filled := 0 // the rows of the last block, with those on their way
	if len(m.blocks) > 0 {
		filled = len(m.blocks[len(m.blocks)-1].rows)
	}
	last := func(rows int) *block {
		if len(m.blocks) == 0 || filled >= m.size && rows > 0 {
			m.blocks, filled = append(m.blocks, new(block)), 0
		}
		filled += rows
		return m.blocks[len(m.blocks)-1]
	}
	for i := range int32(len(m.rows)) {
		if r, part := &m.rows[i], m.parts.Root(i); homeless(r.block) {
			if homeless(homes[part]) {
				homes[part] = last(sizes[part])
			}
			r.take(homes[part], &homes[part].rows, i)
		}
	}
	for j := range int32(len(m.columns)) {
		if c := &m.columns[j]; homeless(c.block) {
			b := last(0)
			if len(c.Entries) > 0 {
				b = homes[m.parts.Root(c.Entries[0].Index)]
			}
			c.take(b, &b.columns, j)
		}
	}
}

func homeless(b *block) bool { return b == nil || b.dissolved }

func (s *seat) take(b *block, list *[]int32, index int32) {
	*s = seat{b, int32(len(*list))}
	*list, b.solved = append(*list, index), false
}

// send brings the engine's model of a block up to date.
func (m *model) send(b *block) (err error) {
	if b.model == nil {
		if b.model, err = m.engine(); err != nil {
			return err
		}
	}
	rows := make([]lp.Row, len(b.rows)-b.sent.rows)
	for k, i := range b.rows[b.sent.rows:] {
		rows[k] = lp.Row{Lower: m.rows[i].lower, Upper: m.rows[i].upper}
	}
	columns := make([]lp.Column, 0, len(b.columns)-b.sent.columns)
	for k, j := range b.columns {
		c := m.columns[j].Column
		var entries []lp.Entry
		for _, e := range c.Entries {
			if i := m.rows[e.Index].index; k >= b.sent.columns {
				entries = append(entries, lp.Entry{Index: i, Value: e.Value})
			} else if fresh := int(i) - b.sent.rows; fresh >= 0 {
				rows[fresh].Entries = append(rows[fresh].Entries, lp.Entry{Index: int32(k), Value: e.Value})
			}
		}
		if c.Entries = entries; k >= b.sent.columns {
			columns = append(columns, c)
		}
	}
	if err := b.model.AddRows(rows); err != nil {
		return err
	}
	if err := b.model.AddColumns(columns); err != nil {
		return err
	}
	b.sent.rows, b.sent.columns = len(b.rows), len(b.columns)
	return m.sendChanges(b)
}

func (m *model) sendChanges(b *block) error {
	if len(b.changed) == 0 {
		return nil
	}
	var columns []int32
	var costs, lower, upper []float64
	for _, j := range b.changed {
		c := &m.columns[j]
		columns, costs = append(columns, c.index), append(costs, c.Cost)
		lower, upper = append(lower, c.Lower), append(upper, c.Upper)
	}
	b.changed = nil
	if err := b.model.SetCosts(columns, costs); err != nil {
		return err
	}
	return b.model.SetBounds(columns, lower, upper)
}

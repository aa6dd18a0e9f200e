package duals

import (
	"slices"

	"github.com/mwtcg/mwtcg/geom"
	"github.com/mwtcg/mwtcg/internal/base/arrays"
	"github.com/mwtcg/mwtcg/internal/plane/mesh"
)

// Half is one direction of a numbered edge: twice its number, and 1 more if it runs to the lesser point.
type Half int32

// None is no half.
const None Half = -1

// Edge returns the number of the edge.
func (h Half) Edge() int32 { return int32(h >> 1) }

// EdgeBytes is what Moves takes for an edge, with the room that it grows into.
const EdgeBytes = 44

// Moves numbers the edges whose shares have moved, or are about to.
type Moves struct {
	pages []*[pageSize]edge // unlike one array, they are never held twice
	count int
	first *mesh.Mesh // whose edges are pinned, if any
	// Each point has a hash table of its edges to greater points, which keeps a neighbourhood together in memory.
	tables [][]slot
	filled []int32
	// Stale marks by point what has changed. Only a triangle whose marks add up to [Changed] has a new reduced cost.
	Stale []uint8
}

type edge struct {
	move      int64 // of the half from the lesser point
	ends      geom.Edge
	allowance [2][2]grade // by age, and by half
	pin       Pin
}

// Pin says who sets the share of an edge.
type Pin uint8

// The pins.
const (
	Free   Pin = iota
	Master     // the master, in this round
	First      // the master, in every round: the edge is in the first triangulation
)

// Changed is the mark of a point whose credit has changed. Each end of a moved edge gets half of it.
const Changed = 2

type slot struct{ to, edge int32 } // to is 0 in a free slot

func newMoves(points int) Moves {
	return Moves{tables: make([][]slot, points), filled: make([]int32, points), Stale: make([]uint8, points)}
}

// Len returns the number of edges.
func (m *Moves) Len() int { return m.count }

const pageSize = 1 << 10

func (m *Moves) edge(number int32) *edge {
	return &m.pages[uint32(number)/pageSize][uint32(number)%pageSize]
}

// probe returns the slot that has a point, or else the free one that would.
func probe(table []slot, to int32) *slot {
	for i := uint32(to) * 0x9e3779b1 >> 8; ; i++ {
		if s := &table[i&uint32(len(table)-1)]; s.to == to || s.to == 0 {
			return s
		}
	}
}

// Find returns the half from a to b, or None.
func (m *Moves) Find(a, b int32) Half {
	if table := m.tables[min(a, b)]; len(table) > 0 {
		if s := probe(table, max(a, b)); s.to != 0 {
			return Half(s.edge<<1) | Half(arrays.Flag(a > b))
		}
	}
	return None
}

// Insert is like Find, but numbers the edge if need be.
func (m *Moves) Insert(a, b int32) Half {
	if h := m.Find(a, b); h != None {
		return h
	}
	e := edge{ends: arrays.Undirected(a, b)}
	if m.first != nil && m.first.HasEdge(a, b) {
		e.pin = First
	}
	if m.count == len(m.pages)*pageSize {
		m.pages = append(m.pages, new([pageSize]edge))
	}
	m.add(e)
	return Half(m.count-1)<<1 | Half(arrays.Flag(a > b))
}

func (m *Moves) add(e edge) {
	number, ends := int32(m.count), e.ends
	*m.edge(number), m.count = e, m.count+1
	table := &m.tables[ends[0]]
	if m.filled[ends[0]]++; 4*int(m.filled[ends[0]]) > 3*len(*table) {
		old := *table
		*table = make([]slot, max(4, 2*len(old)))
		for _, s := range old {
			if s.to != 0 {
				*probe(*table, s.to) = s
			}
		}
	}
	*probe(*table, ends[1]) = slot{ends[1], number}
}

// Compact forgets the edges that are as the levels give them, and numbers the rest anew.
func (m *Moves) Compact() {
	old := int32(m.count)
	m.count = 0
	clear(m.tables)
	clear(m.filled)
	for i := range old {
		if e := *m.edge(i); e != (edge{ends: e.ends, pin: e.pin}) || e.pin == Master {
			m.add(e)
		}
	}
	m.pages = slices.Delete(m.pages, (m.count+pageSize-1)/pageSize, len(m.pages))
}

// Ends returns the tail and the head of a half.
func (m *Moves) Ends(h Half) (a, b int32) {
	ends := &m.edge(h.Edge()).ends
	return ends[h&1], ends[^h&1]
}

// Move returns how far the share of a half lies above what the levels give.
func (m *Moves) Move(h Half) int64 { return m.edge(h.Edge()).move * int64(1-2*(h&1)) }

// Shift raises the share of a half at the cost of its twin's. It returns by how much, which is less only at the limit.
// Goroutines may shift different edges at once, and must then call MarkMoved.
func (m *Moves) Shift(h Half, rise int64) int64 {
	e, sign := m.edge(h.Edge()), int64(1-2*(h&1))
	old := e.move
	e.move = max(-2*Max, min(2*Max, old+sign*rise))
	return sign * (e.move - old)
}

// MarkMoved marks the ends of an edge as stale.
func (m *Moves) MarkMoved(edge int32) {
	for _, v := range m.edge(edge).ends {
		m.Stale[v] |= Changed / 2
	}
}

// Pin returns the pin of an edge, which the caller may change.
func (m *Moves) Pin(edge int32) *Pin { return &m.edge(edge).pin }
